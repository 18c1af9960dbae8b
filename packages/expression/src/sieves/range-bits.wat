;; Each function takes `count` values from byte 0, and gives a bit for each from byte 131072.
;; It may write up to 15 bits more. `npm run build:wasm` turns this file into range-bits.ts.
(module
  (memory (export "memory") 3)

  ;; Sets the bits of the doubles from `low` to `high`.
  (func (export "doubles") (param $count i32) (param $low f64) (param $high f64)
    (local $i i32) (local $at i32) (local $lows v128) (local $highs v128) (local $v v128)
    (local.set $lows (f64x2.splat (local.get $low)))
    (local.set $highs (f64x2.splat (local.get $high)))
    (loop $next
      (local.set $at (i32.shl (local.get $i) (i32.const 3)))
      (i32.store8 offset=131072
        (i32.shr_u (local.get $i) (i32.const 3))
        ;; A verdict fills its 64 bits, so narrowing twice leaves 16 bits for each of the eight.
        (i16x8.bitmask
          (i16x8.narrow_i32x4_s
            (i16x8.narrow_i32x4_s
              (v128.and
                (f64x2.le (local.get $lows) (local.tee $v (v128.load (local.get $at))))
                (f64x2.le (local.get $v) (local.get $highs)))
              (v128.and
                (f64x2.le (local.get $lows) (local.tee $v (v128.load offset=16 (local.get $at))))
                (f64x2.le (local.get $v) (local.get $highs))))
            (i16x8.narrow_i32x4_s
              (v128.and
                (f64x2.le (local.get $lows) (local.tee $v (v128.load offset=32 (local.get $at))))
                (f64x2.le (local.get $v) (local.get $highs)))
              (v128.and
                (f64x2.le (local.get $lows) (local.tee $v (v128.load offset=48 (local.get $at))))
                (f64x2.le (local.get $v) (local.get $highs)))))))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 8))) (local.get $count)))))

  ;; Sets the bits of the 32-bit integers from `low` to `high`. With `low` taken away, one unsigned comparison does it.
  (func (export "ints") (param $count i32) (param $low i32) (param $high i32)
    (local $i i32) (local $at i32) (local $lows v128) (local $spans v128)
    (local.set $lows (i32x4.splat (local.get $low)))
    (local.set $spans (i32x4.splat (i32.sub (local.get $high) (local.get $low))))
    (loop $next
      (local.set $at (i32.shl (local.get $i) (i32.const 2)))
      (i32.store8 offset=131072
        (i32.shr_u (local.get $i) (i32.const 3))
        (i16x8.bitmask
          (i16x8.narrow_i32x4_s
            (i32x4.le_u (i32x4.sub (v128.load (local.get $at)) (local.get $lows)) (local.get $spans))
            (i32x4.le_u (i32x4.sub (v128.load offset=16 (local.get $at)) (local.get $lows)) (local.get $spans)))))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 8))) (local.get $count)))))

  ;; Sets the bits of the 64-bit integers from `low` to `high`. It finds the others, since processors have only "greater".
  (func (export "longs") (param $count i32) (param $low i64) (param $high i64)
    (local $i i32) (local $at i32) (local $lows v128) (local $highs v128) (local $v v128)
    (local.set $lows (i64x2.splat (local.get $low)))
    (local.set $highs (i64x2.splat (local.get $high)))
    (loop $next
      (local.set $at (i32.shl (local.get $i) (i32.const 3)))
      (i32.store8 offset=131072
        (i32.shr_u (local.get $i) (i32.const 3))
        (i32.xor
          (i32.const 255)
          (i16x8.bitmask
            (i16x8.narrow_i32x4_s
              (i16x8.narrow_i32x4_s
                (v128.or
                  (i64x2.gt_s (local.get $lows) (local.tee $v (v128.load (local.get $at))))
                  (i64x2.gt_s (local.get $v) (local.get $highs)))
                (v128.or
                  (i64x2.gt_s (local.get $lows) (local.tee $v (v128.load offset=16 (local.get $at))))
                  (i64x2.gt_s (local.get $v) (local.get $highs))))
              (i16x8.narrow_i32x4_s
                (v128.or
                  (i64x2.gt_s (local.get $lows) (local.tee $v (v128.load offset=32 (local.get $at))))
                  (i64x2.gt_s (local.get $v) (local.get $highs)))
                (v128.or
                  (i64x2.gt_s (local.get $lows) (local.tee $v (v128.load offset=48 (local.get $at))))
                  (i64x2.gt_s (local.get $v) (local.get $highs))))))))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 8))) (local.get $count)))))

  ;; Clears the bits of the bytes that are not 0.
  (func (export "clearNulls") (param $count i32)
    (local $i i32) (local $at i32)
    (loop $next
      (local.set $at (i32.shr_u (local.get $i) (i32.const 3)))
      (i32.store16 offset=131072
        (local.get $at)
        (i32.and
          (i32.load16_u offset=131072 (local.get $at))
          (i8x16.bitmask (i8x16.eq (v128.load (local.get $i)) (v128.const i64x2 0 0)))))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 16))) (local.get $count))))))
