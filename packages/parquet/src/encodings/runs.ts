// Parquet's mix of repeated and bit-packed runs, which holds levels, booleans and dictionary indexes.

import { damaged, spreadBits } from '@tickframe/file-io/internal';
import type { Cursor } from './cursor.js';
import { unpackBits } from './packed-bits.js';

/** A loop fills a run of up to this many values sooner than `fill` does. */
const SHORT_RUN = 32;

export function readRuns(cursor: Cursor, width: number, out: Int32Array): Int32Array {
  if (width > 32) throw damaged(`a page has indexes of ${width} bits`);
  if (width === 0) return out.fill(0);
  const { view } = cursor;
  for (let size = 0, end; size < out.length; size = end) {
    const header = cursor.varint();
    end = size + lengthOf(header, out.length - size);
    if (header & 1) {
      unpackBits(view, cursor.skip(Math.ceil(((end - size) * width) / 8)), width, out, size, end);
    } else {
      const value = view.getInt32(cursor.skip((width + 7) >> 3), true) & (-1 >>> (32 - width));
      if (end - size > SHORT_RUN) out.fill(value, size, end);
      else for (let i = size; i < end; i++) out[i] = value;
    }
  }
  return out;
}

/** Like `readRuns`, for values of one bit. A `flip` of 1 inverts them. */
export function readBitRuns(cursor: Cursor, flip: number, out: Uint8Array): Uint8Array {
  const { bytes } = cursor;
  for (let size = 0, end; size < out.length; size = end) {
    const header = cursor.varint();
    end = size + lengthOf(header, out.length - size);
    if (header & 1) {
      spreadBits(bytes, cursor.skip(Math.ceil((end - size) / 8)), end - size, flip, out, size);
    } else {
      const value = (bytes[cursor.skip(1)] & 1) ^ flip;
      if (end - size > SHORT_RUN) out.fill(value, size, end);
      else for (let i = size; i < end; i++) out[i] = value;
    }
  }
  return out;
}

/** Whether the runs start with at least `count` ones, as the levels of a page with no nulls do. */
export function startsWithOnes(cursor: Cursor, count: number): boolean {
  const header = cursor.varint();
  return (header & 1) === 0 && header >>> 1 >= count && cursor.bytes[cursor.at] === 1;
}

function lengthOf(header: number, most: number): number {
  return Math.min(most, header & 1 ? 8 * (header >>> 1) : header >>> 1);
}
