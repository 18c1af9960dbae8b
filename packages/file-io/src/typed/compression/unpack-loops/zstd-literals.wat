;; Decodes five literals of each of the four Huffman streams a round, from $out up to $end for the first stream, and $stride
;; further on for each next one. The streams take turns, so that the processor overlaps them. Their cursors are in memory.
(func (export "literals") (param $out i32) (param $end i32) (param $stride i32)
  (local $a i64) (local $b i64) (local $c i64) (local $d i64) (local $entry i32) (local $stop i32)
  (loop $round
    ;; The next bits go to the top. A 1 is set below them, and how far it has risen then tells how many were used.
    (local.set $a
      (i64.shl
        (i64.or (i64.load (i32.shr_u (i32.sub (i32.load (i32.const 272)) (i32.const 57)) (i32.const 3))) (i64.const 1))
        (i64.and (i64.sub (i64.const 0) (i64.load32_u (i32.const 272))) (i64.const 7))))
    (local.set $b
      (i64.shl
        (i64.or (i64.load (i32.shr_u (i32.sub (i32.load (i32.const 276)) (i32.const 57)) (i32.const 3))) (i64.const 1))
        (i64.and (i64.sub (i64.const 0) (i64.load32_u (i32.const 276))) (i64.const 7))))
    (local.set $c
      (i64.shl
        (i64.or (i64.load (i32.shr_u (i32.sub (i32.load (i32.const 280)) (i32.const 57)) (i32.const 3))) (i64.const 1))
        (i64.and (i64.sub (i64.const 0) (i64.load32_u (i32.const 280))) (i64.const 7))))
    (local.set $d
      (i64.shl
        (i64.or (i64.load (i32.shr_u (i32.sub (i32.load (i32.const 284)) (i32.const 57)) (i32.const 3))) (i64.const 1))
        (i64.and (i64.sub (i64.const 0) (i64.load32_u (i32.const 284))) (i64.const 7))))
    (local.set $stop (i32.add (local.get $out) (i32.const 5)))
    (loop $literal
      (local.set $entry
        (i32.load16_u offset=1024 (i32.shl (i32.wrap_i64 (i64.shr_u (local.get $a) (i64.const 53))) (i32.const 1))))
      (local.set $a (i64.shl (local.get $a) (i64.extend_i32_u (local.get $entry))))
      (i32.store8 (local.get $out) (i32.shr_u (local.get $entry) (i32.const 8)))
      (local.set $entry
        (i32.load16_u offset=1024 (i32.shl (i32.wrap_i64 (i64.shr_u (local.get $b) (i64.const 53))) (i32.const 1))))
      (local.set $b (i64.shl (local.get $b) (i64.extend_i32_u (local.get $entry))))
      (i32.store8 (i32.add (local.get $out) (local.get $stride)) (i32.shr_u (local.get $entry) (i32.const 8)))
      (local.set $entry
        (i32.load16_u offset=1024 (i32.shl (i32.wrap_i64 (i64.shr_u (local.get $c) (i64.const 53))) (i32.const 1))))
      (local.set $c (i64.shl (local.get $c) (i64.extend_i32_u (local.get $entry))))
      (i32.store8 (i32.add (local.get $out) (i32.shl (local.get $stride) (i32.const 1))) (i32.shr_u (local.get $entry) (i32.const 8)))
      (local.set $entry
        (i32.load16_u offset=1024 (i32.shl (i32.wrap_i64 (i64.shr_u (local.get $d) (i64.const 53))) (i32.const 1))))
      (local.set $d (i64.shl (local.get $d) (i64.extend_i32_u (local.get $entry))))
      (i32.store8 (i32.add (local.get $out) (i32.mul (local.get $stride) (i32.const 3))) (i32.shr_u (local.get $entry) (i32.const 8)))
      (br_if $literal (i32.ne (local.tee $out (i32.add (local.get $out) (i32.const 1))) (local.get $stop))))
    (i32.store (i32.const 272)
      (i32.sub (i32.and (i32.add (i32.load (i32.const 272)) (i32.const 7)) (i32.const -8)) (i32.wrap_i64 (i64.ctz (local.get $a)))))
    (i32.store (i32.const 276)
      (i32.sub (i32.and (i32.add (i32.load (i32.const 276)) (i32.const 7)) (i32.const -8)) (i32.wrap_i64 (i64.ctz (local.get $b)))))
    (i32.store (i32.const 280)
      (i32.sub (i32.and (i32.add (i32.load (i32.const 280)) (i32.const 7)) (i32.const -8)) (i32.wrap_i64 (i64.ctz (local.get $c)))))
    (i32.store (i32.const 284)
      (i32.sub (i32.and (i32.add (i32.load (i32.const 284)) (i32.const 7)) (i32.const -8)) (i32.wrap_i64 (i64.ctz (local.get $d)))))
    (br_if $round (i32.lt_u (local.get $out) (local.get $end)))))
