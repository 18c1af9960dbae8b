;; `runningSum` of float-sums.ts, to the bit, for keys that stay in their cells.
;; `npm run build:wasm` turns this file into running-sums.ts.
;;
;; Memory, by byte: values from 0, slots from 32768, nulls from 49152, and cells of 24 bytes from 65536.
(module
  (memory (export "memory") 4)

  ;; The results and their nulls take the place of the values and theirs. It gives 1 if any result is null.
  (func (export "accumulate") (param $size i32) (param $hasNulls i32) (result i32)
    (local $i i32) (local $row i32) (local $at i32) (local $present i32) (local $isEmpty i32) (local $anyEmpty i32)
    (local $value f64) (local $old f64) (local $sum f64) (local $part f64) (local $error f64) (local $count f64)
    (loop $next
      (local.set $row (i32.shl (local.get $i) (i32.const 3)))
      (local.set $at (i32.mul (i32.load offset=32768 (i32.shl (local.get $i) (i32.const 2))) (i32.const 24)))
      (local.set $count (f64.load offset=65552 (local.get $at)))
      (if (local.get $hasNulls)
        (then
          (local.set $present (i32.eqz (i32.load8_u offset=49152 (local.get $i))))
          (local.set $value
            (f64.reinterpret_i64
              (i64.and (i64.load (local.get $row)) (i64.extend_i32_s (i32.sub (i32.const 0) (local.get $present))))))
          (local.set $count (f64.add (local.get $count) (f64.convert_i32_s (local.get $present))))
          (i32.store8 offset=49152 (local.get $i) (local.tee $isEmpty (f64.eq (local.get $count) (f64.const 0))))
          (local.set $anyEmpty (i32.or (local.get $anyEmpty) (local.get $isEmpty))))
        (else
          (local.set $value (f64.load (local.get $row)))
          (local.set $count (f64.add (local.get $count) (f64.const 1)))))
      (local.set $sum (f64.add (local.tee $old (f64.load offset=65536 (local.get $at))) (local.get $value)))
      (local.set $part (f64.sub (local.get $sum) (local.get $old)))
      (local.set $error
        (f64.add
          (f64.load offset=65544 (local.get $at))
          (f64.add
            (f64.sub (local.get $old) (f64.sub (local.get $sum) (local.get $part)))
            (f64.sub (local.get $value) (local.get $part)))))
      (f64.store offset=65536 (local.get $at) (local.get $sum))
      (f64.store offset=65544 (local.get $at) (local.get $error))
      (f64.store offset=65552 (local.get $at) (local.get $count))
      (f64.store (local.get $row)
        (if (result f64) (f64.eq (local.get $error) (local.get $error))
          (then (f64.add (local.get $sum) (local.get $error)))
          (else (local.get $sum))))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $size))))
    (local.get $anyEmpty)))
