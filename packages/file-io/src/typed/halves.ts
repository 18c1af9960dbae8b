// Integers of 64 bits are worked on as pairs of 32-bit halves, the low one first, so that no value becomes a bigint.

import { setInt64 } from '@tickframe/chunk/internal';
import type { Arena } from './arena.js';

export type Counts = Int32Array | BigInt64Array;
export type Nulls = Uint8Array | null | undefined;

export const HALF = 2 ** 32;

export function halvesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

export function int64sOf({ buffer, byteOffset, length }: Int32Array): BigInt64Array {
  return new BigInt64Array(buffer, byteOffset, length / 2);
}

/** The halves of counts of either width, with 0 for those that are null, where Arrow may hold anything. */
export function cleanHalves(counts: Counts, nulls: Nulls, arena: Arena): Int32Array {
  const isWide = counts.BYTES_PER_ELEMENT === 8;
  if (isWide && !nulls) return halvesOf(counts);
  const halves = arena.take(Int32Array, 2 * counts.length);
  if (isWide) halves.set(halvesOf(counts));
  else widen(halvesOf(counts), -1, halves);
  if (nulls) clearNulls(halves, nulls);
  return halves;
}

/** `signMask` is −1 for signed integers, and 0 for unsigned ones. */
export function widen(ints: Int32Array, signMask: number, halves: Int32Array): Int32Array {
  for (let i = 0; i < ints.length; i++) {
    halves[2 * i] = ints[i];
    halves[2 * i + 1] = (ints[i] >> 31) & signMask;
  }
  return halves;
}

function clearNulls(halves: Int32Array, nulls: Uint8Array): void {
  for (let i = 0; i < halves.length; i++) halves[i] &= nulls[i >> 1] - 1;
}

/** Writes the nearest double to each, and gives the greatest magnitude. */
export function halvesToDoubles(halves: Int32Array, doubles: Float64Array): number {
  let greatest = 0;
  for (let i = 0; i < doubles.length; i++) {
    const size = Math.abs((doubles[i] = halves[2 * i + 1] * HALF + (halves[2 * i] >>> 0)));
    if (size > greatest) greatest = size;
  }
  return greatest;
}

export function doublesToHalves(doubles: Float64Array, halves: Int32Array): Int32Array {
  for (let i = 0; i < doubles.length; i++) setInt64(halves, i, doubles[i]);
  return halves;
}

/** Multiplies by up to a million, and adds `addends`, which are less than that. False if a result has over 64 bits. */
export function multiply(halves: Int32Array, factor: number, out: Int32Array, addends?: Int32Array): boolean {
  for (let i = 0; i < halves.length; i += 2) {
    const low = (halves[i] >>> 0) * factor + (addends === undefined ? 0 : addends[i >> 1]);
    const high = halves[i + 1] * factor + Math.floor(low / HALF);
    if (high >= 2 ** 31 || high < -(2 ** 31)) return false;
    out[i] = low;
    out[i + 1] = high;
  }
  return true;
}

/** Divides by up to a million. Gives the greatest magnitude of a quotient, or NaN as soon as one is not whole. */
export function divide(halves: Int32Array, divisor: number, quotients: Float64Array): number {
  let greatest = 0;
  for (let i = 0; i < quotients.length; i++) {
    const high = Math.floor(halves[2 * i + 1] / divisor);
    const rest = (halves[2 * i + 1] - high * divisor) * HALF + (halves[2 * i] >>> 0);
    const low = Math.floor(rest / divisor);
    if (low * divisor !== rest) return NaN;
    const size = Math.abs((quotients[i] = high * HALF + low));
    if (size > greatest) greatest = size;
  }
  return greatest;
}
