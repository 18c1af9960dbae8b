;; The lookup of word-probes.ts for keys of one word or two, on a table that lies in this memory. A key is read as an i64,
;; of which `bits` keeps what belongs to it. `npm run build:wasm` turns this file into probe-keys.ts.
;;
;; Memory, by byte: the rows' words from 0, their hashes from 32768, their slots from 49152, the rows that brought new keys
;; from 65536, and the table's keys from 131072. Its buckets follow those, and then four empty ones. A row is counted in
;; bytes, four to each.
(module
  (import "host" "memory" (memory 2))
  (global $buckets (mut i32) (i32.const 0))
  (global $mask (mut i32) (i32.const 0))
  ;; 0 for keys of one word, and 1 for keys of two.
  (global $wide (mut i32) (i32.const 0))
  (global $added (mut i32) (i32.const 0))

  (func (export "useTable") (param $buckets i32) (param $mask i32) (param $wide i32)
    (global.set $buckets (local.get $buckets))
    (global.set $mask (local.get $mask))
    (global.set $wide (local.get $wide)))

  ;; New keys get the slots from `nextSlot` up, unless that is negative. It gives how many there were.
  (func (export "lookUp") (param $count i32) (param $seed i32) (param $nextSlot i32) (result i32)
    (local $start i32) (local $end i32) (local $row i32)
    (local.set $count (i32.shl (local.get $count) (i32.const 2)))
    (global.set $added (i32.const 0))
    (call $hash (local.get $count) (local.get $seed))
    (loop $batches
      (local.set $end (i32.add (local.get $start) (i32.const 1024)))
      (local.set $end (select (local.get $end) (local.get $count) (i32.lt_u (local.get $end) (local.get $count))))
      (if (i32.gt_u (global.get $mask) (i32.const 65535)) (then (call $fetch (local.get $start) (local.get $end))))
      (call $guess (local.get $start) (local.get $end))
      (local.set $row (i32.sub (local.get $start) (i32.const 4)))
      (block $checked
        (loop $wrong
          (local.set $row (call $nextWrong (i32.add (local.get $row) (i32.const 4)) (local.get $end)))
          (br_if $checked (i32.ge_u (local.get $row) (local.get $end)))
          (call $settle (local.get $row) (i32.const -1))
          (br $wrong)))
      (if (i32.ge_s (local.get $nextSlot) (i32.const 0))
        (then (call $addMissing (local.get $start) (local.get $end) (local.get $nextSlot))))
      (br_if $batches (i32.lt_u (local.tee $start (local.get $end)) (local.get $count))))
    (global.get $added))

  (func $hash (param $end i32) (param $seed i32)
    (local $row i32) (local $hashes v128) (local $first v128) (local $second v128) (local $wide i32)
    (local.set $wide (global.get $wide))
    (loop $rows
      (local.set $hashes (local.tee $first (v128.load (i32.shl (local.get $row) (local.get $wide)))))
      (if (local.get $wide)
        (then
          (local.set $second (v128.load offset=16 (i32.shl (local.get $row) (i32.const 1))))
          (local.set $hashes (i8x16.shuffle 0 1 2 3 8 9 10 11 16 17 18 19 24 25 26 27 (local.get $first) (local.get $second)))))
      (local.set $hashes (i32x4.mul (v128.xor (local.get $hashes) (i32x4.splat (local.get $seed))) (i32x4.splat (i32.const 0x9e3779b1))))
      (local.set $hashes (v128.xor (local.get $hashes) (i32x4.shr_u (local.get $hashes) (i32.const 15))))
      (if (local.get $wide)
        (then
          (local.set $hashes
            (i32x4.mul
              (v128.xor
                (local.get $hashes)
                (i8x16.shuffle 4 5 6 7 12 13 14 15 20 21 22 23 28 29 30 31 (local.get $first) (local.get $second)))
              (i32x4.splat (i32.const 0x9e3779b1))))
          (local.set $hashes (v128.xor (local.get $hashes) (i32x4.shr_u (local.get $hashes) (i32.const 15))))))
      (local.set $hashes (i32x4.mul (local.get $hashes) (i32x4.splat (i32.const 0x2c1b3c6d))))
      (v128.store offset=32768 (local.get $row) (v128.xor (local.get $hashes) (i32x4.shr_u (local.get $hashes) (i32.const 15))))
      (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 16))) (local.get $end)))))

  ;; Only reads each row's first bucket, so that the cache misses overlap.
  (func $fetch (param $row i32) (param $end i32)
    (local $buckets i32) (local $mask i32)
    (local.set $buckets (global.get $buckets))
    (local.set $mask (global.get $mask))
    (loop $rows
      (i32.store offset=49152
        (local.get $row)
        (i32.load
          (i32.add
            (local.get $buckets)
            (i32.shl (i32.and (i32.load offset=32768 (local.get $row)) (local.get $mask)) (i32.const 2)))))
      (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 4))) (local.get $end)))))

  ;; Writes the slot of the first bucket that is empty or agrees with the hash. It tests four at once, so it seldom branches.
  (func $guess (param $row i32) (param $end i32)
    (local $buckets i32) (local $mask i32) (local $hash i32) (local $at i32) (local $step i32)
    (local $four v128) (local $tags v128)
    (local.set $buckets (global.get $buckets))
    (local.set $mask (global.get $mask))
    (local.set $tags (v128.not (i32x4.splat (local.get $mask))))
    (loop $rows
      (local.set $at (i32.and (local.tee $hash (i32.load offset=32768 (local.get $row))) (local.get $mask)))
      (block $found
        (loop $probe
          (local.set $four (v128.load (i32.add (local.get $buckets) (i32.shl (local.get $at) (i32.const 2)))))
          (local.set $step
            (i32.ctz
              (i32.or
                (i32.const 16)
                (i32x4.bitmask
                  (i32x4.eq
                    (i32x4.min_u (local.get $four) (v128.and (v128.xor (local.get $four) (i32x4.splat (local.get $hash))) (local.get $tags)))
                    (v128.const i64x2 0 0))))))
          (local.set $at (i32.add (local.get $at) (local.get $step)))
          (if (i32.gt_u (local.get $at) (local.get $mask)) (then (local.set $at (i32.const 0)) (br $probe)))
          (br_if $probe (i32.eq (local.get $step) (i32.const 4)))))
      (i32.store offset=49152
        (local.get $row)
        (i32.sub
          (i32.and (i32.load (i32.add (local.get $buckets) (i32.shl (local.get $at) (i32.const 2)))) (local.get $mask))
          (i32.const 1)))
      (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 4))) (local.get $end)))))

  ;; The first row whose guess has another key, or `end`. One with no guess is compared with the bytes before the first key,
  ;; and the outcome dropped.
  (func $nextWrong (param $row i32) (param $end i32) (result i32)
    (local $slot i32) (local $wide i32) (local $shift i32) (local $bits i64)
    (local.set $shift (i32.add (local.tee $wide (global.get $wide)) (i32.const 2)))
    (local.set $bits (select (i64.const -1) (i64.const 0xffffffff) (local.get $wide)))
    (block $stop
      (br_if $stop (i32.ge_u (local.get $row) (local.get $end)))
      (loop $rows
        (local.set $slot (i32.load offset=49152 (local.get $row)))
        (br_if $stop
          (i64.ne
            (i64.and
              (i64.and
                (i64.xor
                  (i64.load (i32.shl (local.get $row) (local.get $wide)))
                  (i64.load (i32.add (i32.shl (local.get $slot) (local.get $shift)) (i32.const 131072))))
                (local.get $bits))
              (i64.xor (i64.shr_s (i64.extend_i32_s (local.get $slot)) (i64.const 63)) (i64.const -1)))
            (i64.const 0)))
        (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 4))) (local.get $end)))))
    (local.get $row))

  (func $addMissing (param $row i32) (param $end i32) (param $nextSlot i32)
    (local $missing i32) (local $at i32)
    (loop $fours
      (local.set $missing (i32x4.bitmask (v128.load offset=49152 (local.get $row))))
      (block $none
        (loop $rows
          (br_if $none (i32.eqz (local.get $missing)))
          (local.set $at (i32.add (local.get $row) (i32.shl (i32.ctz (local.get $missing)) (i32.const 2))))
          (br_if $none (i32.ge_u (local.get $at) (local.get $end)))
          (call $settle (local.get $at) (local.get $nextSlot))
          (local.set $missing (i32.and (local.get $missing) (i32.sub (local.get $missing) (i32.const 1))))
          (br $rows)))
      (br_if $fours (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 16))) (local.get $end)))))

  ;; Looks one row up with nothing taken on trust. If its key is new it adds it, unless `nextSlot` is negative.
  (func $settle (param $row i32) (param $nextSlot i32)
    (local $hash i32) (local $at i32) (local $bucket i32) (local $entry i32) (local $slot i32) (local $shift i32)
    (local $key i64) (local $bits i64)
    (local.set $at (local.tee $hash (i32.load offset=32768 (local.get $row))))
    (local.set $key (i64.load (i32.shl (local.get $row) (global.get $wide))))
    (local.set $shift (i32.add (global.get $wide) (i32.const 2)))
    (local.set $bits (select (i64.const -1) (i64.const 0xffffffff) (global.get $wide)))
    (block $settled
      (loop $probe
        (local.set $bucket (i32.add (global.get $buckets) (i32.shl (i32.and (local.get $at) (global.get $mask)) (i32.const 2))))
        (local.set $slot (i32.sub (i32.and (local.tee $entry (i32.load (local.get $bucket))) (global.get $mask)) (i32.const 1)))
        (if (i32.eqz (local.get $entry))
          (then
            (br_if $settled (i32.lt_s (local.get $nextSlot) (i32.const 0)))
            (local.set $slot (i32.add (local.get $nextSlot) (global.get $added)))
            (if (global.get $wide)
              (then (i64.store offset=131072 (i32.shl (local.get $slot) (i32.const 3)) (local.get $key)))
              (else (i64.store32 offset=131072 (i32.shl (local.get $slot) (i32.const 2)) (local.get $key))))
            (i32.store
              (local.get $bucket)
              (i32.or (i32.and (local.get $hash) (i32.xor (global.get $mask) (i32.const -1))) (i32.add (local.get $slot) (i32.const 1))))
            (i32.store offset=65536 (i32.shl (global.get $added) (i32.const 2)) (i32.shr_u (local.get $row) (i32.const 2)))
            (global.set $added (i32.add (global.get $added) (i32.const 1)))
            (br $settled)))
        (if (i32.le_u (i32.xor (local.get $entry) (local.get $hash)) (global.get $mask))
          (then
            (br_if $settled
              (i64.eqz
                (i64.and
                  (i64.xor (local.get $key) (i64.load offset=131072 (i32.shl (local.get $slot) (local.get $shift))))
                  (local.get $bits))))))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (br $probe)))
    (i32.store offset=49152 (local.get $row) (local.get $slot))))
