import type { WritableChunk } from '@tickframe/chunk';
import { sumError } from '@tickframe/chunk/internal';

// A cell is a high double, a low one that takes its rounding errors, a lowest one that takes those of the low one, and
// a count of terms. The loops over many slots spell these offsets out, since a module's constants are read from memory.
// Each kernel adds rows from `start` on, and returns the first that needs more care, or `size`.
export const LOW = 1;
export const LOWEST = 2;
export const COUNT = 3;
export const STRIDE = 4;

export function addToMany(
  cells: Float64Array,
  slots: Int32Array,
  values: Float64Array,
  nulls: Uint8Array | null,
  start: number,
  size: number,
  sign: number,
): number {
  let i = start;
  // Four at a time, V8 checks the arrays a quarter as often.
  for (; nulls === null && i < size - 3; i = (i + 4) | 0) {
    if (!addExactly(cells, slots[i] << 2, sign * values[i], sign)) return i;
    if (!addExactly(cells, slots[(i + 1) | 0] << 2, sign * values[(i + 1) | 0], sign)) return i + 1;
    if (!addExactly(cells, slots[(i + 2) | 0] << 2, sign * values[(i + 2) | 0], sign)) return i + 2;
    if (!addExactly(cells, slots[(i + 3) | 0] << 2, sign * values[(i + 3) | 0], sign)) return i + 3;
  }
  for (; i < size; i++) {
    if ((nulls === null || nulls[i] === 0) && !addExactly(cells, slots[i] << 2, sign * values[i], sign)) return i;
  }
  return size;
}

function addExactly(cells: Float64Array, at: number, value: number, sign: number): boolean {
  const oldHigh = cells[at];
  const oldLow = cells[at | 1];
  const high = oldHigh + value;
  // `sumError`, spelt out: a call to another module is measurably slower here.
  const part = high - oldHigh;
  const error = oldHigh - (high - part) + (value - part);
  const low = oldLow + error;
  // Taking away the larger of two terms is exact, so both come back only if their sum was.
  if (low - oldLow !== error || low - error !== oldLow) return false;
  cells[at] = high;
  cells[at | 1] = low;
  cells[at | 3] += sign;
  return true;
}

/**
 * For whole numbers of up to 32 bits, whose sum cannot round before it nears 2⁵³. It has its own loop, since one that took
 * its step as an argument would see two functions.
 */
export function addWholesToMany(
  cells: Float64Array,
  slots: Int32Array,
  values: Float64Array,
  nulls: Uint8Array | null,
  start: number,
  size: number,
  sign: number,
): number {
  let i = start;
  for (; nulls === null && i < size - 3; i = (i + 4) | 0) {
    if (!addWhole(cells, slots[i] << 2, sign * values[i], sign)) return i;
    if (!addWhole(cells, slots[(i + 1) | 0] << 2, sign * values[(i + 1) | 0], sign)) return i + 1;
    if (!addWhole(cells, slots[(i + 2) | 0] << 2, sign * values[(i + 2) | 0], sign)) return i + 2;
    if (!addWhole(cells, slots[(i + 3) | 0] << 2, sign * values[(i + 3) | 0], sign)) return i + 3;
  }
  for (; i < size; i++) {
    if ((nulls === null || nulls[i] === 0) && !addWhole(cells, slots[i] << 2, sign * values[i], sign)) return i;
  }
  return size;
}

function addWhole(cells: Float64Array, at: number, value: number, sign: number): boolean {
  const high = cells[at] + value;
  if (Math.abs(high) > 9e15) return false;
  cells[at] = high;
  cells[at | 3] += sign;
  return true;
}

/** For one group, whose cell can stay in registers. */
export function addToOne(
  cells: Float64Array,
  slots: Int32Array,
  values: Float64Array,
  nulls: Uint8Array | null,
  start: number,
  size: number,
  sign: number,
): number {
  const at = STRIDE * slots[0];
  let high = cells[at];
  let low = cells[at + LOW];
  let count = 0;
  let i = start;
  for (; i < size; i++) {
    if (nulls !== null && nulls[i] !== 0) continue;
    const value = sign * values[i];
    const nextHigh = high + value;
    const error = sumError(high, value, nextHigh);
    const nextLow = low + error;
    if (nextLow - low !== error || nextLow - error !== low) break;
    high = nextHigh;
    low = nextLow;
    count++;
  }
  cells[at] = high;
  cells[at + LOW] = low;
  cells[at + COUNT] += sign * count;
  return i;
}

/** Writes the sum or mean of each slot, or null. False if one of them needs more than its first two doubles. */
export function readPlain(cells: Float64Array, slots: Int32Array, out: WritableChunk, isMean: boolean): boolean {
  for (let i = 0, { size, float64: results } = out; i < size; i++) {
    const at = slots[i] << 2;
    const sum = cells[at] + cells[at | 1];
    const count = cells[at | 3];
    if (count === 0) out.setNull(i);
    else if (cells[at | 2] !== 0 || sum - sum !== 0) return false;
    else results[i] = isMean ? sum / count : sum;
  }
  return true;
}
