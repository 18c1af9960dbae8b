// Reads and writes of cells by address.
// One loop for each kind of array: a loop that has seen more than four kinds runs ten times slower.

import { hashOf } from '@tickframe/chunk/internal';
import type { NarrowArray } from './cell-arrays.js';

export function widenInts(from: Int32Array, addresses: Int32Array, to: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) to[i] = from[addresses[i]];
}

export function widenNarrow(
  from: NarrowArray,
  addresses: Int32Array,
  to: Float64Array | Int32Array,
  size: number,
): void {
  for (let i = 0; i < size; i++) to[i] = from[addresses[i]];
}

export function writeDoubles(from: Float64Array, addresses: Int32Array, to: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) to[addresses[i]] = from[i];
}

export function writeInts(from: Float64Array, addresses: Int32Array, to: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) to[addresses[i]] = from[i];
}

export function writeNarrow(
  from: Float64Array | Int32Array,
  addresses: Int32Array,
  to: NarrowArray,
  size: number,
): void {
  for (let i = 0; i < size; i++) to[addresses[i]] = from[i];
}

export function writeHalves(from: Int32Array, addresses: Int32Array, to: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) {
    to[2 * addresses[i]] = from[2 * i];
    to[2 * addresses[i] + 1] = from[2 * i + 1];
  }
}

/** To consecutive cells. A typed array's own `set` takes three times as long to convert a double. */
export function narrowInts(from: Float64Array, to: Int32Array, address: number, size: number): void {
  for (let i = 0; i < size; i++) to[(address + i) | 0] = from[i];
}

/** Works out and keeps the hashes that are 0. */
export function gatherHashes(
  kept: Int32Array,
  addresses: Int32Array,
  texts: readonly unknown[],
  to: Int32Array,
  size: number,
): void {
  for (let i = 0; i < size; i++) to[i] = kept[addresses[i]] ||= hashOf(texts[i]);
}
