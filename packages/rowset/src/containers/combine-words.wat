;; Combines the bitmap at byte 0 with the one at byte 8192, in place, and returns how many bits are set.
;; word-kernel.ts explains the masks. `npm run build:wasm` turns this file into combine-words.ts.
(module
  (memory (export "memory") 1)
  (func (export "combine") (param $keepLeft i32) (param $keepRight i32) (param $common i32) (result i32)
    (local $at i32) (local $word v128) (local $counts v128)
    (loop $next
      (local.set $word (v128.load (local.get $at)))
      (local.set $word
        (v128.xor
          (v128.and (local.get $word) (i32x4.splat (local.get $keepLeft)))
          (v128.and
            (v128.load offset=8192 (local.get $at))
            (v128.xor
              (v128.and (local.get $word) (i32x4.splat (local.get $common)))
              (i32x4.splat (local.get $keepRight))))))
      (v128.store (local.get $at) (local.get $word))
      ;; Each of the eight counts reaches 8,192 at most.
      (local.set $counts
        (i16x8.add (local.get $counts) (i16x8.extadd_pairwise_i8x16_u (i8x16.popcnt (local.get $word)))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.const 8192))))
    (local.set $counts (i32x4.extadd_pairwise_i16x8_u (local.get $counts)))
    (i32.add
      (i32.add (i32x4.extract_lane 0 (local.get $counts)) (i32x4.extract_lane 1 (local.get $counts)))
      (i32.add (i32x4.extract_lane 2 (local.get $counts)) (i32x4.extract_lane 3 (local.get $counts))))))
