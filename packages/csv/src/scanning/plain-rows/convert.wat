;; Converts one column of a batch, by handing runs of cells to numbers.wat and texts.wat.

;; The addresses before and after a row's cell are at `$bounds + row * $stride`.
(global $bounds (mut i32) (i32.const 0))
(global $stride (mut i32) (i32.const 0))
;; A bit for each form that was stored, and bit 31 for a null. Deferred cells do not count.
(global $forms (mut i32) (i32.const 0))
;; From a column's first float on, its whole numbers are floats too.
(global $hasFloats (mut i32) (i32.const 0))

;; Gives `$forms`. Each `$take` function stores a run of the cells that suit it, and gives the row where it stopped.
(func (export "convert") (param $column i32) (param $rows i32) (param $hasFloats i32) (result i32)
  (local $row i32) (local $from i32) (local $stop i32)
  (global.set $forms (i32.const 0))
  (global.set $hasFloats (local.get $hasFloats))
  (i32.store (i32.const 516) (i32.const 0))
  (global.set $bounds (i32.add (i32.const 270336) (i32.shl (local.get $column) (i32.const 2))))
  (global.set $stride (i32.shl (global.get $columns) (i32.const 2)))
  (local.set $column (i32.add (local.get $column) (i32.const 1)))
  (if (i32.or (global.get $hasQuotes) (i32.and (global.get $hasCrs) (i32.eq (local.get $column) (global.get $columns))))
    (then (call $trimBounds (local.get $rows))))
  (loop $nextRun
    ;; The commonest cells have loops of their own, which are about twice as fast.
    (local.set $from (local.get $row))
    (local.set $row
      (if (result i32) (global.get $hasFloats)
        (then (call $takeShortFloats (call $takeLongInts (local.get $row) (local.get $rows)) (local.get $rows)))
        (else (call $takeShortInts (local.get $row) (local.get $rows)))))
    (local.set $row (call $takeShortTexts (local.get $row) (local.get $rows) (local.get $column)))
    ;; After a good run they are soon tried again.
    (local.set $stop
      (i32.add
        (local.get $row)
        (select (i32.const 2) (i32.const 128) (i32.ge_u (i32.sub (local.get $row) (local.get $from)) (i32.const 16)))))
    (if (i32.gt_u (local.get $stop) (local.get $rows)) (then (local.set $stop (local.get $rows))))
    (block $done
      (loop $nextKind
        (br_if $done (i32.eq (local.get $row) (local.get $stop)))
        (br_if $done (i32.eq (local.tee $row (call $takeNumbers (local.get $row) (local.get $stop))) (local.get $stop)))
        (local.set $row (call $takeTexts (local.get $row) (local.get $stop) (local.get $column)))
        (br $nextKind)))
    (br_if $nextRun (i32.ne (local.get $row) (local.get $rows))))
  (global.get $forms))

(func $boundsOf (param $row i32) (result i32)
  (i32.add (global.get $bounds) (i32.mul (local.get $row) (global.get $stride))))

;; Notes `form` if the run from `first` to `row` is not empty, and gives `row`.
(func $endRun (param $first i32) (param $row i32) (param $form i32) (result i32)
  (global.set $forms
    (i32.or (global.get $forms) (i32.shl (i32.ne (local.get $first) (local.get $row)) (local.get $form))))
  (local.get $row))

;; Moves the column's bounds to a list of their own, without quotes and CR.
(func $trimBounds (param $rows i32)
  (local $at i32) (local $stride i32) (local $out i32) (local $before i32) (local $end i32) (local $isQuoted i32)
  (local.set $at (global.get $bounds))
  (local.set $stride (global.get $stride))
  (local.set $rows (i32.shl (local.get $rows) (i32.const 3)))
  (loop $nextCell
    (local.set $before (i32.load (local.get $at)))
    (local.set $end (i32.load offset=4 (local.get $at)))
    (local.set $isQuoted (i32.eq (i32.load8_u offset=1 (local.get $before)) (i32.const 34)))
    (i32.store offset=540672 (local.get $out) (i32.add (local.get $before) (local.get $isQuoted)))
    (i32.store offset=540676 (local.get $out)
      (i32.sub
        (i32.sub (local.get $end) (local.get $isQuoted))
        (i32.eq (i32.load8_u (i32.sub (local.get $end) (i32.const 1))) (i32.const 13))))
    (local.set $at (i32.add (local.get $at) (local.get $stride)))
    (br_if $nextCell (i32.ne (local.tee $out (i32.add (local.get $out) (i32.const 8))) (local.get $rows))))
  (global.set $bounds (i32.const 540672))
  (global.set $stride (i32.const 8)))
