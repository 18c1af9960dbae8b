import type { Chunk } from '@tickframe/chunk';
import { instantiate } from '@tickframe/chunk/internal';
import { RANGE_BITS_BASE64 } from './range-bits.js';

/** Below this many rows, copying them in and out costs more than SIMD saves. */
const MIN_SIMD_ROWS = 64;
const MAX_SIMD_ROWS = 4096;

type RangeKernel = (chunk: Chunk, low: number, high: number, words: Int32Array) => void;

let simd: RangeKernel | null | undefined;

/** Sets a bit for each row of a chunk of numbers that is not null and lies from `low` to `high`, and clears the others. */
export function markRange(chunk: Chunk, low: number, high: number, words: Int32Array): void {
  const isLarge = chunk.size >= MIN_SIMD_ROWS && chunk.size <= MAX_SIMD_ROWS;
  if (isLarge && simd === undefined) simd = simdKernel();
  if (isLarge && simd) simd(chunk, low, high, words);
  else plainKernel(chunk, low, high, words);
}

export function plainKernel(chunk: Chunk, low: number, high: number, words: Int32Array): void {
  const { size, nulls } = chunk;
  const values = chunk.values as Float64Array | Int32Array;
  for (let start = 0; start < size; start += 32) {
    const end = Math.min(size, start + 32);
    let bits = 0;
    for (let i = start; i < end; i++) bits |= (+(values[i] >= low) & +(values[i] <= high)) << i;
    if (nulls !== null) for (let i = start; i < end; i++) bits &= ~(nulls[i] << i);
    words[start >> 5] = bits;
  }
}

interface RangeExports {
  doubles(count: number, low: number, high: number): void;
  ints(count: number, low: number, high: number): void;
  clearNulls(count: number): void;
}

export function simdKernel(): RangeKernel | null {
  const wasm = instantiate<RangeExports>(RANGE_BITS_BASE64);
  if (wasm === null) return null;
  const { buffer } = wasm.memory;
  const [doubles, ints, bytes] = [new Float64Array(buffer), new Int32Array(buffer), new Uint8Array(buffer)];
  const results = new Int32Array(buffer, 8 * MAX_SIMD_ROWS);
  return (chunk, low, high, words) => {
    const { size, nulls } = chunk;
    const count = (size + 31) >> 5;
    if (chunk.lane === 'float64') {
      chunk.copyTo(doubles);
      wasm.doubles(size, low, high);
    } else {
      const least = Math.max(-(2 ** 31), Math.ceil(low));
      const greatest = Math.min(2 ** 31 - 1, Math.floor(high));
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
