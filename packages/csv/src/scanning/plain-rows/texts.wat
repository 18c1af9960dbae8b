;; Stores runs of cells that are text, and remembers the codes of short ones.

(global $claimed (mut i32) (i32.const 0))
(global $seed (mut i64) (i64.const 1))

;; Takes texts of up to 7 bytes that have a code. The eighth byte is then 0, so the rest of a slot's text is too.
(func $takeShortTexts (param $firstRow i32) (param $rows i32) (param $column i32) (result i32)
  (local $row i32) (local $at i32) (local $stride i32) (local $before i32) (local $length i32) (local $slot i32)
  (local $code i32) (local $bytes i64) (local $seed i64) (local $salt i64)
  (local.set $at (call $boundsOf (local.tee $row (local.get $firstRow))))
  (local.set $stride (global.get $stride))
  (local.set $seed (global.get $seed))
  (local.set $salt (i64.extend_i32_u (i32.mul (local.get $column) (i32.wrap_i64 (local.get $seed)))))
  (block $done
    (loop $nextCell
      (br_if $done (i32.eq (local.get $row) (local.get $rows)))
      (local.set $before (i32.load (local.get $at)))
      ;; The length less one.
      (local.set $length (i32.sub (i32.sub (i32.load offset=4 (local.get $at)) (local.get $before)) (i32.const 2)))
      (br_if $done (i32.gt_u (local.get $length) (i32.const 6)))
      (local.set $bytes
        (i64.and (i64.load offset=1 (local.get $before)) (i64.load (i32.xor (local.get $length) (i32.const 31)))))
      (local.set $slot
        (i32.and
          (i32.wrap_i64 (i64.shr_u (i64.mul (i64.add (local.get $bytes) (local.get $salt)) (local.get $seed)) (i64.const 45)))
          (i32.const 0x7ffe0)))
      (block $found
        (loop $probe
          (if (i64.eq (i64.load offset=720896 (local.get $slot)) (local.get $bytes))
            (then (br_if $found (i32.eq (i32.load offset=720912 (local.get $slot)) (local.get $column)))))
          (br_if $done (i32.eqz (i32.load offset=720912 (local.get $slot))))
          (local.set $slot (i32.and (i32.add (local.get $slot) (i32.const 32)) (i32.const 0x7ffe0)))
          (br $probe)))
      (br_if $done (i32.eqz (local.tee $code (i32.load offset=720916 (local.get $slot)))))
      (i32.store8 offset=573440 (local.get $row) (i32.const 0))
      (i32.store offset=577536 (i32.shl (local.get $row) (i32.const 2)) (local.get $code))
      (i64.store offset=593920 (i32.shl (local.get $row) (i32.const 3)) (i64.const 0))
      (local.set $at (i32.add (local.get $at) (local.get $stride)))
      (local.set $row (i32.add (local.get $row) (i32.const 1)))
      (br $nextCell)))
  (call $endRun (local.get $firstRow) (local.get $row) (i32.const 0)))

