// Zstandard's streams are read backwards. A cursor is the address, in bits, just above the next bit.

import { damaged } from '../explain.js';
import type { Heap } from './workspace.js';

export function need(isSound: boolean): void {
  if (!isSound) throw damaged('Zstandard data is not valid');
}

/** The cursor of the stream from `start` up to `end`, whose highest set bit marks where it begins. */
export function cursorOf({ bytes }: Heap, start: number, end: number): number {
  need(start < end && bytes[end - 1] !== 0);
  return 8 * (end - 1) + highBit(bytes[end - 1]);
}

/** Up to 25 bits, from the bit address `at` upwards. */
export function bitsAt(view: DataView, at: number, width: number): number {
  return (view.getInt32(at >> 3, true) >>> (at & 7)) & ~(-1 << width);
}

export function highBit(value: number): number {
  return 31 - Math.clz32(value);
}
