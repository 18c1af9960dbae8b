;; Finds the plain rows of a batch, and their separators. memory.wat has the addresses.

(global $columns (mut i32) (i32.const 0))
;; What `$listSeparators` met.
(global $lineEnds (mut i32) (i32.const 0))
(global $hasQuotes (mut i32) (i32.const 0))
(global $hasCrs (mut i32) (i32.const 0))

;; Gives the count of plain rows from the address `start` on.
(func (export "findRows") (param $start i32) (param $delimiter i32) (param $columns i32) (param $maxRows i32) (result i32)
  (local $before i32) (local $rows i32)
  (global.set $columns (local.get $columns))
  (i32.store8 (local.tee $before (i32.sub (local.get $start) (i32.const 1))) (i32.const 10))
  (i32.store (i32.const 270336) (local.get $before))
  (local.set $rows
    (call $countEndedRows
      (call $listSeparators
        (local.get $before) (local.get $delimiter) (i32.mul (local.get $maxRows) (local.get $columns)))))
  ;; Short rows can add up to a whole one, but only if there are line ends to spare.
  (if (i32.ne (local.get $rows) (global.get $lineEnds))
    (then (local.set $rows (call $countUnbrokenRows (local.get $rows)))))
  (if (i32.gt_u (local.get $rows) (local.get $maxRows)) (then (local.set $rows (local.get $maxRows))))
  (i32.store (i32.const 512)
    (i32.add
      (i32.load offset=270336 (i32.shl (i32.mul (local.get $rows) (local.get $columns)) (i32.const 2)))
      (i32.const 1)))
  (local.get $rows))

