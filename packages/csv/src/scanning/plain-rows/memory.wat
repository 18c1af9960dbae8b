;; Scans the rows that need no judgement: the right number of cells, each empty, bare or simply quoted, without padding.
;; `findRows` lists the separators of a batch of such rows, and stops before any other row. `convert` then stores what
;; RawColumn would, a column at a time, so that no cell waits for the one before it and the branches are predictable.
;; `npm run build:wasm` turns this folder into plain-rows.ts.
;;
;; Memory, by byte. simd-scanner.ts has the same map.
;;        0  the constants below
;;      256  16 powers of ten, as doubles, and then their negatives
;;      512  results: the address after the batch, and the count of the column's deferred cells
;;     4096  the input, of up to 256 KiB, and then a 0
;;   270336  the addresses of the line end before the batch and of its separators, 65,536 and a step's more at most
;;   540672  a column's bounds without quotes and CR: the addresses before and after each cell
;;   573440  a column's forms, 577536 its ints and 593920 its floats, for 4,096 rows
;;   626688  its deferred cells: 32 bits each of row, start, end, and the offset of its slot, or -1
;;   720896  known texts: 16,384 slots of 32 bytes, with 16 of text, the column counted from 1, and a code
(memory (export "memory") 19)

;; V8 builds a vector literal anew at each use, where one that is loaded stays in a register.
;; 0: masks, read at an offset for each length.
(data (i32.const 0)
  "\00\00\00\00\00\00\00\00\00\00\00\00\00\00\00\00" "\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff"
  "\00\00\00\00\00\00\00\00\00\00\00\00\00\00\00\00")
;; 48: the lanes' numbers.
(data (i32.const 48) "\00\01\02\03\04\05\06\07\08\09\0a\0b\0c\0d\0e\0f")
;; 64: LF, CR, a space, a quote, '0', '.' less '0', 9, and '-' less '0'.
(data (i32.const 64) "\0a\0d \"0\fe\09\fd")
;; 72: the weights that join digits in twos, fours and eights.
(data (i32.const 72) "\01\0a\01\0a" "\64\00\01\00" "\10\27\01\00")
