;; Passes over ASCII, or valid UTF-8, many bytes at a time. What it stops at is left to utf8.ts, which says exactly where
;; the fault is. `npm run build:wasm` turns this into utf8-check.ts.
;;
;; Memory, by byte. utf8.ts has the same map.
;;   0  the bytes that the checks compare with
;;  64  the input, of up to 16 KiB, in whole steps of 64 bytes and after three zeros
(module
  (memory (export "memory") 1)

  ;; V8 builds a vector literal anew at each use, so these are loaded.
  (data (i32.const 0) "\c0\e0\f0\f4\ed\a0\90\c2")

  ;; Gives the length of the first steps that are all ASCII.
  (func (export "ascii") (param $length i32) (result i32)
    (local $at i32)
    (block $done
      (loop $step
        (br_if $done
          (i8x16.bitmask
            (v128.or
              (v128.or (v128.load offset=64 (local.get $at)) (v128.load offset=80 (local.get $at)))
              (v128.or (v128.load offset=96 (local.get $at)) (v128.load offset=112 (local.get $at))))))
        (br_if $step (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $length)))))
    (local.get $at))

  ;; Gives the length of the first steps in which each byte suits the three before it. They may end inside a character.
  (func (export "utf8") (param $length i32) (result i32)
    (local $at i32) (local $bytes v128) (local $before v128) (local $isUnderA0 v128) (local $isUnder90 v128) (local $faults v128)
    (local $c0 v128) (local $e0 v128) (local $f0 v128) (local $f4 v128)
    (local $ed v128) (local $a0 v128) (local $90 v128) (local $c2 v128)
    (local.set $c0 (v128.load8_splat (i32.const 0)))
    (local.set $e0 (v128.load8_splat (i32.const 1)))
    (local.set $f0 (v128.load8_splat (i32.const 2)))
    (local.set $f4 (v128.load8_splat (i32.const 3)))
    (local.set $ed (v128.load8_splat (i32.const 4)))
    (local.set $a0 (v128.load8_splat (i32.const 5)))
    (local.set $90 (v128.load8_splat (i32.const 6)))
    (local.set $c2 (v128.load8_splat (i32.const 7)))
    (block $done
      (loop $step
        (local.set $bytes (v128.load offset=64 (local.get $at)))
        (local.set $before (v128.load offset=63 (local.get $at)))
        ;; Continuation bytes, which as signed numbers are those under C0, stand just where a lead asks for them.
        (local.set $faults
          (v128.xor
            (i8x16.lt_s (local.get $bytes) (local.get $c0))
            (v128.or
              (i8x16.ge_u (local.get $before) (local.get $c0))
              (v128.or
                (i8x16.ge_u (v128.load offset=62 (local.get $at)) (local.get $e0))
                (i8x16.ge_u (v128.load offset=61 (local.get $at)) (local.get $f0))))))
        ;; C0, C1 and what is over F4 lead nothing.
        (local.set $faults
          (v128.or
            (local.get $faults)
            (v128.or
              (v128.andnot (i8x16.lt_s (local.get $bytes) (local.get $c2)) (i8x16.lt_s (local.get $bytes) (local.get $c0)))
              (i8x16.sub_sat_u (local.get $bytes) (local.get $f4)))))
        ;; The second byte shows overlong forms after E0 and F0, surrogates after ED, and what is too high after F4.
        (local.set $isUnderA0 (i8x16.lt_s (local.get $bytes) (local.get $a0)))
        (local.set $isUnder90 (i8x16.lt_s (local.get $bytes) (local.get $90)))
        (local.set $faults
          (v128.or
            (local.get $faults)
            (v128.or
              (v128.or
                (v128.and (i8x16.eq (local.get $before) (local.get $e0)) (local.get $isUnderA0))
                (v128.and (i8x16.eq (local.get $before) (local.get $f0)) (local.get $isUnder90)))
              (v128.or
                (v128.andnot (i8x16.eq (local.get $before) (local.get $ed)) (local.get $isUnderA0))
                (v128.andnot (i8x16.eq (local.get $before) (local.get $f4)) (local.get $isUnder90))))))
        (br_if $done (v128.any_true (local.get $faults)))
        (br_if $step (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $length)))))
    (local.get $at)))
