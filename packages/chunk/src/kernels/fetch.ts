// JavaScript cannot ask for memory ahead of its use. A loop that only reads is the next best thing: the processor runs far
// enough ahead in it to overlap many cache misses, which it cannot do in a long loop that works on each value.

/** An array of up to this many bytes stays in the cache, and gains nothing from being fetched. */
export const CACHED_BYTES = 2 ** 18;

/** Takes what is read, so that the compiler cannot drop the reads. */
const sink = /* @__PURE__ */ new Float64Array(1);

/** Reads item `stride` × `indexes[i]` for some `i`. An index of −1 reads the first item. */
export function fetchInts(items: Int32Array, indexes: Int32Array, stride: number, start: number, end: number): void {
  let bits = 0;
  for (let i = start; i < end - 3; i = (i + 4) | 0) {
    const a = indexes[i];
    const b = indexes[(i + 1) | 0];
    const c = indexes[(i + 2) | 0];
    const d = indexes[(i + 3) | 0];
    bits |= items[Math.imul(a & ~(a >> 31), stride)] | items[Math.imul(b & ~(b >> 31), stride)];
    bits |= items[Math.imul(c & ~(c >> 31), stride)] | items[Math.imul(d & ~(d >> 31), stride)];
  }
  sink[0] = bits;
}

/** The same for doubles, and indexes from 0 up. */
export function fetchDoubles(
  items: Float64Array,
  indexes: Int32Array,
  stride: number,
  start: number,
  end: number,
): void {
  let sum = 0;
  for (let i = start; i < end - 3; i = (i + 4) | 0) {
    const first = items[Math.imul(indexes[i], stride)] + items[Math.imul(indexes[(i + 1) | 0], stride)];
    sum += first + (items[Math.imul(indexes[(i + 2) | 0], stride)] + items[Math.imul(indexes[(i + 3) | 0], stride)]);
  }
  sink[0] = sum;
}
