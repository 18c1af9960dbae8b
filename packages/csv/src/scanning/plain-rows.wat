;; Scans the rows that need no judgement: the right number of cells, each empty, bare or simply quoted, without padding.
;; `findRows` lists the separators of a batch of such rows, and stops before any other row. `convert` then stores what
;; RawColumn would, a column at a time, so that no cell waits for the one before it and the branches are predictable.
;; `npm run build:wasm` turns this into plain-rows.ts.
;;
;; Memory, by byte. simd-scanner.ts has the same map.
;;        0  the constants below
;;      256  16 powers of ten, as doubles, and then their negatives
;;      512  results: the address after the batch, and the count of the column's deferred cells
;;     4096  the input, of up to 256 KiB, and then a 0
;;   270336  the addresses of the line end before the batch and of its separators, 65,536 and a step's more at most
;;   540672  a column's bounds without quotes and CR: the addresses before and after each cell
;;   573440  a column's forms, 577536 its ints and 593920 its floats, for 4,096 rows
;;   626688  its deferred cells: 32 bits each of row, start, end, and the offset of its slot, or -1
;;   720896  known texts: 16,384 slots of 32 bytes, with 16 of text, the column counted from 1, and a code
(module
  (memory (export "memory") 19)

  ;; V8 builds a vector literal anew at each use, where one that is loaded stays in a register.
  ;; 0: masks, read at an offset for each length.
  (data (i32.const 0)
    "\00\00\00\00\00\00\00\00\00\00\00\00\00\00\00\00" "\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff"
    "\00\00\00\00\00\00\00\00\00\00\00\00\00\00\00\00")
  ;; 48: the lanes' numbers.
  (data (i32.const 48) "\00\01\02\03\04\05\06\07\08\09\0a\0b\0c\0d\0e\0f")
  ;; 64: LF, CR, a space, a quote, '0', '.' less '0', 9, and '-' less '0'.
  (data (i32.const 64) "\0a\0d \"0\fe\09\fd")
  ;; 72: the weights that join digits in twos, fours and eights.
  (data (i32.const 72) "\01\0a\01\0a" "\64\00\01\00" "\10\27\01\00")

  ;; ---- Finding the rows ----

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

  ;; ---- Converting a column ----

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

  ;; Takes unsigned whole numbers of up to 8 digits, two at a time.
  (func $takeShortInts (param $firstRow i32) (param $rows i32) (result i32)
    (local $row i32) (local $at i32) (local $stride i32) (local $first i32) (local $second i32)
    (local $firstEnd i32) (local $secondEnd i32) (local $digits v128) (local $mask v128)
    (local $zeros v128) (local $nines v128) (local $tens v128) (local $hundreds v128) (local $myriads v128)
    (local.set $at (call $boundsOf (local.tee $row (local.get $firstRow))))
    (local.set $zeros (v128.load8_splat (i32.const 68)))
    (local.set $nines (v128.load8_splat (i32.const 70)))
    (local.set $tens (v128.load32_splat (i32.const 72)))
    (local.set $hundreds (v128.load32_splat (i32.const 76)))
    (local.set $myriads (v128.load32_splat (i32.const 80)))
    (local.set $stride (global.get $stride))
    (local.set $rows (i32.sub (local.get $rows) (i32.const 1)))
    (block $done
      (loop $nextPair
        (br_if $done (i32.ge_u (local.get $row) (local.get $rows)))
        ;; `$first` and `$second` are the lengths less one.
        (local.set $firstEnd (i32.load offset=4 (local.get $at)))
        (local.set $first (i32.sub (i32.sub (local.get $firstEnd) (i32.load (local.get $at))) (i32.const 2)))
        (local.set $at (i32.add (local.get $at) (local.get $stride)))
        (local.set $secondEnd (i32.load offset=4 (local.get $at)))
        (local.set $second (i32.sub (i32.sub (local.get $secondEnd) (i32.load (local.get $at))) (i32.const 2)))
        (local.set $at (i32.add (local.get $at) (local.get $stride)))
        (br_if $done (i32.gt_u (i32.or (local.get $first) (local.get $second)) (i32.const 7)))
        ;; The digits' values, aligned to the right of each half, after zeros.
        (local.set $mask (v128.load64_lane offset=9 1 (local.get $second) (v128.load64_zero offset=9 (local.get $first))))
        (local.set $digits
          (i8x16.sub
            (v128.load64_lane 1
              (i32.sub (local.get $secondEnd) (i32.const 8))
              (v128.load64_zero (i32.sub (local.get $firstEnd) (i32.const 8))))
            (local.get $zeros)))
        (local.set $digits (v128.and (local.get $digits) (local.get $mask)))
        ;; Stop at what is no digit, and at a zero that is the first digit but not the last.
        (br_if $done
          (v128.any_true
            (v128.or
              (i8x16.sub_sat_u (local.get $digits) (local.get $nines))
              (i64x2.shl
                (v128.and
                  (i8x16.eq (local.get $digits) (v128.const i64x2 0 0))
                  (v128.xor (local.get $mask) (i64x2.shl (local.get $mask) (i32.const 8))))
                (i32.const 8)))))
        (local.set $digits
          (i32x4.dot_i16x8_s
            (i16x8.shr_u (i16x8.mul (local.get $digits) (local.get $tens)) (i32.const 8))
            (local.get $hundreds)))
        (v128.store64_lane offset=577536 0
          (i32.shl (local.get $row) (i32.const 2))
          (i32x4.dot_i16x8_s (i16x8.narrow_i32x4_s (local.get $digits) (local.get $digits)) (local.get $myriads)))
        (i32.store16 offset=573440 (local.get $row) (i32.const 0x0101))
        (local.set $row (i32.add (local.get $row) (i32.const 2)))
        (br $nextPair)))
    (call $endRun (local.get $firstRow) (local.get $row) (i32.const 1)))

  ;; Takes numbers of up to 8 bytes with their sign and point as floats, two at a time: one in each half of a vector.
  (func $takeShortFloats (param $row i32) (param $rows i32) (result i32)
    (local $at i32) (local $stride i32) (local $first i32) (local $second i32) (local $firstEnd i32) (local $secondEnd i32)
    (local $forms i32) (local $digits v128) (local $mask v128) (local $minus v128) (local $point v128) (local $lead v128)
    (local $kept v128) (local $faults v128) (local $zeros v128) (local $points v128) (local $minuses v128)
    (local $nines v128) (local $tens v128) (local $hundreds v128) (local $myriads v128)
    (local $none v128) ;; Stays 0.
    (local.set $at (call $boundsOf (local.get $row)))
    (local.set $zeros (v128.load8_splat (i32.const 68)))
    (local.set $points (v128.load8_splat (i32.const 69)))
    (local.set $nines (v128.load8_splat (i32.const 70)))
    (local.set $minuses (v128.load8_splat (i32.const 71)))
    (local.set $tens (v128.load32_splat (i32.const 72)))
    (local.set $hundreds (v128.load32_splat (i32.const 76)))
    (local.set $myriads (v128.load32_splat (i32.const 80)))
    (local.set $stride (global.get $stride))
    (local.set $rows (i32.sub (local.get $rows) (i32.const 1)))
    (block $done
      (loop $nextPair
        (br_if $done (i32.ge_u (local.get $row) (local.get $rows)))
        ;; The pair is read as in `$takeShortInts`.
        (local.set $firstEnd (i32.load offset=4 (local.get $at)))
        (local.set $first (i32.sub (i32.sub (local.get $firstEnd) (i32.load (local.get $at))) (i32.const 2)))
        (local.set $at (i32.add (local.get $at) (local.get $stride)))
        (local.set $secondEnd (i32.load offset=4 (local.get $at)))
        (local.set $second (i32.sub (i32.sub (local.get $secondEnd) (i32.load (local.get $at))) (i32.const 2)))
        (local.set $at (i32.add (local.get $at) (local.get $stride)))
        (br_if $done (i32.gt_u (i32.or (local.get $first) (local.get $second)) (i32.const 7)))
        (local.set $mask (v128.load64_lane offset=9 1 (local.get $second) (v128.load64_zero offset=9 (local.get $first))))
        (local.set $digits
          (i8x16.sub
            (v128.load64_lane 1
              (i32.sub (local.get $secondEnd) (i32.const 8))
              (v128.load64_zero (i32.sub (local.get $firstEnd) (i32.const 8))))
            (local.get $zeros)))
        ;; Take off a minus in the first byte. `$lead` marks the first byte that is left.
        (local.set $minus
          (v128.and
            (i8x16.eq (local.get $digits) (local.get $minuses))
            (v128.xor (local.get $mask) (i64x2.shl (local.get $mask) (i32.const 8)))))
        (local.set $mask (v128.xor (local.get $mask) (local.get $minus)))
        (local.set $lead (v128.xor (local.get $mask) (i64x2.shl (local.get $mask) (i32.const 8))))
        (local.set $digits (v128.and (local.get $digits) (local.get $mask)))
        (local.set $point (i8x16.eq (local.get $digits) (local.get $points)))
        ;; A point needs a digit on each side, and only a point may follow a leading zero.
        (local.set $faults
          (v128.or
            (v128.or (v128.and (local.get $point) (local.get $lead)) (i64x2.shr_u (local.get $point) (i32.const 56)))
            (v128.andnot
              (i64x2.shl (v128.and (i8x16.eq (local.get $digits) (local.get $none)) (local.get $lead)) (i32.const 8))
              (local.get $point))))
        ;; The bytes after the first point stay, or all if there is none. The others move up over it.
        (local.set $kept
          (v128.or
            (i8x16.eq (v128.xor (local.get $point) (v128.not (i64x2.neg (local.get $point)))) (local.get $none))
            (i64x2.eq (local.get $point) (local.get $none))))
        (local.set $digits
          (v128.bitselect (local.get $digits) (i64x2.shl (local.get $digits) (i32.const 8)) (local.get $kept)))
        ;; Stop also at what is no digit, and at a minus before nothing but zeros.
        (br_if $done
          (v128.any_true
            (v128.or
              (v128.or (local.get $faults) (i8x16.sub_sat_u (local.get $digits) (local.get $nines)))
              (v128.and (i64x2.eq (local.get $digits) (local.get $none)) (local.get $minus)))))
        ;; From here on, `$first` and `$second` are the counts of decimals.
        (local.set $second (i8x16.bitmask (local.get $kept)))
        (local.set $first (i32.and (i32.popcnt (i32.and (local.get $second) (i32.const 0xff))) (i32.const 7)))
        (local.set $second (i32.and (i32.popcnt (i32.shr_u (local.get $second) (i32.const 8))) (i32.const 7)))
        (i32.store8 offset=573440 (local.get $row) (i32.add (local.get $first) (i32.const 2)))
        (i32.store8 offset=573441 (local.get $row) (i32.add (local.get $second) (i32.const 2)))
        (local.set $forms
          (i32.or
            (local.get $forms)
            (i32.or (i32.shl (i32.const 4) (local.get $first)) (i32.shl (i32.const 4) (local.get $second)))))
        (local.set $digits
          (i32x4.dot_i16x8_s
            (i16x8.shr_u (i16x8.mul (local.get $digits) (local.get $tens)) (i32.const 8))
            (local.get $hundreds)))
        (v128.store offset=593920
          (i32.shl (local.get $row) (i32.const 3))
          (v128.or
            (i64x2.shl (i64x2.ne (local.get $minus) (local.get $none)) (i32.const 63))
            (f64x2.div
              (f64x2.convert_low_i32x4_s
                (i32x4.dot_i16x8_s (i16x8.narrow_i32x4_s (local.get $digits) (local.get $digits)) (local.get $myriads)))
              (v128.load64_lane offset=256 1
                (i32.shl (local.get $second) (i32.const 3))
                (v128.load64_zero offset=256 (i32.shl (local.get $first) (i32.const 3)))))))
        (local.set $row (i32.add (local.get $row) (i32.const 2)))
        (br $nextPair)))
    (global.set $forms (i32.or (global.get $forms) (local.get $forms)))
    (local.get $row))

  ;; Takes unsigned whole numbers of 1 to 15 digits, but not 0, as floats.
  (func $takeLongInts (param $firstRow i32) (param $rows i32) (result i32)
    (local $row i32) (local $at i32) (local $stride i32) (local $before i32) (local $end i32) (local $length i32)
    (local $halves i64) (local $digits v128)
    (local $zeros v128) (local $nines v128) (local $tens v128) (local $hundreds v128) (local $myriads v128)
    (local.set $at (call $boundsOf (local.tee $row (local.get $firstRow))))
    (local.set $zeros (v128.load8_splat (i32.const 68)))
    (local.set $nines (v128.load8_splat (i32.const 70)))
    (local.set $tens (v128.load32_splat (i32.const 72)))
    (local.set $hundreds (v128.load32_splat (i32.const 76)))
    (local.set $myriads (v128.load32_splat (i32.const 80)))
    (local.set $stride (global.get $stride))
    (block $done
      (loop $nextCell
        (br_if $done (i32.eq (local.get $row) (local.get $rows)))
        (local.set $before (i32.load (local.get $at)))
        (local.set $end (i32.load offset=4 (local.get $at)))
        ;; The length less one.
        (local.set $length (i32.sub (i32.sub (local.get $end) (local.get $before)) (i32.const 2)))
        (br_if $done (i32.gt_u (local.get $length) (i32.const 14)))
        (br_if $done (i32.eq (i32.load8_u offset=1 (local.get $before)) (i32.const 48)))
        (local.set $digits
          (v128.and
            (i8x16.sub (v128.load (i32.sub (local.get $end) (i32.const 16))) (local.get $zeros))
            (v128.load offset=1 (local.get $length))))
        (br_if $done (v128.any_true (i8x16.sub_sat_u (local.get $digits) (local.get $nines))))
        (local.set $digits
          (i32x4.dot_i16x8_s
            (i16x8.shr_u (i16x8.mul (local.get $digits) (local.get $tens)) (i32.const 8))
            (local.get $hundreds)))
        (local.set $halves
          (i64x2.extract_lane 0
            (i32x4.dot_i16x8_s (i16x8.narrow_i32x4_s (local.get $digits) (local.get $digits)) (local.get $myriads))))
        (i32.store8 offset=573440 (local.get $row) (i32.const 2))
        (f64.store offset=593920
          (i32.shl (local.get $row) (i32.const 3))
          (f64.convert_i64_s
            (i64.add
              (i64.mul (i64.extend_i32_u (i32.wrap_i64 (local.get $halves))) (i64.const 100000000))
              (i64.shr_u (local.get $halves) (i64.const 32)))))
        (local.set $at (i32.add (local.get $at) (local.get $stride)))
        (local.set $row (i32.add (local.get $row) (i32.const 1)))
        (br $nextCell)))
    (call $endRun (local.get $firstRow) (local.get $row) (i32.const 2)))

  ;; Takes empty cells, and numbers of up to 15 digits.
  (func $takeNumbers (param $row i32) (param $rows i32) (result i32)
    (local $at i32) (local $stride i32) (local $forms i32) (local $hasFloats i32) (local $before i32) (local $end i32)
    (local $length i32) (local $negative i32) (local $point i32) (local $decimals i32) (local $units i64)
    (local $digits v128) (local $lanes v128) (local $zeros v128) (local $points v128) (local $nines v128)
    (local $tens v128) (local $hundreds v128) (local $myriads v128)
    (local.set $at (call $boundsOf (local.get $row)))
    (local.set $lanes (v128.load (i32.const 48)))
    (local.set $zeros (v128.load8_splat (i32.const 68)))
    (local.set $points (v128.load8_splat (i32.const 69)))
    (local.set $nines (v128.load8_splat (i32.const 70)))
    (local.set $tens (v128.load32_splat (i32.const 72)))
    (local.set $hundreds (v128.load32_splat (i32.const 76)))
    (local.set $myriads (v128.load32_splat (i32.const 80)))
    (local.set $stride (global.get $stride))
    (local.set $hasFloats (global.get $hasFloats))
    (block $done
      (loop $nextCell
        (block $stored
          (local.set $before (i32.load (local.get $at)))
          (local.set $end (i32.load offset=4 (local.get $at)))
          (local.set $negative (i32.eq (i32.load8_u offset=1 (local.get $before)) (i32.const 45)))
          (local.set $before (i32.add (local.get $before) (local.get $negative)))
          ;; The length without the sign, less one.
          (local.set $length (i32.sub (i32.sub (local.get $end) (local.get $before)) (i32.const 2)))
          (if (i32.gt_u (local.get $length) (i32.const 15))
            (then
              (br_if $done (i32.or (local.get $negative) (i32.ne (local.get $length) (i32.const -1))))
              ;; A column of floats keeps its cell under a null, so that must not be stale.
              (i32.store8 offset=573440 (local.get $row) (i32.const 0))
              (i32.store offset=577536 (i32.shl (local.get $row) (i32.const 2)) (i32.const 0))
              (i64.store offset=593920 (i32.shl (local.get $row) (i32.const 3)) (i64.const 0))
              (local.set $forms (i32.or (local.get $forms) (i32.const 0x80000001)))
              (br $stored)))
          ;; A leading zero, unless it is alone: a semicolon after it matches too.
          (if (i32.eq (i32.and (i32.load16_u offset=1 (local.get $before)) (i32.const 0xf0ff)) (i32.const 0x3030))
            (then (br_if $done (local.get $length))))
          ;; The digits' values, aligned to the right, after zeros.
          (local.set $digits
            (v128.and
              (i8x16.sub (v128.load (i32.sub (local.get $end) (i32.const 16))) (local.get $zeros))
              (v128.load offset=1 (local.get $length))))
          (local.set $decimals (i32.const 0))
          (if (local.tee $point (i8x16.bitmask (i8x16.eq (local.get $digits) (local.get $points))))
            (then
              ;; Close the gap that the point leaves. It needs a digit on each side.
              (local.set $point (i32.ctz (local.get $point)))
              (br_if $done (i32.eqz (local.tee $decimals (i32.xor (local.get $point) (i32.const 15)))))
              (br_if $done (i32.eq (local.get $decimals) (local.get $length)))
              (local.set $digits
                (i8x16.swizzle
                  (local.get $digits)
                  (i8x16.add (local.get $lanes) (v128.load offset=16 (local.get $decimals))))))
            (else (br_if $done (i32.eq (local.get $length) (i32.const 15)))))
          (br_if $done (v128.any_true (i8x16.sub_sat_u (local.get $digits) (local.get $nines))))
          (local.set $digits
            (i32x4.dot_i16x8_s
              (i16x8.shr_u (i16x8.mul (local.get $digits) (local.get $tens)) (i32.const 8))
              (local.get $hundreds)))
          (local.set $digits
            (i32x4.dot_i16x8_s (i16x8.narrow_i32x4_s (local.get $digits) (local.get $digits)) (local.get $myriads)))
          (local.set $units
            (i64.add
              (i64.mul (i64.extend_i32_u (i32x4.extract_lane 0 (local.get $digits))) (i64.const 100000000))
              (i64.extend_i32_u (i32x4.extract_lane 1 (local.get $digits)))))
          ;; Minus zero.
          (br_if $done (i64.lt_u (local.get $units) (i64.extend_i32_u (local.get $negative))))
          (block $float
            (br_if $float (i32.or (local.get $decimals) (local.get $hasFloats)))
            (br_if $float (i64.gt_u (i64.sub (local.get $units) (i64.extend_i32_u (local.get $negative))) (i64.const 0x7fffffff)))
            (i32.store8 offset=573440 (local.get $row) (i32.const 1))
            (i32.store offset=577536
              (i32.shl (local.get $row) (i32.const 2))
              (i32.mul (i32.wrap_i64 (local.get $units)) (i32.sub (i32.const 1) (i32.shl (local.get $negative) (i32.const 1)))))
            (local.set $forms (i32.or (local.get $forms) (i32.const 2)))
            (br $stored))
          (local.set $hasFloats (i32.const 1))
          (i32.store8 offset=573440 (local.get $row) (i32.add (local.get $decimals) (i32.const 2)))
          (local.set $forms (i32.or (local.get $forms) (i32.shl (i32.const 4) (local.get $decimals))))
          (f64.store offset=593920
            (i32.shl (local.get $row) (i32.const 3))
            (f64.div
              (f64.convert_i64_s (local.get $units))
              (f64.load offset=256
                (i32.or (i32.shl (local.get $negative) (i32.const 7)) (i32.shl (local.get $decimals) (i32.const 3)))))))
        (local.set $at (i32.add (local.get $at) (local.get $stride)))
        (br_if $nextCell (i32.ne (local.tee $row (i32.add (local.get $row) (i32.const 1))) (local.get $rows)))))
    (global.set $forms (i32.or (global.get $forms) (local.get $forms)))
    (global.set $hasFloats (local.get $hasFloats))
    (local.get $row))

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
      (i64.mul (i64.const 0x9e3779b97f4a7c15) (i64.extend_i32_u (i32.or (local.get $random) (i32.const 1)))))))
