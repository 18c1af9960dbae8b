// Reads and writes of cells by address.
// One loop for each kind of array: a loop that has seen more than four kinds runs ten times slower.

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
