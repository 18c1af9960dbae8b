;; The work of rings.ts and trailing-sums.ts, to the bit, except that a key gets its ring at its first row.
;; `npm run build:wasm` turns this file into ring-sums.ts.
;;
;; Memory, by byte:
;;   For each of 4096 rows: keys from 0, places from 16384, counts from 32768, nulls from 49152, values from 65536, and
;;     a sum and its error for the current block from 98304 and for the previous one from 163840.
;;   For each of 8192 keys: cells from 262144 and marks from 393216.
;;   For each of 262144 entries: whether its row is null from 524288, and the entry itself from 786432.
(module
  (memory (export "memory") 76)

  ;; Takes how many entries are used, and gives how many are afterwards.
  (func (export "place") (param $size i32) (param $length i32) (param $used i32) (result i32)
    (local $i i32) (local $at i32) (local $place i32) (local $last i32) (local $isLast i32) (local $rows i32)
    (local.set $size (i32.shl (local.get $size) (i32.const 2)))
    (loop $next
      (local.set $at (i32.shl (i32.load (local.get $i)) (i32.const 4)))
      (local.set $place (i32.load offset=393216 (local.get $at)))
      (if (i32.eqz (local.tee $last (i32.load offset=393220 (local.get $at))))
        (then
          (local.set $used (i32.add (local.tee $place (local.get $used)) (local.get $length)))
          (i32.store offset=393220 (local.get $at) (local.tee $last (i32.sub (local.get $used) (i32.const 1))))))
      (local.set $isLast (i32.sub (i32.const 0) (i32.eq (local.get $place) (local.get $last))))
      (i32.store offset=16384 (local.get $i) (i32.xor (local.get $place) (local.get $isLast)))
      (i32.store offset=393216 (local.get $at)
        (i32.sub (i32.add (local.get $place) (i32.const 1)) (i32.and (local.get $length) (local.get $isLast))))
      (local.set $rows (i32.load offset=393224 (local.get $at)))
      (local.set $rows (i32.add (local.get $rows) (i32.lt_u (local.get $rows) (local.get $length))))
      (i32.store offset=393224 (local.get $at) (local.get $rows))
      (i32.store offset=32768 (local.get $i) (local.get $rows))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 4))) (local.get $size))))
    (local.get $used))

  ;; Also makes the value of a null row 0. Then the nulls are those of the results, and it gives 1 if there are any.
  (func (export "discountNulls") (param $size i32) (result i32)
    (local $i i32) (local $word i32) (local $at i32) (local $place i32) (local $isNull i32) (local $count i32)
    (local $anyEmpty i32)
    (loop $next
      (local.set $at (i32.shl (i32.load (local.tee $word (i32.shl (local.get $i) (i32.const 2)))) (i32.const 4)))
      (local.set $place (i32.load offset=16384 (local.get $word)))
      (local.set $place (i32.xor (local.get $place) (i32.shr_s (local.get $place) (i32.const 31))))
      (local.set $isNull (i32.load8_u offset=49152 (local.get $i)))
      (local.set $count
        (i32.add
          (i32.load offset=393228 (local.get $at))
          (i32.sub (local.get $isNull) (i32.load8_u offset=524288 (local.get $place)))))
      (i32.store offset=393228 (local.get $at) (local.get $count))
      (i32.store8 offset=524288 (local.get $place) (local.get $isNull))
      (local.set $count (i32.sub (i32.load offset=32768 (local.get $word)) (local.get $count)))
      (i32.store offset=32768 (local.get $word) (local.get $count))
      (i32.store8 offset=49152 (local.get $i) (i32.eqz (local.get $count)))
      (local.set $anyEmpty (i32.or (local.get $anyEmpty) (i32.eqz (local.get $count))))
      (i64.store offset=65536 (local.tee $at (i32.shl (local.get $i) (i32.const 3)))
        (i64.and
          (i64.load offset=65536 (local.get $at))
          (i64.extend_i32_s (i32.sub (local.get $isNull) (i32.const 1)))))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $size))))
    (local.get $anyEmpty))

  ;; Adds each row to its block, and notes the two sums that make up its window.
  (func (export "slide") (param $size i32) (param $length i32)
    (local $i i32) (local $row i32) (local $at i32) (local $marked i32) (local $place i32) (local $stop i32)
    (local $value f64) (local $old f64) (local $sum f64) (local $part f64) (local $error f64)
    (local.set $size (i32.shl (local.get $size) (i32.const 2)))
    (loop $next
      (local.set $row (i32.shl (local.get $i) (i32.const 2)))
      (local.set $at (i32.shl (i32.load (local.get $i)) (i32.const 4)))
      (local.set $marked (i32.load offset=16384 (local.get $i)))
      (local.set $place
        (i32.shl (i32.xor (local.get $marked) (i32.shr_s (local.get $marked) (i32.const 31))) (i32.const 4)))
      (local.set $value (f64.load offset=65536 (i32.shl (local.get $i) (i32.const 1))))
      (local.set $sum (f64.add (local.tee $old (f64.load offset=262144 (local.get $at))) (local.get $value)))
      (local.set $part (f64.sub (local.get $sum) (local.get $old)))
      (local.set $error
        (f64.add
          (f64.load offset=262152 (local.get $at))
          (f64.add
            (f64.sub (local.get $old) (f64.sub (local.get $sum) (local.get $part)))
            (f64.sub (local.get $value) (local.get $part)))))
      (v128.store offset=163840 (local.get $row) (v128.load offset=786432 (local.get $place)))
      (f64.store offset=786432 (local.get $place) (local.get $value))
      (f64.store offset=98304 (local.get $row) (local.get $sum))
      (f64.store offset=98312 (local.get $row) (local.get $error))
      (f64.store offset=262144 (local.get $at) (local.get $sum))
      (f64.store offset=262152 (local.get $at) (local.get $error))
      (if (i32.lt_s (local.get $marked) (i32.const 0))
        (then
          (v128.store offset=262144 (local.get $at) (v128.const i64x2 0 0))
          (local.set $stop (i32.sub (local.get $place) (i32.shl (local.get $length) (i32.const 4))))
          (local.set $sum (local.tee $error (f64.const 0)))
          (loop $earlier
            (local.set $value (f64.load offset=786432 (local.get $place)))
            (f64.store offset=786432 (local.get $place) (local.get $sum))
            (f64.store offset=786440 (local.get $place) (local.get $error))
            (local.set $sum (f64.add (local.get $value) (local.tee $old (local.get $sum))))
            (local.set $part (f64.sub (local.get $sum) (local.get $value)))
            (local.set $error
              (f64.add
                (local.get $error)
                (f64.add
                  (f64.sub (local.get $value) (f64.sub (local.get $sum) (local.get $part)))
                  (f64.sub (local.get $old) (local.get $part)))))
            (br_if $earlier (i32.ne (local.tee $place (i32.sub (local.get $place) (i32.const 16))) (local.get $stop))))))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 4))) (local.get $size)))))

  ;; Joins the two sums of each row, two rows at a time. The results take the place of the values.
  (func (export "finish") (param $size i32) (param $isMean i32)
    (local $i i32) (local $row i32) (local $a v128) (local $b v128) (local $older v128) (local $sum v128)
    (local $total v128) (local $part v128) (local $error v128)
    (local.set $size (i32.shl (local.get $size) (i32.const 2)))
    (loop $next
      (local.set $a (v128.load offset=163840 (local.tee $row (i32.shl (local.get $i) (i32.const 2)))))
      (local.set $b (v128.load offset=163856 (local.get $row)))
      (local.set $older (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $a) (local.get $b)))
      (local.set $error (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $a) (local.get $b)))
      (local.set $a (v128.load offset=98304 (local.get $row)))
      (local.set $b (v128.load offset=98320 (local.get $row)))
      (local.set $sum (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $a) (local.get $b)))
      (local.set $total (f64x2.add (local.get $older) (local.get $sum)))
      (local.set $part (f64x2.sub (local.get $total) (local.get $older)))
      (local.set $error
        (f64x2.add
          (f64x2.add
            (local.get $error)
            (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $a) (local.get $b)))
          (f64x2.add
            (f64x2.sub (local.get $older) (f64x2.sub (local.get $total) (local.get $part)))
            (f64x2.sub (local.get $sum) (local.get $part)))))
      ;; The error of a sum that is not finite is NaN, and means nothing.
      (local.set $total
        (f64x2.add (local.get $total) (v128.and (local.get $error) (f64x2.eq (local.get $error) (local.get $error)))))
      (if (local.get $isMean)
        (then
          (local.set $total
            (f64x2.div (local.get $total) (f64x2.convert_low_i32x4_s (v128.load64_zero offset=32768 (local.get $i)))))))
      (v128.store offset=65536 (i32.shl (local.get $i) (i32.const 1)) (local.get $total))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 8))) (local.get $size))))))