;; Takes the first cell, which is no number, and then all up to one that may be. A text of up to 16 bytes that
;; JavaScript has given a code gets that code, and any other is deferred. `column` counts from 1.
(func $takeTexts (param $firstRow i32) (param $rows i32) (param $column i32) (result i32)
  (local $row i32) (local $at i32) (local $stride i32) (local $before i32) (local $length i32) (local $code i32)
  (local $slot i32) (local $owner i32) (local $deferred i32) (local $deferredBefore i32)
  (local $seed i64) (local $salt i64) (local $bytes v128)
  (local.set $deferredBefore (i32.load (i32.const 516)))
  (local.set $at (call $boundsOf (local.tee $row (local.get $firstRow))))
  (local.set $stride (global.get $stride))
  (local.set $seed (global.get $seed))
  (local.set $salt (i64.extend_i32_u (i32.mul (local.get $column) (i32.wrap_i64 (local.get $seed)))))
  (block $done
    (loop $nextCell
      (block $coded
        (local.set $before (i32.load (local.get $at)))
        ;; The length less one.
        (local.set $length (i32.sub (i32.sub (i32.load offset=4 (local.get $at)) (local.get $before)) (i32.const 2)))
        (local.set $slot (i32.const -1))
        (if (i32.le_u (local.get $length) (i32.const 15))
          (then
            ;; No cell has a 0 in it, so the padded bytes tell the length too.
            (local.set $bytes
              (v128.and
                (v128.load offset=1 (local.get $before))
                (v128.load (i32.xor (local.get $length) (i32.const 31)))))
            (local.set $slot
              (i32.wrap_i64
                (i64.shr_u
                  (i64.mul
                    (i64.add
                      (i64.add (i64x2.extract_lane 0 (local.get $bytes)) (local.get $salt))
                      (i64.mul (i64.rotl (i64x2.extract_lane 1 (local.get $bytes)) (i64.const 29)) (local.get $seed)))
                    (local.get $seed))
                  (i64.const 45))))
            ;; The slots are never over half full, so the probing ends.
            (loop $probe
              (local.set $slot (i32.and (local.get $slot) (i32.const 0x7ffe0)))
              (local.set $owner (i32.load offset=720912 (local.get $slot)))
              (block $other
                (br_if $other (i32.ne (local.get $owner) (local.get $column)))
                (br_if $other (v128.any_true (v128.xor (local.get $bytes) (v128.load offset=720896 (local.get $slot)))))
                (br_if $coded (local.tee $code (i32.load offset=720916 (local.get $slot))))
                (local.set $owner (i32.const 0)))
              (if (local.get $owner)
                (then (local.set $slot (i32.add (local.get $slot) (i32.const 32))) (br $probe))))))

        (local.set $code (i32.const 0))
        (if (i32.eq (local.get $length) (i32.const -1))
          (then (global.set $forms (i32.or (global.get $forms) (i32.const 0x80000000))) (br $coded)))
        ;; What starts with '-', '.', '/' or a digit, and is short enough, may be a number.
        (br_if $done
          (i32.and
            (i32.and
              (i32.le_u (i32.sub (i32.load8_u offset=1 (local.get $before)) (i32.const 45)) (i32.const 12))
              (i32.le_u (local.get $length) (i32.const 16)))
            (i32.ne (local.get $row) (local.get $firstRow))))
        ;; Claim a free slot for this text, with no code yet.
        (if (i32.ge_s (local.get $slot) (i32.const 0))
          (then
            (if (i32.eqz (i32.load offset=720912 (local.get $slot)))
              (then
                (if (i32.lt_u (global.get $claimed) (i32.const 8192))
                  (then
                    (global.set $claimed (i32.add (global.get $claimed) (i32.const 1)))
                    (v128.store offset=720896 (local.get $slot) (local.get $bytes))
                    (i32.store offset=720912 (local.get $slot) (local.get $column)))
                  (else (local.set $slot (i32.const -1))))))))
        (local.set $deferred (i32.shl (i32.load (i32.const 516)) (i32.const 4)))
        (i32.store offset=626688 (local.get $deferred) (local.get $row))
        (i32.store offset=626692 (local.get $deferred) (i32.add (local.get $before) (i32.const 1)))
        (i32.store offset=626696 (local.get $deferred) (i32.load offset=4 (local.get $at)))
        (i32.store offset=626700 (local.get $deferred) (local.get $slot))
        (i32.store (i32.const 516) (i32.add (i32.load (i32.const 516)) (i32.const 1))))

      (i32.store8 offset=573440 (local.get $row) (i32.const 0))
      (i32.store offset=577536 (i32.shl (local.get $row) (i32.const 2)) (local.get $code))
      (i64.store offset=593920 (i32.shl (local.get $row) (i32.const 3)) (i64.const 0))
      (local.set $at (i32.add (local.get $at) (local.get $stride)))
      (br_if $nextCell (i32.ne (local.tee $row (i32.add (local.get $row) (i32.const 1))) (local.get $rows)))))
  ;; The cells that were not deferred are in the form of text.
  (if (i32.ne
        (i32.sub (local.get $row) (local.get $firstRow))
        (i32.sub (i32.load (i32.const 516)) (local.get $deferredBefore)))
    (then (global.set $forms (i32.or (global.get $forms) (i32.const 1)))))
  (local.get $row))

;; Forgets the known texts. The seed is random, so that no file can be made to collide.
(func (export "forget") (param $random i32)
  (if (global.get $claimed) (then (memory.fill (i32.const 720896) (i32.const 0) (i32.const 524288))))
  (global.set $claimed (i32.const 0))
  (global.set $seed
    (i64.mul (i64.const 0x9e3779b97f4a7c15) (i64.extend_i32_u (i32.or (local.get $random) (i32.const 1))))))
