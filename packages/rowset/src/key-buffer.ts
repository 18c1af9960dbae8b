import { plain } from './keys.js';

const MAX_INSERTION_SORT = 32;
/** Buffers up to this long are kept for the next use. */
const MAX_KEPT = 16384;
const NO_BUFFER = /* @__PURE__ */ new Float64Array(0);

let spareKeys = NO_BUFFER;
let spareStarts = /* @__PURE__ */ new Int32Array(0);

/** Keys in the order they came, until they are sorted. */
export class KeyBuffer {
  count = 0;
  private keys = NO_BUFFER;
  private ascending = true;

  push(key: number): void {
    const { count } = this;
    if (count === this.keys.length) {
      const grown = new Float64Array(Math.max(8, 2 * count));
      grown.set(this.keys);
      this.keys = grown;
    }
    if (this.ascending && count > 0 && key < this.keys[count - 1]) this.ascending = false;
    this.keys[count] = plain(key);
    this.count = count + 1;
  }

  /** Empties the buffer, and returns its keys in order. They are valid until the next `push`. */
  takeSorted(): Float64Array {
    const { keys, count } = this;
    if (!this.ascending) {
      if (count > MAX_INSERTION_SORT) distribute(keys, count);
      insertionSort(keys, count);
    }
    if (keys.length > MAX_KEPT) this.keys = NO_BUFFER;
    this.count = 0;
    this.ascending = true;
    return keys;
  }
}

/**
 * Brings each key near its place, by dealing them into buckets of equal width. Scattered keys then need almost no
 * comparisons. Keys that crowd into one bucket get the built-in sort, which bounds the worst case.
 */
function distribute(keys: Float64Array, count: number): void {
  const dealt = spareKeys.length >= count ? spareKeys : new Float64Array(count <= MAX_KEPT ? 2 * count : count);
  const starts = dealt === spareKeys ? spareStarts.fill(0, 0, count + 1) : new Int32Array(dealt.length + 1);
  if (count <= MAX_KEPT) {
    spareKeys = dealt;
    spareStarts = starts;
  }
  let min = keys[0];
  let max = min;
  for (let i = 0; i < count; i++) {
    const key = (dealt[i] = keys[i]);
    if (key < min) min = key;
    if (key > max) max = key;
  }
  const scale = (count - 1) / (max - min);
  for (let i = 0; i < count; i++) starts[((dealt[i] - min) * scale) | 0]++;
  for (let bucket = 1; bucket <= count; bucket++) starts[bucket] += starts[bucket - 1];
  for (let i = 0; i < count; i++) keys[--starts[((dealt[i] - min) * scale) | 0]] = dealt[i];
  for (let bucket = 0; bucket < count; bucket++) {
    if (starts[bucket + 1] - starts[bucket] > MAX_INSERTION_SORT)
      keys.subarray(starts[bucket], starts[bucket + 1]).sort();
  }
}

function insertionSort(keys: Float64Array, count: number): void {
  for (let i = 1; i < count; i++) {
    const key = keys[i];
    let at = i;
    for (; at > 0 && keys[at - 1] > key; at--) keys[at] = keys[at - 1];
    keys[at] = key;
  }
}