;; Lists the delimiters and LFs outside quotes, until it has `wanted` or meets a byte that is not plain, as the 0 after
;; the input is not. Gives their count. Each step makes masks with a bit for each of 64 bytes. The first of these was
;; the last of the step before, so that every other byte can be judged by the one before it.
(func $listSeparators (param $at i32) (param $delimiter i32) (param $wanted i32) (result i32)
  (local $out i32) (local $next i32) (local $part i32) (local $lineEnds i32)
  (local $separators i64) (local $lfs i64) (local $crs i64) (local $spaces i64) (local $controls i64)
  (local $quotes i64) (local $quoteBefore i64) (local $open i64) (local $inside i64) (local $strays i64)
  (local $ends i64) (local $closing i64) (local $faults i64)
  (local $bytes v128) (local $a v128) (local $b v128) (local $c v128) (local $d v128)
  (local $aLf v128) (local $bLf v128) (local $cLf v128) (local $dLf v128)
  (local $aEnds v128) (local $bEnds v128) (local $cEnds v128) (local $dEnds v128)
  (local $allDelimiter v128) (local $allLf v128) (local $allCr v128) (local $allSpace v128) (local $allQuote v128)
  (local.set $allDelimiter (i8x16.splat (local.get $delimiter)))
  (local.set $allLf (v128.load8_splat (i32.const 64)))
  (local.set $allCr (v128.load8_splat (i32.const 65)))
  (local.set $allSpace (v128.load8_splat (i32.const 66)))
  (local.set $allQuote (v128.load8_splat (i32.const 67)))
  (global.set $hasQuotes (i32.const 0))
  (global.set $hasCrs (i32.const 0))
  (local.set $wanted (i32.shl (local.get $wanted) (i32.const 2)))
  (loop $step
    ;; The step's four vectors are written out, since a loop over them costs as much again.
    (local.set $a (v128.load offset=0 (local.get $at)))
    (local.set $b (v128.load offset=16 (local.get $at)))
    (local.set $c (v128.load offset=32 (local.get $at)))
    (local.set $d (v128.load offset=48 (local.get $at)))
    (local.set $aLf (i8x16.eq (local.get $a) (local.get $allLf)))
    (local.set $bLf (i8x16.eq (local.get $b) (local.get $allLf)))
    (local.set $cLf (i8x16.eq (local.get $c) (local.get $allLf)))
    (local.set $dLf (i8x16.eq (local.get $d) (local.get $allLf)))
    (local.set $aEnds (v128.or (local.get $aLf) (i8x16.eq (local.get $a) (local.get $allDelimiter))))
    (local.set $bEnds (v128.or (local.get $bLf) (i8x16.eq (local.get $b) (local.get $allDelimiter))))
    (local.set $cEnds (v128.or (local.get $cLf) (i8x16.eq (local.get $c) (local.get $allDelimiter))))
    (local.set $dEnds (v128.or (local.get $dLf) (i8x16.eq (local.get $d) (local.get $allDelimiter))))
    (local.set $lfs
      (i64.or
        (i64.extend_i32_u
          (i32.or
            (i8x16.bitmask (local.get $aLf))
            (i32.shl (i8x16.bitmask (local.get $bLf)) (i32.const 16))))
        (i64.shl
          (i64.extend_i32_u
            (i32.or
              (i8x16.bitmask (local.get $cLf))
              (i32.shl (i8x16.bitmask (local.get $dLf)) (i32.const 16))))
          (i64.const 32))))
    (local.set $separators
      (i64.or
        (i64.extend_i32_u
          (i32.or
            (i8x16.bitmask (local.get $aEnds))
            (i32.shl (i8x16.bitmask (local.get $bEnds)) (i32.const 16))))
        (i64.shl
          (i64.extend_i32_u
            (i32.or
              (i8x16.bitmask (local.get $cEnds))
              (i32.shl (i8x16.bitmask (local.get $dEnds)) (i32.const 16))))
          (i64.const 32))))

    ;; Only quotes, spaces and control characters need a closer look, so take the least bytes that are no separators.
    (local.set $bytes
      (i8x16.min_u
        (i8x16.min_u (v128.or (local.get $a) (local.get $aEnds)) (v128.or (local.get $b) (local.get $bEnds)))
        (i8x16.min_u (v128.or (local.get $c) (local.get $cEnds)) (v128.or (local.get $d) (local.get $dEnds)))))
    (if (i32.or (i8x16.bitmask (i8x16.le_u (local.get $bytes) (local.get $allQuote))) (i32.wrap_i64 (local.get $open)))
      (then
        (local.set $quotes (local.tee $crs (local.tee $spaces (local.tee $controls (i64.const 0)))))
        (local.set $part (i32.add (local.get $at) (i32.const 64)))
        (loop $nextPart
          (local.set $bytes (v128.load (local.tee $part (i32.sub (local.get $part) (i32.const 16)))))
          (local.set $quotes
            (i64.or
              (i64.shl (local.get $quotes) (i64.const 16))
              (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $bytes) (local.get $allQuote))))))
          (local.set $crs
            (i64.or
              (i64.shl (local.get $crs) (i64.const 16))
              (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $bytes) (local.get $allCr))))))
          (local.set $spaces
            (i64.or
              (i64.shl (local.get $spaces) (i64.const 16))
              (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $bytes) (local.get $allSpace))))))
          (local.set $controls
            (i64.or
              (i64.shl (local.get $controls) (i64.const 16))
              (i64.extend_i32_u (i8x16.bitmask (i8x16.le_u (local.get $bytes) (local.get $allCr))))))
          (br_if $nextPart (i32.ne (local.get $part) (local.get $at))))
        (if (i64.ne (local.get $crs) (i64.const 0)) (then (global.set $hasCrs (i32.const 1))))

        (local.set $closing (i64.const 0))
        (if (i64.ne (i64.or (local.get $quotes) (local.get $open)) (i64.const 0))
          (then
            (global.set $hasQuotes (i32.const 1))
            (local.set $quoteBefore (i64.and (local.get $quoteBefore) (local.get $quotes)))
            (local.set $quotes (i64.and (local.get $quotes) (i64.const -2)))
            (loop $pairQuotes
              ;; A byte is inside when the quotes up to it and with it are odd in number.
              (local.set $inside (i64.xor (local.get $quotes) (i64.shl (local.get $quotes) (i64.const 1))))
              (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 2))))
              (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 4))))
              (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 8))))
              (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 16))))
              (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 32))))
              (local.set $inside (i64.xor (local.get $inside) (local.get $open)))
              ;; A quote opens only at the start of a cell. Forget the first that is elsewhere, and pair them again.
              (local.set $strays
                (i64.and
                  (i64.and (local.get $quotes) (local.get $inside))
                  (i64.xor (i64.shl (local.get $separators) (i64.const 1)) (i64.const -1))))
              (if (i64.ne (local.get $strays) (i64.const 0))
                (then
                  (local.set $quotes (i64.xor (local.get $quotes) (i64.shl (i64.const 1) (i64.ctz (local.get $strays)))))
                  (br $pairQuotes))))
            (local.set $open (i64.shr_s (local.get $inside) (i64.const 63)))
            (local.set $quotes (i64.or (local.get $quotes) (local.get $quoteBefore)))
            (local.set $quoteBefore (i64.shr_u (local.get $quotes) (i64.const 63)))
            (local.set $separators (i64.and (local.get $separators) (i64.xor (local.get $inside) (i64.const -1))))
            (local.set $closing (i64.and (local.get $quotes) (i64.xor (local.get $inside) (i64.const -1))))))

        ;; The faults, in this order: a control character that ends no cell, or more after a closing quote; a CR without
        ;; its LF; a space at the start or the end of a cell; and nothing between quotes.
        (local.set $ends (i64.or (local.get $separators) (local.get $crs)))
        (local.set $faults
          (i64.or
            (i64.or
              (i64.and
                (i64.or (local.get $controls) (i64.shl (local.get $closing) (i64.const 1)))
                (i64.xor (local.get $ends) (i64.const -1)))
              (i64.and (i64.shl (local.get $crs) (i64.const 1)) (i64.xor (local.get $lfs) (i64.const -1))))
            (i64.or
              (i64.or
                (i64.and (i64.shl (local.get $separators) (i64.const 1)) (local.get $spaces))
                (i64.and (i64.shl (local.get $spaces) (i64.const 1)) (local.get $ends)))
              (i64.and (i64.shl (local.get $quotes) (i64.const 1)) (local.get $closing)))))
        (if (i64.ne (local.get $faults) (i64.const 0))
          (then
            (local.set $wanted (i32.const 0))
            (local.set $separators
              (i64.and
                (local.get $separators)
                (i64.sub (i64.shl (i64.const 1) (i64.ctz (local.get $faults))) (i64.const 1))))))))

    (local.set $separators (i64.and (local.get $separators) (i64.const -2)))
    (local.set $lineEnds
      (i32.add (local.get $lineEnds) (i32.wrap_i64 (i64.popcnt (i64.and (local.get $lfs) (local.get $separators))))))
    (local.set $next
      (i32.add (local.get $out) (i32.shl (i32.wrap_i64 (i64.popcnt (local.get $separators))) (i32.const 2))))
    ;; Four at a time, for fewer wrong guesses at the loop's end. The next step writes over any that are too many.
    (loop $nextFour
      (i32.store offset=270340 (local.get $out) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $separators)))))
      (local.set $separators (i64.and (local.get $separators) (i64.sub (local.get $separators) (i64.const 1))))
      (i32.store offset=270344 (local.get $out) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $separators)))))
      (local.set $separators (i64.and (local.get $separators) (i64.sub (local.get $separators) (i64.const 1))))
      (i32.store offset=270348 (local.get $out) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $separators)))))
      (local.set $separators (i64.and (local.get $separators) (i64.sub (local.get $separators) (i64.const 1))))
      (i32.store offset=270352 (local.get $out) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $separators)))))
      (local.set $separators (i64.and (local.get $separators) (i64.sub (local.get $separators) (i64.const 1))))
      (br_if $nextFour (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 16))) (local.get $next))))
    (local.set $at (i32.add (local.get $at) (i32.const 63)))
    (br_if $step (i32.lt_u (local.tee $out (local.get $next)) (local.get $wanted))))
  (global.set $lineEnds (local.get $lineEnds))
  (i32.shr_u (local.get $out) (i32.const 2)))

