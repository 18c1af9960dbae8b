// DELTA_BINARY_PACKED: a first value, then blocks that each have a least delta and some miniblocks of packed excesses.
// All sums wrap around, as they did in the writer.

import { type Arena, damaged } from '@tickframe/file-io/internal';
import type { Cursor } from './cursor.js';
import { unpackBits } from './packed-bits.js';

/** Gives `count` integers of 32 bits, or the halves of as many of 64. The cursor ends after them. */
export function readDeltas(cursor: Cursor, count: number, isWide: boolean, arena: Arena): Int32Array {
  const blockSize = cursor.varint();
  const miniblocks = cursor.varint();
  const size = blockSize / miniblocks;
  if (!(size > 0 && size % 8 === 0 && cursor.varint() >= count)) throw damaged('a page of deltas has a wrong header');
  const { bytes, view } = cursor;
  const out = arena.take(Int32Array, isWide ? 2 * count : count);
  const [lows, highs] = [0, 1].map(() => arena.take(Int32Array, Math.min(size, count)));
  out[0] = cursor.zigzag();
  if (isWide) out[1] = cursor.high;
  for (let done = 1; done < count;) {
    const leastLow = cursor.zigzag();
    const leastHigh = cursor.high;
    const widths = cursor.skip(miniblocks);
    for (let i = 0; i < miniblocks && done < count; i++) {
      const width = bytes[widths + i];
      const length = Math.min(size, count - done);
      if (width > 64) throw damaged(`a page has deltas of ${width} bits`);
      const at = cursor.skip(Math.ceil((length * width) / 8));
      // The last miniblock is padded to its full size, though not by every writer.
      cursor.at = Math.min(bytes.length, at + (size / 8) * width);
      unpackBits(view, at, Math.min(32, width), lows, 0, length, width);
      if (isWide && width > 32) unpackBits(view, at, width - 32, highs, 0, length, width, 32);
      if (isWide) addUpPairs(lows, highs, width > 32 ? -1 : 0, leastLow, leastHigh, out, done, length);
      else addUp(lows, leastLow, out, done, length);
      done += length;
    }
  }
  return out;
}

function addUp(excesses: Int32Array, least: number, out: Int32Array, start: number, length: number): void {
  for (let i = 0, value = out[start - 1]; i < length; i++) out[start + i] = value = (value + least + excesses[i]) | 0;
}

function addUpPairs(
  lows: Int32Array,
  highs: Int32Array,
  highMask: number,
  leastLow: number,
  leastHigh: number,
  out: Int32Array,
  start: number,
  length: number,
): void {
  let low = out[2 * start - 2];
  let high = out[2 * start - 1];
  for (let i = 0, at = 2 * start; i < length; i++, at += 2) {
    const delta = (leastLow + lows[i]) | 0;
    const sum = (low + delta) | 0;
    high =
      (high + leastHigh + (highs[i] & highMask) + carryOf(leastLow, lows[i], delta) + carryOf(low, delta, sum)) | 0;
    out[at] = low = sum;
    out[at + 1] = high;
  }
}

function carryOf(a: number, b: number, sum: number): number {
  return ((a & b) | ((a | b) & ~sum)) >>> 31;
}
