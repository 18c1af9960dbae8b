;; Unpacks the elements from $at up to $last. Gives 1 if they are sound and fill the output up to $end exactly.
(func (export "snappy") (param $at i32) (param $last i32) (param $out i32) (param $end i32) (result i32)
  (local $first i32) (local $tag i32) (local $length i32) (local $distance i32) (local $from i32) (local $stop i32)
  (local $pattern v128)
  (local.set $first (local.get $out))
  (block $damaged
    (loop $element
      (if (i32.ge_u (local.get $at) (local.get $last))
        (then (return (i32.and (i32.eq (local.get $at) (local.get $last)) (i32.eq (local.get $out) (local.get $end))))))
      (local.set $tag (i32.load8_u (local.get $at)))
      (local.set $length (i32.add (i32.shr_u (local.get $tag) (i32.const 2)) (i32.const 1)))
      (if (i32.eqz (i32.and (local.get $tag) (i32.const 3)))
        (then
          (local.set $at (i32.add (local.get $at) (i32.const 1)))
          (if (i32.le_u (local.get $length) (i32.const 16))
            (then
              (br_if $damaged (i32.gt_u (local.get $length) (i32.sub (local.get $end) (local.get $out))))
              (v128.store (local.get $out) (v128.load (local.get $at))))
            (else
              ;; 61 to 64 stand for a length in the next one to four bytes.
              (if (i32.gt_u (local.get $length) (i32.const 60))
                (then
                  (local.set $from (local.get $at))
                  (local.set $at (i32.add (local.get $at) (i32.sub (local.get $length) (i32.const 60))))
                  (local.set $length
                    (i32.add
                      (i32.and
                        (i32.load (local.get $from))
                        (i32.shr_u (i32.const -1) (i32.shl (i32.sub (i32.const 64) (local.get $length)) (i32.const 3))))
                      (i32.const 1)))))
              (br_if $damaged (i32.gt_u (local.get $length) (i32.sub (local.get $end) (local.get $out))))
              (br_if $damaged (i32.gt_u (i32.add (local.get $at) (local.get $length)) (local.get $last)))
              (local.set $from (i32.const 0))
              (loop $literal
                (v128.store
                  (i32.add (local.get $out) (local.get $from))
                  (v128.load (i32.add (local.get $at) (local.get $from))))
                (br_if $literal
                  (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 16))) (local.get $length))))))
          (local.set $at (i32.add (local.get $at) (local.get $length)))
          (local.set $out (i32.add (local.get $out) (local.get $length)))
          (br $element)))

      ;; A match has its distance in one, two or four bytes. The first two kinds alternate at random, so no branch parts them.
      (local.set $from (i32.and (local.get $tag) (i32.const 3)))
      (local.set $distance
        (select
          (i32.or (i32.load8_u offset=1 (local.get $at)) (i32.shl (i32.and (local.get $tag) (i32.const 0xe0)) (i32.const 3)))
          (i32.load16_u offset=1 (local.get $at))
          (i32.eq (local.get $from) (i32.const 1))))
      (local.set $length
        (select
          (i32.add (i32.and (i32.shr_u (local.get $tag) (i32.const 2)) (i32.const 7)) (i32.const 4))
          (local.get $length)
          (i32.eq (local.get $from) (i32.const 1))))
      (if (i32.eq (local.get $from) (i32.const 3))
        (then
          (local.set $distance (i32.load offset=1 (local.get $at)))
          (local.set $from (i32.const 4))))
      (local.set $at (i32.add (i32.add (local.get $at) (local.get $from)) (i32.const 1)))
      (br_if $damaged (i32.gt_u (local.tee $stop (i32.add (local.get $out) (local.get $length))) (local.get $end)))
      (br_if $damaged
        (i32.ge_u (i32.sub (local.get $distance) (i32.const 1)) (i32.sub (local.get $out) (local.get $first))))
      (local.set $from (i32.sub (local.get $out) (local.get $distance)))
      (if (i32.ge_u (local.get $distance) (i32.const 16))
        (then
          (loop $far
            (v128.store (local.get $out) (v128.load (local.get $from)))
            (local.set $from (i32.add (local.get $from) (i32.const 16)))
            (br_if $far (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 16))) (local.get $stop)))))
        (else
          (local.set $pattern
            (i8x16.swizzle (v128.load (local.get $from)) (v128.load (i32.shl (local.get $distance) (i32.const 4)))))
          (local.set $from (i32.load8_u (local.get $distance)))
          (loop $near
            (v128.store (local.get $out) (local.get $pattern))
            (br_if $near (i32.lt_u (local.tee $out (i32.add (local.get $out) (local.get $from))) (local.get $stop))))))
      (local.set $out (local.get $stop))
      (br $element)))
  (i32.const 0))