;; Counts the first rows whose last separator is an LF, and which have more in them than separators.
(func $countEndedRows (param $separators i32) (result i32)
  (local $columns i32) (local $rows i32) (local $cells i32) (local $before i32) (local $end i32)
  (local.set $columns (global.get $columns))
  (local.set $before (i32.load (i32.const 270336)))
  (block $done
    (loop $nextRow
      (br_if $done (i32.gt_u (local.tee $cells (i32.add (local.get $cells) (local.get $columns))) (local.get $separators)))
      (local.set $end (i32.load offset=270336 (i32.shl (local.get $cells) (i32.const 2))))
      (br_if $done (i32.ne (i32.load8_u (local.get $end)) (i32.const 10)))
      (br_if $done
        (i32.eq
          (i32.sub (local.get $end) (local.get $before))
          (i32.add (local.get $columns) (i32.eq (i32.load8_u (i32.sub (local.get $end) (i32.const 1))) (i32.const 13)))))
      (local.set $before (local.get $end))
      (local.set $rows (i32.add (local.get $rows) (i32.const 1)))
      (br $nextRow)))
  (local.get $rows))

;; Counts the first of `rows` ended rows that have no LF before their last separator.
(func $countUnbrokenRows (param $rows i32) (result i32)
  (local $row i32) (local $at i32) (local $rowEnd i32)
  (block $done
    (loop $nextRow
      (br_if $done (i32.eq (local.get $row) (local.get $rows)))
      (local.set $rowEnd (i32.add (local.get $at) (i32.shl (global.get $columns) (i32.const 2))))
      (loop $nextSeparator
        (local.set $at (i32.add (local.get $at) (i32.const 4)))
        (br_if $nextSeparator (i32.ne (i32.load8_u (i32.load offset=270336 (local.get $at))) (i32.const 10))))
      (br_if $done (i32.ne (local.get $at) (local.get $rowEnd)))
      (local.set $row (i32.add (local.get $row) (i32.const 1)))
      (br $nextRow)))
  (local.get $row))
