;; The same as `runSequences` in zstd-sequences.ts, which describes the arguments.
(func (export "sequences")
  (param $count i32) (param $cursor i32) (param $floor i32)
  (param $literalState i32) (param $distanceState i32) (param $matchState i32)
  (param $literal i32) (param $literalsEnd i32) (param $first i32) (param $out i32) (param $end i32) (result i32)
  (local $bits i64) (local $width i64) (local $pattern v128)
  (local $code i32) (local $distance i32) (local $matchLength i32) (local $literalLength i32) (local $from i32) (local $stop i32)
  (local.set $distance (i32.load (i32.const 288)))
  (block $damaged
    (loop $sequence
      ;; A load gives at least 57 bits, and each half of a sequence takes at most 47.
      (local.set $bits
        (i64.shl
          (i64.load (i32.shr_u (i32.sub (local.get $cursor) (i32.const 57)) (i32.const 3)))
          (i64.extend_i32_u (i32.and (i32.sub (i32.const 0) (local.get $cursor)) (i32.const 7)))))
      (local.set $width (i64.load8_u offset=7 (local.get $distanceState)))
      (local.set $code
        (i32.add
          (i32.load (local.get $distanceState))
          (i32.wrap_i64 (i64.shr_u (i64.shr_u (local.get $bits) (i64.const 1)) (i64.xor (local.get $width) (i64.const 63))))))
      (local.set $bits (i64.shl (local.get $bits) (local.get $width)))
      (local.set $cursor (i32.sub (local.get $cursor) (i32.wrap_i64 (local.get $width))))
      (local.set $width (i64.load8_u offset=7 (local.get $matchState)))
      (local.set $matchLength
        (i32.add
          (i32.load (local.get $matchState))
          (i32.wrap_i64 (i64.shr_u (i64.shr_u (local.get $bits) (i64.const 1)) (i64.xor (local.get $width) (i64.const 63))))))
      (local.set $bits (i64.shl (local.get $bits) (local.get $width)))
      (local.set $cursor (i32.sub (local.get $cursor) (i32.wrap_i64 (local.get $width))))
      (local.set $bits
        (i64.shl
          (i64.load (i32.shr_u (i32.sub (local.get $cursor) (i32.const 57)) (i32.const 3)))
          (i64.extend_i32_u (i32.and (i32.sub (i32.const 0) (local.get $cursor)) (i32.const 7)))))
      (local.set $width (i64.load8_u offset=7 (local.get $literalState)))
      (local.set $literalLength
        (i32.add
          (i32.load (local.get $literalState))
          (i32.wrap_i64 (i64.shr_u (i64.shr_u (local.get $bits) (i64.const 1)) (i64.xor (local.get $width) (i64.const 63))))))
      (local.set $bits (i64.shl (local.get $bits) (local.get $width)))
      (local.set $cursor (i32.sub (local.get $cursor) (i32.wrap_i64 (local.get $width))))
      (br_if $damaged (i32.lt_s (local.get $cursor) (local.get $floor)))
      (if (local.tee $count (i32.sub (local.get $count) (i32.const 1)))
        (then
          (local.set $width (i64.load8_u offset=6 (local.get $literalState)))
          (local.set $literalState
            (i32.add
              (i32.load16_u offset=4 (local.get $literalState))
              (i32.shl
                (i32.wrap_i64 (i64.shr_u (i64.shr_u (local.get $bits) (i64.const 1)) (i64.xor (local.get $width) (i64.const 63))))
                (i32.const 3))))
          (local.set $bits (i64.shl (local.get $bits) (local.get $width)))
          (local.set $cursor (i32.sub (local.get $cursor) (i32.wrap_i64 (local.get $width))))
          (local.set $width (i64.load8_u offset=6 (local.get $matchState)))
          (local.set $matchState
            (i32.add
              (i32.load16_u offset=4 (local.get $matchState))
              (i32.shl
                (i32.wrap_i64 (i64.shr_u (i64.shr_u (local.get $bits) (i64.const 1)) (i64.xor (local.get $width) (i64.const 63))))
                (i32.const 3))))
          (local.set $bits (i64.shl (local.get $bits) (local.get $width)))
          (local.set $cursor (i32.sub (local.get $cursor) (i32.wrap_i64 (local.get $width))))
          (local.set $width (i64.load8_u offset=6 (local.get $distanceState)))
          (local.set $distanceState
            (i32.add
              (i32.load16_u offset=4 (local.get $distanceState))
              (i32.shl
                (i32.wrap_i64 (i64.shr_u (i64.shr_u (local.get $bits) (i64.const 1)) (i64.xor (local.get $width) (i64.const 63))))
                (i32.const 3))))
          (local.set $bits (i64.shl (local.get $bits) (local.get $width)))
          (local.set $cursor (i32.sub (local.get $cursor) (i32.wrap_i64 (local.get $width))))))

      ;; The latest distance is in $distance, and the two before it are in memory.
      (if (i32.gt_u (local.get $code) (i32.const 3))
        (then
          (i32.store (i32.const 296) (i32.load (i32.const 292)))
          (i32.store (i32.const 292) (local.get $distance))
          (local.set $distance (i32.sub (local.get $code) (i32.const 3))))
        (else
          (if (local.tee $code (i32.sub (local.get $code) (i32.ne (local.get $literalLength) (i32.const 0))))
            (then
              (local.set $from
                (select
                  (i32.sub (local.get $distance) (i32.const 1))
                  (i32.load offset=288 (i32.shl (local.get $code) (i32.const 2)))
                  (i32.eq (local.get $code) (i32.const 3))))
              (i32.store (i32.const 296)
                (select (i32.load (i32.const 296)) (i32.load (i32.const 292)) (i32.eq (local.get $code) (i32.const 1))))
              (i32.store (i32.const 292) (local.get $distance))
              (local.set $distance (local.get $from))))))

      (local.set $from (local.get $literal))
      (br_if $damaged
        (i32.gt_u (local.tee $literal (i32.add (local.get $literal) (local.get $literalLength))) (local.get $literalsEnd)))
      (local.set $stop (i32.add (local.get $out) (local.get $literalLength)))
      (br_if $damaged (i32.gt_u (i32.add (local.get $stop) (local.get $matchLength)) (local.get $end)))
      (loop $literals
        (v128.store (local.get $out) (v128.load (local.get $from)))
        (local.set $from (i32.add (local.get $from) (i32.const 16)))
        (br_if $literals (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 16))) (local.get $stop))))
      (local.set $out (local.get $stop))

      (local.set $stop (i32.add (local.get $out) (local.get $matchLength)))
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
      (br_if $sequence (local.get $count)))
    (br_if $damaged (i32.ne (local.get $cursor) (local.get $floor)))
    (i32.store (i32.const 288) (local.get $distance))
    (i32.store (i32.const 300) (local.get $literal))
    (return (local.get $out)))
  (i32.const -1))
