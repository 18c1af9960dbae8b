;; Kernels as in float-kernels.ts. The first two add rows from the first on, and give the first that needs more care.
;; `npm run build:wasm` turns this file into exact-sums.ts.
;;
;; Memory, by byte: values from 0, slots from 32768, nulls from 49152, the parts of a sum from 53248, and from
;; 65536 room for cells of 32 bytes.
(module
  (memory (export "memory") 65)

  (func (export "addToMany") (param $size i32) (param $sign f64) (param $cells i32) (result i32)
    (local $i i32) (local $at i32) (local $value f64) (local $part f64) (local $error f64)
    (local $oldHigh f64) (local $oldLow f64) (local $high f64) (local $low f64)
    (block $stop
      (loop $next
        (if (i32.eqz (i32.load8_u offset=49152 (local.get $i)))
          (then
            (local.set $at (i32.shl (i32.load offset=32768 (i32.shl (local.get $i) (i32.const 2))) (i32.const 5)))
            (local.set $at (i32.add (local.get $at) (local.get $cells)))
            (local.set $value (f64.mul (local.get $sign) (f64.load (i32.shl (local.get $i) (i32.const 3)))))
            (local.set $oldHigh (f64.load (local.get $at)))
            (local.set $oldLow (f64.load offset=8 (local.get $at)))
            (local.set $high (f64.add (local.get $oldHigh) (local.get $value)))
            (local.set $part (f64.sub (local.get $high) (local.get $oldHigh)))
            (local.set $error
              (f64.add
                (f64.sub (local.get $oldHigh) (f64.sub (local.get $high) (local.get $part)))
                (f64.sub (local.get $value) (local.get $part))))
            (local.set $low (f64.add (local.get $oldLow) (local.get $error)))
            (br_if $stop (f64.ne (f64.sub (local.get $low) (local.get $oldLow)) (local.get $error)))
            (br_if $stop (f64.ne (f64.sub (local.get $low) (local.get $error)) (local.get $oldLow)))
            (f64.store offset=24 (local.get $at) (f64.add (f64.load offset=24 (local.get $at)) (local.get $sign)))
            (f64.store (local.get $at) (local.get $high))
            (f64.store offset=8 (local.get $at) (local.get $low))))
        (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $size)))))
    (local.get $i))

  (func (export "addWholesToMany") (param $size i32) (param $sign f64) (param $cells i32) (result i32)
    (local $i i32) (local $at i32) (local $high f64)
    (block $stop
      (loop $next
        (if (i32.eqz (i32.load8_u offset=49152 (local.get $i)))
          (then
            (local.set $at (i32.shl (i32.load offset=32768 (i32.shl (local.get $i) (i32.const 2))) (i32.const 5)))
            (local.set $at (i32.add (local.get $at) (local.get $cells)))
            (local.set $high
              (f64.add
                (f64.load (local.get $at))
                (f64.mul (local.get $sign) (f64.load (i32.shl (local.get $i) (i32.const 3))))))
            (br_if $stop (f64.gt (f64.abs (local.get $high)) (f64.const 9e15)))
            (f64.store offset=24 (local.get $at) (f64.add (f64.load offset=24 (local.get $at)) (local.get $sign)))
            (f64.store (local.get $at) (local.get $high))))
        (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $size)))))
    (local.get $i))

  ;; Sums an even number of values that are all present, as two sums side by side. It leaves both high doubles and then
  ;; both low ones at 53248, and gives 1 if nothing was rounded away.
  (func (export "sumPairs") (param $size i32) (result i32)
    (local $at i32) (local $value v128) (local $part v128) (local $error v128) (local $inexact v128)
    (local $oldHigh v128) (local $oldLow v128) (local $high v128) (local $low v128)
    (local.set $size (i32.shl (local.get $size) (i32.const 3)))
    (loop $next
      (local.set $value (v128.load (local.get $at)))
      (local.set $high (f64x2.add (local.tee $oldHigh (local.get $high)) (local.get $value)))
      (local.set $part (f64x2.sub (local.get $high) (local.get $oldHigh)))
      (local.set $error
        (f64x2.add
          (f64x2.sub (local.get $oldHigh) (f64x2.sub (local.get $high) (local.get $part)))
          (f64x2.sub (local.get $value) (local.get $part))))
      (local.set $low (f64x2.add (local.tee $oldLow (local.get $low)) (local.get $error)))
      (local.set $inexact
        (v128.or
          (local.get $inexact)
          (v128.or
            (f64x2.ne (f64x2.sub (local.get $low) (local.get $oldLow)) (local.get $error))
            (f64x2.ne (f64x2.sub (local.get $low) (local.get $error)) (local.get $oldLow)))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $size))))
    (v128.store (i32.const 53248) (local.get $high))
    (v128.store (i32.const 53264) (local.get $low))
    (i32.eqz (v128.any_true (local.get $inexact)))))
