;; Exact arithmetic on decimal words, int64 and doubles, two values at a time. `npm run build:wasm` turns this file into
;; word-kernels.ts.
;;
;; Memory, by byte: the first operands from 0, the second from 131072. Results replace the first operands. Each function
;; takes the end of those in bytes, and gives 1 if every result is exact. Adding 2⁵² + 2⁵¹ to a double rounds it to a whole
;; number, which then stands in the low bits of the sum.
(module
  (memory (export "memory") 4)

  (func (export "toUnits") (param $end i32) (param $power f64) (result i32)
    (local $at i32) (local $shift v128) (local $units v128) (local $fits v128)
    (local.set $shift (v128.const f64x2 0x1.8p52 0x1.8p52))
    (local.set $fits (v128.const i64x2 -1 -1))
    (loop $next
      (local.set $units (f64x2.mul (v128.load (local.get $at)) (f64x2.splat (local.get $power))))
      (local.set $units (f64x2.sub (f64x2.add (local.get $units) (local.get $shift)) (local.get $shift)))
      (local.set $fits
        (v128.and (local.get $fits) (f64x2.lt (f64x2.abs (local.get $units)) (f64x2.splat (f64.const 1e15)))))
      (v128.store (local.get $at) (local.get $units))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i64x2.all_true (local.get $fits)))

  ;; A negative $power subtracts.
  (func (export "addDecimals") (param $end i32) (param $power f64) (result i32)
    (local $at i32) (local $shift v128) (local $powers v128) (local $signs v128) (local $limit v128)
    (local $a v128) (local $b v128) (local $units v128) (local $fits v128)
    (local.set $shift (v128.const f64x2 0x1.8p52 0x1.8p52))
    (local.set $limit (v128.const f64x2 999999999999999 999999999999999))
    (local.set $powers (f64x2.splat (f64.abs (local.get $power))))
    (local.set $signs (f64x2.splat (f64.copysign (f64.const 1) (local.get $power))))
    (local.set $fits (v128.const i64x2 -1 -1))
    (loop $next
      (local.set $a (v128.load (local.get $at)))
      (local.set $b (f64x2.mul (v128.load offset=131072 (local.get $at)) (local.get $signs)))
      (local.set $units
        (f64x2.mul (f64x2.add (f64x2.abs (local.get $a)) (f64x2.abs (local.get $b))) (local.get $powers)))
      (local.set $fits (v128.and (local.get $fits) (f64x2.lt (local.get $units) (local.get $limit))))
      (local.set $units (f64x2.mul (f64x2.add (local.get $a) (local.get $b)) (local.get $powers)))
      (local.set $units (f64x2.sub (f64x2.add (local.get $units) (local.get $shift)) (local.get $shift)))
      (v128.store (local.get $at) (f64x2.div (local.get $units) (local.get $powers)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i64x2.all_true (local.get $fits)))

  (func (export "multiplyDecimals") (param $end i32) (param $power f64) (result i32)
    (local $at i32) (local $shift v128) (local $powers v128) (local $limit v128) (local $units v128) (local $fits v128)
    (local.set $shift (v128.const f64x2 0x1.8p52 0x1.8p52))
    (local.set $limit (v128.const f64x2 1e15 1e15))
    (local.set $powers (f64x2.splat (local.get $power)))
    (local.set $fits (v128.const i64x2 -1 -1))
    (loop $next
      (local.set $units
        (f64x2.mul (f64x2.mul (v128.load (local.get $at)) (v128.load offset=131072 (local.get $at))) (local.get $powers)))
      (local.set $units (f64x2.sub (f64x2.add (local.get $units) (local.get $shift)) (local.get $shift)))
      (local.set $fits (v128.and (local.get $fits) (f64x2.lt (f64x2.abs (local.get $units)) (local.get $limit))))
      (v128.store (local.get $at) (f64x2.div (local.get $units) (local.get $powers)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i64x2.all_true (local.get $fits)))

  ;; Only for magnitudes below 10¹⁵.
  (func (export "int64ToDoubles") (param $end i32) (result i32)
    (local $at i32) (local $shift v128) (local $limit v128) (local $long v128) (local $value v128)
    (local $fits v128) (local $excess v128)
    (local.set $shift (v128.const f64x2 0x1.8p52 0x1.8p52))
    (local.set $limit (v128.const f64x2 1e15 1e15))
    (local.set $fits (v128.const i64x2 -1 -1))
    (loop $next
      (local.set $long (i64x2.add (v128.load (local.get $at)) (local.get $shift)))
      ;; A value that is too large changes the exponent.
      (local.set $excess
        (v128.or (local.get $excess) (i64x2.shr_u (v128.xor (local.get $long) (local.get $shift)) (i32.const 52))))
      (local.set $value (f64x2.sub (local.get $long) (local.get $shift)))
      (local.set $fits (v128.and (local.get $fits) (f64x2.lt (f64x2.abs (local.get $value)) (local.get $limit))))
      (v128.store (local.get $at) (local.get $value))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i32.and (i64x2.all_true (local.get $fits)) (i32.eqz (v128.any_true (local.get $excess)))))

  ;; Only for whole numbers below 2⁵¹.
  (func (export "doublesToInt64") (param $end i32) (result i32)
    (local $at i32) (local $shift v128) (local $limit v128) (local $value v128) (local $shifted v128) (local $fits v128)
    (local.set $shift (v128.const f64x2 0x1.8p52 0x1.8p52))
    (local.set $limit (v128.const f64x2 0x1p51 0x1p51))
    (local.set $fits (v128.const i64x2 -1 -1))
    (loop $next
      (local.set $shifted (f64x2.add (local.tee $value (v128.load (local.get $at))) (local.get $shift)))
      (local.set $fits
        (v128.and
          (local.get $fits)
          (v128.and
            (f64x2.lt (f64x2.abs (local.get $value)) (local.get $limit))
            (f64x2.eq (f64x2.sub (local.get $shifted) (local.get $shift)) (local.get $value)))))
      (v128.store (local.get $at) (i64x2.sub (local.get $shifted) (local.get $shift)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i64x2.all_true (local.get $fits)))

  ;; A $flip of −1 subtracts, since a − b is a + ~b + 1. A sum has overflowed if its sign differs from that of both terms.
  (func (export "addInt64") (param $end i32) (param $flip i32) (result i32)
    (local $at i32) (local $flips v128) (local $a v128) (local $b v128) (local $sum v128) (local $signs v128)
    (local.set $flips (i32x4.splat (local.get $flip)))
    (loop $next
      (local.set $a (v128.load (local.get $at)))
      (local.set $b (v128.xor (v128.load offset=131072 (local.get $at)) (local.get $flips)))
      (local.set $sum (i64x2.sub (i64x2.add (local.get $a) (local.get $b)) (local.get $flips)))
      (local.set $signs
        (v128.or
          (local.get $signs)
          (v128.and (v128.xor (local.get $a) (local.get $sum)) (v128.xor (local.get $b) (local.get $sum)))))
      (v128.store (local.get $at) (local.get $sum))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i32.eqz (i64x2.bitmask (local.get $signs))))

  (func (export "multiplyInt64") (param $end i32) (result i32)
    (local $at i32) (local $a i64) (local $b i64) (local $overflows i32)
    (loop $next
      (local.set $a (i64.load (local.get $at)))
      (local.set $b (i64.load offset=131072 (local.get $at)))
      (local.set $overflows
        (i32.or
          (local.get $overflows)
          (f64.gt
            (f64.abs (f64.mul (f64.convert_i64_s (local.get $a)) (f64.convert_i64_s (local.get $b))))
            (f64.const 9.2e18))))
      (i64.store (local.get $at) (i64.mul (local.get $a) (local.get $b)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))
    (i32.eqz (local.get $overflows)))

  ;; The products of whole numbers, which are exact below 2⁵³.
  (func (export "multiplyWholes") (param $end i32) (result i32)
    (local $at i32) (local $limit v128) (local $product v128) (local $fits v128)
    (local.set $limit (v128.const f64x2 0x1p53 0x1p53))
    (local.set $fits (v128.const i64x2 -1 -1))
    (loop $next
      (local.set $product (f64x2.mul (v128.load (local.get $at)) (v128.load offset=131072 (local.get $at))))
      (local.set $fits (v128.and (local.get $fits) (f64x2.lt (f64x2.abs (local.get $product)) (local.get $limit))))
      (v128.store (local.get $at) (local.get $product))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i64x2.all_true (local.get $fits)))

  ;; What rounding takes from each product. Each factor is split into two halves of 26 bits, whose products are exact if
  ;; both are far from overflow and underflow, or are zero.
  (func (export "productErrors") (param $end i32) (result i32)
    (local $at i32) (local $splitter v128) (local $least v128) (local $most v128) (local $zero v128) (local $fits v128)
    (local $a v128) (local $b v128) (local $aHigh v128) (local $bHigh v128) (local $aLow v128) (local $bLow v128)
    (local.set $splitter (v128.const f64x2 134217729 134217729))
    (local.set $least (v128.const f64x2 1e-120 1e-120))
    (local.set $most (v128.const f64x2 1e120 1e120))
    (local.set $fits (v128.const i64x2 -1 -1))
    (loop $next
      (local.set $aLow (f64x2.abs (local.tee $a (v128.load (local.get $at)))))
      (local.set $bLow (f64x2.abs (local.tee $b (v128.load offset=131072 (local.get $at)))))
      (local.set $fits
        (v128.and
          (v128.and
            (local.get $fits)
            (f64x2.lt (f64x2.add (local.get $aLow) (local.get $bLow)) (local.get $most)))
          (v128.and
            (v128.or (f64x2.gt (local.get $aLow) (local.get $least)) (f64x2.eq (local.get $a) (local.get $zero)))
            (v128.or (f64x2.gt (local.get $bLow) (local.get $least)) (f64x2.eq (local.get $b) (local.get $zero))))))
      (local.set $aHigh (f64x2.mul (local.get $a) (local.get $splitter)))
      (local.set $aHigh (f64x2.sub (local.get $aHigh) (f64x2.sub (local.get $aHigh) (local.get $a))))
      (local.set $bHigh (f64x2.mul (local.get $b) (local.get $splitter)))
      (local.set $bHigh (f64x2.sub (local.get $bHigh) (f64x2.sub (local.get $bHigh) (local.get $b))))
      (local.set $aLow (f64x2.sub (local.get $a) (local.get $aHigh)))
      (local.set $bLow (f64x2.sub (local.get $b) (local.get $bHigh)))
      (v128.store
        (local.get $at)
        (f64x2.sub
          (f64x2.mul (local.get $aLow) (local.get $bLow))
          (f64x2.sub
            (f64x2.sub
              (f64x2.sub (f64x2.mul (local.get $a) (local.get $b)) (f64x2.mul (local.get $aHigh) (local.get $bHigh)))
              (f64x2.mul (local.get $aLow) (local.get $bHigh)))
            (f64x2.mul (local.get $aHigh) (local.get $bLow)))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i64x2.all_true (local.get $fits)))

  ;; How many whole units each value has, plus $offset, modulo $period, plus $first.
  (func (export "countCycles")
    (param $end i32) (param $unit f64) (param $offset f64) (param $period f64) (param $first f64) (result i32)
    (local $at i32) (local $count v128) (local $periods v128)
    (local.set $periods (f64x2.splat (local.get $period)))
    (loop $next
      (local.set $count
        (f64x2.add
          (f64x2.floor (f64x2.div (v128.load (local.get $at)) (f64x2.splat (local.get $unit))))
          (f64x2.splat (local.get $offset))))
      (v128.store
        (local.get $at)
        (f64x2.add
          (f64x2.sub
            (local.get $count)
            (f64x2.mul (f64x2.floor (f64x2.div (local.get $count) (local.get $periods))) (local.get $periods)))
          (f64x2.splat (local.get $first))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i32.const 1)))
