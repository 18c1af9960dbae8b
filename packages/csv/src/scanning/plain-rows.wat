;; Scans the rows that need no judgement: the right number of cells, each empty, bare or simply quoted, without padding.
;; It stores what RawColumn would, and stops before any other row. `npm run build:wasm` turns this into plain-rows.ts.
;;
;; Memory, by byte. simd-scanner.ts has the same map.
;;        0  the input, from 16 on, and then a 0
;;    69632  16 powers of ten, as doubles
;;    69760  results: rows scanned, and cells deferred
;;    69776  the vector constants
;;    70000  for each column, 1 if it has used ints; and from 71000, if floats
;;    98304  forms, 131072 ints and 262144 floats: 32,768 cells, column by column
;;   524288  deferred cells: 16 bits each of row, column, start and end, then the address of its slot, or -1
;;   917504  known texts: 16,384 slots of 16 bytes of text, a tag for the column and length, and a code
(module
  (memory (export "memory") 22)

  ;; V8 builds a vector literal anew at each use, where one that is loaded stays in a register. These are the lanes'
  ;; numbers; CR, '0', '.' less '0', and 9; the weights that join digits; and masks, read at an offset for each length.
  (data (i32.const 69776)
    "\00\01\02\03\04\05\06\07\08\09\0a\0b\0c\0d\0e\0f" "\0d0\fe\09" "\01\0a\01\0a" "\64\00\01\00" "\10\27\01\00"
    "\00\00\00\00\00\00\00\00\00\00\00\00\00\00\00\00" "\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff"
    "\00\00\00\00\00\00\00\00\00\00\00\00\00\00\00\00")

  ;; Gives the address after the last row that it took. `room` is the most rows, and the cells in each column.
  (func (export "scan") (param $delimiter i32) (param $columns i32) (param $room i32) (result i32)
    (local $rowStart i32) (local $row i32) (local $deferred i32) (local $deferredBefore i32) (local $filled i32)
    (local $column i32) (local $cell i32) (local $at i32) (local $start i32) (local $end i32) (local $byte i32)
    (local $found i32) (local $negative i32) (local $digitsAt i32) (local $length i32) (local $decimals i32)
    (local $units i64) (local $int i32) (local $slot i32) (local $tag i32)
    (local $crs v128) (local $zeros v128) (local $points v128) (local $nines v128)
    (local $tens v128) (local $hundreds v128) (local $myriads v128)
    (local $bytes v128) (local $stops v128) (local $delimiters v128) (local $lanes v128)
    (local.set $delimiters (i8x16.splat (local.get $delimiter)))
    (local.set $lanes (v128.load (i32.const 69776)))
    (local.set $crs (v128.load8_splat (i32.const 69792)))
    (local.set $zeros (v128.load8_splat (i32.const 69793)))
    (local.set $points (v128.load8_splat (i32.const 69794)))
    (local.set $nines (v128.load8_splat (i32.const 69795)))
    (local.set $tens (v128.load32_splat (i32.const 69796)))
    (local.set $hundreds (v128.load32_splat (i32.const 69800)))
    (local.set $myriads (v128.load32_splat (i32.const 69804)))
    (local.set $rowStart (local.tee $at (i32.const 16)))
    (block $stop
      (loop $nextRow
        (local.set $column (local.tee $filled (i32.const 0)))
        (local.set $cell (local.get $row))
        (loop $nextCell
          ;; Find the cell's end: the next control character, or the next delimiter or closing quote.
          (local.set $byte (i32.load8_u (local.get $at)))
          (local.set $stops (local.get $delimiters))
          (if (i32.eq (local.get $byte) (i32.const 34))
            (then
              (local.set $stops (i8x16.splat (i32.const 34)))
              (local.set $at (i32.add (local.get $at) (i32.const 1)))))
          (local.set $start (local.get $at))
          (loop $search
            (local.set $bytes (v128.load (local.get $at)))
            (local.set $found
              (i8x16.bitmask
                (v128.or
                  (i8x16.eq (local.get $bytes) (local.get $stops))
                  (i8x16.le_u (local.get $bytes) (local.get $crs)))))
            (if (i32.eqz (local.get $found))
              (then (local.set $at (i32.add (local.get $at) (i32.const 16))) (br $search))))
          (local.set $end (local.tee $at (i32.add (local.get $at) (i32.ctz (local.get $found)))))
          (local.set $int (i32.const 0))

          (block $stored (block $text
            (if (i32.eq (local.get $byte) (i32.const 34))
              (then
                (br_if $stop (i32.ne (i32.load8_u (local.get $end)) (i32.const 34)))
                (br_if $stop (i32.eq (local.get $start) (local.get $end)))
                (local.set $at (i32.add (local.get $at) (i32.const 1)))
                (local.set $byte (i32.load8_u (local.get $start))))
              (else
                (br_if $text (i32.eq (local.get $start) (local.get $end)))
                (br_if $stop (i32.le_u (local.get $byte) (i32.const 32)))
                (br_if $stop (i32.eq (i32.load8_u (i32.sub (local.get $end) (i32.const 1))) (i32.const 32)))))
            (local.set $filled (i32.const 1))

            (block $notNumber
              (br_if $notNumber (i32.gt_u (local.get $byte) (i32.const 57)))
              (local.set $negative (i32.eq (local.get $byte) (i32.const 45)))
              (local.set $digitsAt (i32.add (local.get $start) (local.get $negative)))
              (local.set $length (i32.sub (local.get $end) (local.get $digitsAt)))
              (br_if $notNumber (i32.gt_u (i32.sub (local.get $length) (i32.const 1)) (i32.const 15)))
              ;; A leading zero.
              (br_if $notNumber
                (i32.eq (i32.and (i32.load16_u (local.get $digitsAt)) (i32.const 0xf0ff)) (i32.const 0x3030)))
              ;; The digits' values, aligned to the right, after zeros.
              (local.set $bytes
                (v128.and
                  (i8x16.sub (v128.load (i32.sub (local.get $end) (i32.const 16))) (local.get $zeros))
                  (v128.load offset=69808 (local.get $length))))
              (local.set $found (i8x16.bitmask (i8x16.eq (local.get $bytes) (local.get $points))))
              (local.set $decimals (i32.const 0))
              (if (local.get $found)
                (then
                  ;; Close the gap that the point leaves. It needs a digit on each side.
                  (local.set $found (i32.ctz (local.get $found)))
                  (br_if $notNumber (i32.eqz (local.tee $decimals (i32.sub (i32.const 15) (local.get $found)))))
                  (br_if $notNumber (i32.eq (i32.add (local.get $decimals) (i32.const 1)) (local.get $length)))
                  (local.set $bytes
                    (i8x16.swizzle
                      (local.get $bytes)
                      (i8x16.add (local.get $lanes) (i8x16.le_s (local.get $lanes) (i8x16.splat (local.get $found)))))))
                (else (br_if $notNumber (i32.eq (local.get $length) (i32.const 16)))))
              (br_if $notNumber (v128.any_true (i8x16.sub_sat_u (local.get $bytes) (local.get $nines))))
              ;; Join the digits in twos, fours and eights.
              (local.set $bytes
                (i32x4.dot_i16x8_s
                  (i16x8.shr_u (i16x8.mul (local.get $bytes) (local.get $tens)) (i32.const 8))
                  (local.get $hundreds)))
              (local.set $bytes
                (i32x4.dot_i16x8_s
                  (i16x8.narrow_i32x4_s (local.get $bytes) (local.get $bytes))
                  (local.get $myriads)))
              (local.set $units
                (i64.add
                  (i64.mul (i64.extend_i32_u (i32x4.extract_lane 0 (local.get $bytes))) (i64.const 100000000))
                  (i64.extend_i32_u (i32x4.extract_lane 1 (local.get $bytes)))))
              (if (local.get $negative)
                (then (br_if $notNumber (i64.eqz (local.tee $units (i64.sub (i64.const 0) (local.get $units)))))))
              (block $float
                (br_if $float (i32.or (local.get $decimals) (i32.load8_u offset=71000 (local.get $column))))
                (br_if $float (i64.ne (local.get $units) (i64.extend32_s (local.get $units))))
                (i32.store8 offset=98304 (local.get $cell) (i32.const 1))
                (i64.store32 offset=131072 (i32.shl (local.get $cell) (i32.const 2)) (local.get $units))
                (i32.store8 offset=70000 (local.get $column) (i32.const 1))
                (br $stored))
              (i32.store8 offset=98304 (local.get $cell) (i32.add (local.get $decimals) (i32.const 2)))
              (f64.store offset=262144
                (i32.shl (local.get $cell) (i32.const 3))
                (f64.div
                  (f64.convert_i64_s (local.get $units))
                  (f64.load offset=69632 (i32.shl (local.get $decimals) (i32.const 3)))))
              (i32.store8 offset=71000 (local.get $column) (i32.const 1))
              (br $stored))

            ;; A short text that JavaScript has given a code. The slots are never over half full, so the probing ends.
            (local.set $length (i32.sub (local.get $end) (local.get $start)))
            (local.set $slot (i32.const -1))
            (if (i32.le_u (local.get $length) (i32.const 16))
              (then
                (local.set $bytes
                  (v128.and
                    (v128.load (local.get $start))
                    (v128.load (i32.sub (i32.const 69840) (local.get $length)))))
                (local.set $tag (i32.or (i32.shl (local.get $column) (i32.const 5)) (local.get $length)))
                (local.set $slot
                  (i32.wrap_i64
                    (i64.shr_u
                      (i64.mul
                        (i64.add
                          (i64.add (i64x2.extract_lane 0 (local.get $bytes)) (i64.extend_i32_u (local.get $tag)))
                          (i64.mul (i64.rotl (i64x2.extract_lane 1 (local.get $bytes)) (i64.const 29)) (global.get $seed)))
                        (global.get $seed))
                      (i64.const 45))))
                (loop $probe
                  (local.set $slot (i32.and (local.get $slot) (i32.const 0x7ffe0)))
                  (if (local.tee $found (i32.load offset=917520 (local.get $slot)))
                    (then
                      (if (i32.or
                            (i32.ne (local.get $found) (local.get $tag))
                            (v128.any_true (v128.xor (local.get $bytes) (v128.load offset=917504 (local.get $slot)))))
                        (then (local.set $slot (i32.add (local.get $slot) (i32.const 32))) (br $probe)))
                      (br_if $text (local.tee $int (i32.load offset=917524 (local.get $slot)))))
                    (else
                      ;; Claim the slot for this text, with no code yet.
                      (if (i32.lt_u (global.get $claimed) (i32.const 8192))
                        (then
                          (global.set $claimed (i32.add (global.get $claimed) (i32.const 1)))
                          (v128.store offset=917504 (local.get $slot) (local.get $bytes))
                          (i32.store offset=917520 (local.get $slot) (local.get $tag)))
                        (else (local.set $slot (i32.const -1)))))))))
            (local.set $found (i32.mul (local.get $deferred) (i32.const 12)))
            (i32.store16 offset=524288 (local.get $found) (local.get $row))
            (i32.store16 offset=524290 (local.get $found) (local.get $column))
            (i32.store16 offset=524292 (local.get $found) (local.get $start))
            (i32.store16 offset=524294 (local.get $found) (local.get $end))
            (i32.store offset=524296 (local.get $found) (local.get $slot))
            (local.set $deferred (i32.add (local.get $deferred) (i32.const 1))))

          ;; A text's code, or 0 for null. A column of floats keeps its cell under a null, so that must not be stale.
          (i32.store8 offset=98304 (local.get $cell) (i32.const 0))
          (i32.store offset=131072 (i32.shl (local.get $cell) (i32.const 2)) (local.get $int))
          (i64.store offset=262144 (i32.shl (local.get $cell) (i32.const 3)) (i64.const 0))
          (i32.store8 offset=70000 (local.get $column) (i32.const 1)))

          (local.set $cell (i32.add (local.get $cell) (local.get $room)))
          (local.set $byte (i32.load8_u (local.get $at)))
          (local.set $at (i32.add (local.get $at) (i32.const 1)))
          (if (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const 1))) (local.get $columns))
            (then (br_if $nextCell (i32.eq (local.get $byte) (local.get $delimiter))) (br $stop))))

        ;; The row must end in LF or CRLF, and not be blank.
        (if (i32.eq (local.get $byte) (i32.const 13))
          (then
            (local.set $byte (i32.load8_u (local.get $at)))
            (local.set $at (i32.add (local.get $at) (i32.const 1)))))
        (br_if $stop (i32.or (i32.ne (local.get $byte) (i32.const 10)) (i32.eqz (local.get $filled))))
        (local.set $rowStart (local.get $at))
        (local.set $deferredBefore (local.get $deferred))
        (br_if $nextRow (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 1))) (local.get $room)))))
    (i32.store (i32.const 69760) (local.get $row))
    (i32.store (i32.const 69764) (local.get $deferredBefore))
    (local.get $rowStart))

  (global $claimed (mut i32) (i32.const 0))
  (global $seed (mut i64) (i64.const 1))

  ;; Forgets the known texts. The seed is random, so that no file can be made to collide.
  (func (export "forget") (param $random i32)
    (if (global.get $claimed) (then (memory.fill (i32.const 917504) (i32.const 0) (i32.const 524288))))
    (global.set $claimed (i32.const 0))
    (global.set $seed
      (i64.mul (i64.const 0x9e3779b97f4a7c15) (i64.extend_i32_u (i32.or (local.get $random) (i32.const 1)))))))
