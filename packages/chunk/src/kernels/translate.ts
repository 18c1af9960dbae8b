/**
 * Writes `table[codes[i]]` to `out[i]`, and gives all those values OR-ed together, whose sign says whether any was negative.
 * It goes four at a time because V8 checks each array again at every turn of a loop, which costs more than the work.
 */
export function translate(codes: Int32Array, table: Int32Array, out: Int32Array, size: number): number {
  let all = 0;
  let i = 0;
  for (; i < size - 3; i += 4) {
    const a = table[codes[i]];
    const b = table[codes[i | 1]];
    const c = table[codes[i | 2]];
    const d = table[codes[i | 3]];
    all |= (out[i] = a) | (out[i | 1] = b) | (out[i | 2] = c) | (out[i | 3] = d);
  }
  for (; i < size; i++) all |= out[i] = table[codes[i]];
  return all;
}
