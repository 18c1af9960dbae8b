// Between the forms that exact numbers take: text, pairs of 32-bit halves, and doubles.

import type { Chunk, WritableChunk } from '../chunk.js';
import { decimalWord, nearestWhole, placesIn, powerOfTen, UNITS_LIMIT } from '../decimal-words.js';
import { trySimd } from './simd-words.js';

/** Fills `out`, on the float64 lane, with the words of decimals that come as text. False if one of them has no word. */
export function packDecimals(texts: Chunk, out: WritableChunk): boolean {
  const { size, float64: words } = out;
  let scale = 0;
  for (let i = 0; i < size; i++) {
    const text = texts.get(i) as string | null;
    if (text === null) {
      words[i] = 0;
      out.setNull(i);
      continue;
    }
    const word = (words[i] = decimalWord(text));
    if (word !== word) return false;
    // Only a text that is long enough can have more places.
    if (text.length > scale + 2) scale = Math.max(scale, placesIn(text));
  }
  out.scale = scale;
  return true;
}

/** Writes the nearest double to each int64, and gives a bound on the magnitudes of those that are not null. */
export function int64ToDoubles({ halves, nulls }: Chunk, out: Float64Array, size: number): number {
  // The first value usually tells whether the column is one of small numbers.
  if (Math.abs(halves[1]) < 2 ** 18 && trySimd('int64ToDoubles', halves, null, out, size)) return UNITS_LIMIT - 1;
  let greatest = 0;
  for (let i = 0; i < size; i++) {
    const value = (out[i] = halves[(i << 1) | 1] * 4294967296 + (halves[i << 1] >>> 0));
    if (Math.abs(value) > greatest && (nulls === null || nulls[i] === 0)) greatest = Math.abs(value);
  }
  return greatest;
}

/** Writes a whole double as an int64. */
export function setInt64(halves: Int32Array, index: number, value: number): void {
  const high = Math.floor(value * 2.3283064365386963e-10);
  halves[index << 1] = (value - high * 4294967296 - 2147483648) ^ -2147483648;
  halves[(index << 1) | 1] = high;
}

/**
 * Writes each exact number (a whole number, a bool or a decimal word) as its count of units of 10^−`scale`, which is at
 * least the chunk's own scale. False if one that is not null has too many, or if the decimals come as text.
 */
export function toUnits(chunk: Chunk, scale: number, out: Float64Array, size: number): boolean {
  const { lane, nulls } = chunk;
  if (lane === 'object' || chunk.dictionary !== null) return false;
  if (lane === 'int64' && !(int64ToDoubles(chunk, out, size) < UNITS_LIMIT)) return false;
  if (lane === 'int32') out.set(chunk.int32.subarray(0, size));
  if (lane !== 'float64' && scale === 0) return true;
  const values = lane === 'float64' ? chunk.float64 : out;
  const power = powerOfTen(scale);
  if (trySimd('toUnits', values, null, out, size, power)) return true;
  for (let i = 0; i < size; i++) {
    const units = (out[i] = nearestWhole(values[i] * power));
    if (!(Math.abs(units) < 1e15) && (nulls === null || nulls[i] === 0)) return false;
  }
  return true;
}
