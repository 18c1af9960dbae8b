;; `packInts` and `packDoubles` of pack.ts, four values at a time. Each may handle up to three values past `count`, which
;; must therefore repeat one before them. `npm run build:wasm` turns this file into pack-cells.ts.
;;
;; Memory, by byte: values from 0, and cells from 32768.
(module
  (memory (export "memory") 1)

  (func (export "packInts") (param $count i32) (param $base i32) (param $size i32) (param $stride i32) (result i32)
    (local $at i32) (local $offsets v128) (local $fits v128) (local $all v128)
    (local $bases v128) (local $sizes v128) (local $strides v128)
    (local.set $bases (i32x4.splat (local.get $base)))
    (local.set $sizes (i32x4.splat (local.get $size)))
    (local.set $strides (i32x4.splat (local.get $stride)))
    (local.set $all (v128.const i64x2 -1 -1))
    (local.set $count (i32.shl (local.get $count) (i32.const 2)))
    (loop $next
      (local.set $offsets (i32x4.sub (v128.load (local.get $at)) (local.get $bases)))
      (local.set $fits (i32x4.lt_u (local.get $offsets) (local.get $sizes)))
      (local.set $all (v128.and (local.get $all) (local.get $fits)))
      (v128.store offset=32768
        (local.get $at)
        (i32x4.add
          (i32x4.mul (v128.load offset=32768 (local.get $at)) (local.get $strides))
          (v128.and (i32x4.add (local.get $offsets) (v128.const i32x4 2 2 2 2)) (local.get $fits))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $count))))
    (i32x4.all_true (local.get $all)))

  (func (export "packDoubles")
    (param $count i32) (param $power f64) (param $base f64) (param $step f64) (param $size i32) (param $stride i32)
    (result i32)
    (local $at i32) (local $first v128) (local $second v128) (local $firstOffsets v128) (local $secondOffsets v128)
    (local $offsets v128) (local $fits v128) (local $all v128) (local $magic v128)
    (local $powers v128) (local $bases v128) (local $steps v128) (local $inverses v128) (local $sizes v128) (local $strides v128)
    (local.set $powers (f64x2.splat (local.get $power)))
    (local.set $bases (f64x2.splat (local.get $base)))
    (local.set $steps (f64x2.splat (local.get $step)))
    (local.set $inverses (f64x2.splat (f64.div (f64.const 1) (local.get $step))))
    (local.set $sizes (i32x4.splat (local.get $size)))
    (local.set $strides (i32x4.splat (local.get $stride)))
    ;; Adding it rounds a double to a whole number, which is then the low word.
    (local.set $magic (f64x2.splat (f64.const 6755399441055744)))
    (local.set $all (v128.const i64x2 -1 -1))
    (local.set $count (i32.shl (local.get $count) (i32.const 2)))
    (loop $next
      (local.set $first (v128.load (i32.shl (local.get $at) (i32.const 1))))
      (local.set $second (v128.load offset=16 (i32.shl (local.get $at) (i32.const 1))))
      (local.set $offsets
        (i8x16.shuffle 0 1 2 3 8 9 10 11 16 17 18 19 24 25 26 27
          (f64x2.add
            (f64x2.mul (f64x2.sub (f64x2.mul (local.get $first) (local.get $powers)) (local.get $bases)) (local.get $inverses))
            (local.get $magic))
          (f64x2.add
            (f64x2.mul (f64x2.sub (f64x2.mul (local.get $second) (local.get $powers)) (local.get $bases)) (local.get $inverses))
            (local.get $magic))))
      (local.set $firstOffsets (f64x2.convert_low_i32x4_s (local.get $offsets)))
      (local.set $secondOffsets
        (f64x2.convert_low_i32x4_s
          (i8x16.shuffle 8 9 10 11 12 13 14 15 8 9 10 11 12 13 14 15 (local.get $offsets) (local.get $offsets))))
      (local.set $fits
        (v128.and
          (i32x4.lt_u (local.get $offsets) (local.get $sizes))
          (i8x16.shuffle 0 1 2 3 8 9 10 11 16 17 18 19 24 25 26 27
            (f64x2.eq
              (local.get $first)
              (f64x2.div (f64x2.add (local.get $bases) (f64x2.mul (local.get $firstOffsets) (local.get $steps))) (local.get $powers)))
            (f64x2.eq
              (local.get $second)
              (f64x2.div (f64x2.add (local.get $bases) (f64x2.mul (local.get $secondOffsets) (local.get $steps))) (local.get $powers))))))
      (local.set $all (v128.and (local.get $all) (local.get $fits)))
      (v128.store offset=32768
        (local.get $at)
        (i32x4.add
          (i32x4.mul (v128.load offset=32768 (local.get $at)) (local.get $strides))
          (v128.and (i32x4.add (local.get $offsets) (v128.const i32x4 2 2 2 2)) (local.get $fits))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $count))))
    (i32x4.all_true (local.get $all))))
