import type { Chunk } from '@tickframe/chunk';
import { instantiate } from '@tickframe/chunk/internal';
import { RANGE_BITS_BASE64 } from './range-bits.js';

/** Below this many rows, copying them in and out costs more than SIMD saves. */
const MIN_SIMD_ROWS = 64;
const MAX_SIMD_ROWS = 16384;

/** A bigint is for the int64 lane alone. */
export type Bound = number | bigint;

type RangeKernel = (chunk: Chunk, low: Bound, high: Bound, words: Int32Array) => void;

let simd: RangeKernel | null | undefined;

/** Sets a bit for each row of a chunk of numbers that is not null and lies from `low` to `high`, and clears the others. */
export function markRange(chunk: Chunk, low: Bound, high: Bound, words: Int32Array): void {
  const isLarge = chunk.size >= MIN_SIMD_ROWS && chunk.size <= MAX_SIMD_ROWS;
  if (isLarge && simd === undefined) simd = simdKernel();
  if (isLarge && simd) simd(chunk, low, high, words);
  else plainKernel(chunk, low, high, words);
}

/** The greatest double below one, or NaN when there is none. */
export function nextBelow(value: number): number {
  if (value === 0) return -Number.MIN_VALUE;
  if (!(value > -Infinity)) return NaN;
  const double = Float64Array.of(value);
  new BigInt64Array(double.buffer)[0] += value > 0 ? -1n : 1n;
  return double[0];
}

/** The least and the greatest int64 in a range. Null if it has none. */
function longsIn(low: Bound, high: Bound): BigInt64Array | null {
  const [min, max] = [-(2n ** 63n), 2n ** 63n - 1n];
  if (!(low <= max && high >= min)) return null;
  const least = low < min ? min : BigInt(typeof low === 'number' ? Math.ceil(low) : low);
  const greatest = high > max ? max : BigInt(typeof high === 'number' ? Math.floor(high) : high);
  return least <= greatest ? BigInt64Array.of(least, greatest) : null;
}

export function plainKernel(chunk: Chunk, low: Bound, high: Bound, words: Int32Array): void {
  const { size, nulls } = chunk;
  if (chunk.lane === 'int64') markLongs(chunk.halves, size, longsIn(low, high), words);
  else markNumbers(chunk.values as Float64Array | Int32Array, size, low as number, high as number, words);
  if (nulls !== null) for (let i = 0; i < size; i++) words[i >> 5] &= ~(nulls[i] << i);
}

function markNumbers(
  values: Float64Array | Int32Array,
  size: number,
  low: number,
  high: number,
  words: Int32Array,
): void {
  for (let start = 0; start < size; start += 32) {
    const end = Math.min(size, start + 32);
    let bits = 0;
    for (let i = start; i < end; i++) bits |= (+(values[i] >= low) & +(values[i] <= high)) << i;
    words[start >> 5] = bits;
  }
}

function markLongs(halves: Int32Array, size: number, ends: BigInt64Array | null, words: Int32Array): void {
  words.fill(0, 0, (size + 31) >> 5);
  if (ends === null) return;
  const [leastLow, leastHigh, greatestLow, greatestHigh] = new Int32Array(ends.buffer);
  for (let i = 0; i < size; i++) {
    const [low, high] = [halves[2 * i] >>> 0, halves[2 * i + 1]];
    const isAbove = +(high > leastHigh) | (+(high === leastHigh) & +(low >= leastLow >>> 0));
    const isBelow = +(high < greatestHigh) | (+(high === greatestHigh) & +(low <= greatestLow >>> 0));
    words[i >> 5] |= (isAbove & isBelow) << i;
  }
}

interface RangeExports {
  doubles(count: number, low: number, high: number): void;
  ints(count: number, low: number, high: number): void;
  longs(count: number, low: bigint, high: bigint): void;
  clearNulls(count: number): void;
}

export function simdKernel(): RangeKernel | null {
  const wasm = instantiate<RangeExports>(RANGE_BITS_BASE64);
  if (wasm === null) return null;
  const { buffer } = wasm.memory;
  const [doubles, ints, bytes] = [new Float64Array(buffer), new Int32Array(buffer), new Uint8Array(buffer)];
  const results = new Int32Array(buffer, 8 * MAX_SIMD_ROWS);
  return (chunk, low, high, words) => {
    const { size, nulls, lane } = chunk;
    const count = (size + 31) >> 5;
    if (lane === 'float64') {
      chunk.copyTo(doubles);
      wasm.doubles(size, low as number, high as number);
    } else if (lane === 'int64') {
      const ends = longsIn(low, high);
      if (ends === null) return void words.fill(0, 0, count);
      ints.set(chunk.halves.subarray(0, 2 * size));
      wasm.longs(size, ends[0], ends[1]);
    } else {
      const least = Math.max(-(2 ** 31), Math.ceil(low as number));
      const greatest = Math.min(2 ** 31 - 1, Math.floor(high as number));
      if (!(least <= greatest)) return void words.fill(0, 0, count);
      chunk.copyTo(ints);
      wasm.ints(size, least, greatest);
    }
    if (nulls !== null) {
      bytes.set(nulls.subarray(0, size));
      wasm.clearNulls(size);
    }
    results[count - 1] &= -1 >>> -size;
    words.set(results.subarray(0, count));
  };
}
