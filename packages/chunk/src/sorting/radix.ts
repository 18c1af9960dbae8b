const INSERTION_LIMIT = 40;
/** Below this many items, clearing and summing wide histograms costs more than the pass that they save. */
const WIDE_DIGIT_SIZE = 4096;
const histograms = /* @__PURE__ */ new Int32Array(3 << 11);

/** Keys and the positions that travel with them, each with a spare array of the same length. */
export interface RadixArrays {
  readonly keys: Int32Array;
  readonly positions: Int32Array;
  readonly spareKeys: Int32Array;
  readonly sparePositions: Int32Array;
}

/** Stably sorts items `start` up to `end` by their keys, read as unsigned. */
export function radixSort(arrays: RadixArrays, start: number, end: number): void {
  if (end - start <= INSERTION_LIMIT) return insertionSort(arrays.keys, arrays.positions, start, end);
  if (ascends(arrays.keys, start, end)) return;
  const bits = end - start < WIDE_DIGIT_SIZE ? 8 : 11;
  const passes = bits === 8 ? 4 : 3;
  const mask = (1 << bits) - 1;
  let { keys, positions, spareKeys, sparePositions } = arrays;
  histograms.fill(0, 0, passes << bits);
  if (bits === 8) countBytes(keys, start, end);
  else countWideDigits(keys, start, end);
  for (let pass = 0; pass < passes; pass++) {
    const shift = pass * bits;
    const base = pass << bits;
    if (histograms[base + ((keys[start] >>> shift) & mask)] === end - start) continue;
    for (let digit = 0, next = start; digit <= mask; digit++) {
      const count = histograms[base + digit];
      histograms[base + digit] = next;
      next += count;
    }
    distribute(keys, positions, spareKeys, sparePositions, start, end, shift, mask, base);
    [keys, positions, spareKeys, sparePositions] = [spareKeys, sparePositions, keys, positions];
  }
  if (keys !== arrays.keys) {
    arrays.keys.set(keys.subarray(start, end), start);
    arrays.positions.set(positions.subarray(start, end), start);
  }
}

function ascends(keys: Int32Array, start: number, end: number): boolean {
  for (let i = start + 1; i < end; i++) if (keys[i - 1] >>> 0 > keys[i] >>> 0) return false;
  return true;
}

function countBytes(keys: Int32Array, start: number, end: number): void {
  for (let i = start; i < end; i++) {
    const key = keys[i];
    histograms[key & 255]++;
    histograms[256 + ((key >>> 8) & 255)]++;
    histograms[512 + ((key >>> 16) & 255)]++;
    histograms[768 + (key >>> 24)]++;
  }
}

function countWideDigits(keys: Int32Array, start: number, end: number): void {
  for (let i = start; i < end; i++) {
    const key = keys[i];
    histograms[key & 2047]++;
    histograms[2048 + ((key >>> 11) & 2047)]++;
    histograms[4096 + (key >>> 22)]++;
  }
}

function distribute(
  keys: Int32Array,
  positions: Int32Array,
  toKeys: Int32Array,
  toPositions: Int32Array,
  start: number,
  end: number,
  shift: number,
  mask: number,
  base: number,
): void {
  const next = histograms;
  let i = start;
  // Four at a time, with the reads first, lets the scattered writes overlap. It halves the time.
  for (; i < end - 3; i += 4) {
    const a = keys[i];
    const b = keys[i + 1];
    const c = keys[i + 2];
    const d = keys[i + 3];
    const fromA = positions[i];
    const fromB = positions[i + 1];
    const fromC = positions[i + 2];
    const fromD = positions[i + 3];
    const toA = next[base | ((a >>> shift) & mask)]++;
    const toB = next[base | ((b >>> shift) & mask)]++;
    const toC = next[base | ((c >>> shift) & mask)]++;
    const toD = next[base | ((d >>> shift) & mask)]++;
    toKeys[toA] = a;
    toKeys[toB] = b;
    toKeys[toC] = c;
    toKeys[toD] = d;
    toPositions[toA] = fromA;
    toPositions[toB] = fromB;
    toPositions[toC] = fromC;
    toPositions[toD] = fromD;
  }
  for (; i < end; i++) {
    const key = keys[i];
    const to = histograms[base + ((key >>> shift) & mask)]++;
    toKeys[to] = key;
    toPositions[to] = positions[i];
  }
}

function insertionSort(keys: Int32Array, positions: Int32Array, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const key = keys[i];
    const position = positions[i];
    let at = i;
    for (; at > start && keys[at - 1] >>> 0 > key >>> 0; at--) {
      keys[at] = keys[at - 1];
      positions[at] = positions[at - 1];
    }
    keys[at] = key;
    positions[at] = position;
  }
}
