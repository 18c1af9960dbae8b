;; Stores runs of cells that are numbers.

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
