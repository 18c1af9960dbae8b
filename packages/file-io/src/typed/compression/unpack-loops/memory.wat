;; The inner loops of Snappy and Zstandard. `npm run build:wasm` joins this folder's files, in the order of their names,
;; into unpack-loops.ts. The map of the memory is in workspace.ts.
;;
;; Copies go 16 bytes at a time and may run past their end, so each area of the memory has room to spare. A match that is
;; nearer than that is a repeating pattern, which one shuffle spreads over a vector.
(import "host" "memory" (memory 1))
