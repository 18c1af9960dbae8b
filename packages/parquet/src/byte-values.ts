// The values that Parquet keeps as some bytes each, and that are neither text nor plain bytes.

import {
  type Arena,
  damaged,
  DAY,
  decimalValues,
  HALF,
  MILLISECOND,
  type Spans,
  splitTimeValues,
  textValues,
  type Values,
} from '@tickframe/file-io/internal';
import { checkPageSize, evenSpans } from './encodings/byte-arrays.js';

const JULIAN_DAY_OF_1970 = 2_440_588;
const UUID_LENGTH = 36;

/** Decimals whose units are big-endian and signed. */
export function bigEndianDecimals(spans: Spans, scale: number, arena: Arena): Values {
  const { bytes, starts, ends } = spans;
  let longest = 1;
  for (let i = 0; i < starts.length; i++) longest = Math.max(longest, ends[i] - starts[i]);
  checkPageSize(longest * starts.length);
  const width = Math.ceil(longest / 4);
  const limbs = arena.take(Int32Array, width * starts.length);
  toLimbs(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), starts, ends, width, limbs);
  return decimalValues(limbs, width, scale, arena);
}

function toLimbs(view: DataView, starts: Int32Array, ends: Int32Array, width: number, limbs: Int32Array): void {
  for (let i = 0, limb = 0; i < starts.length; i++) {
    const start = starts[i];
    const stop = limb + width;
    let end = ends[i];
    const sign = start < end ? view.getInt8(start) >> 7 : 0;
    for (; end - start >= 4; end -= 4) limbs[limb++] = view.getInt32(end - 4);
    let top = sign;
    for (let at = start; at < end; at++) top = (top << 8) | view.getUint8(at);
    for (; limb < stop; top = sign) limbs[limb++] = top;
  }
}

/** INT96: the nanoseconds of the day in two halves, then the Julian day. */
export function int96Values(words: Int32Array, arena: Arena): Values {
  const millis = arena.take(Float64Array, words.length / 3);
  const nanos = arena.take(Int32Array, millis.length);
  for (let i = 0; i < millis.length; i++) {
    // A writer may leave more than a day, or less than none, in the nanoseconds, so they are divided a half at a time.
    const high = Math.floor(words[3 * i + 1] / MILLISECOND);
    const rest = (words[3 * i + 1] - high * MILLISECOND) * HALF + (words[3 * i] >>> 0);
    const low = Math.floor(rest / MILLISECOND);
    nanos[i] = rest - low * MILLISECOND;
    millis[i] = (words[3 * i + 2] - JULIAN_DAY_OF_1970) * (DAY / MILLISECOND) + high * HALF + low;
  }
  return splitTimeValues(millis, nanos, arena);
}

export function uuidValues({ bytes, starts, ends }: Spans, arena: Arena): Values {
  for (let i = 0; i < starts.length; i++)
    if (ends[i] - starts[i] !== 16) throw damaged('a UUID does not have 16 bytes');
  const letters = arena.take(Uint8Array, UUID_LENGTH * starts.length).fill('-'.charCodeAt(0));
  spellUuids(bytes, starts, new DataView(letters.buffer, letters.byteOffset, letters.length));
  return textValues(evenSpans(letters, starts.length, UUID_LENGTH, arena));
}

function spellUuids(bytes: Uint8Array, starts: Int32Array, letters: DataView): void {
  for (let i = 0; i < starts.length; i++) {
    // Two bytes make four digits. A hyphen follows the second to the fifth of these groups.
    for (let group = 0, from = starts[i], at = UUID_LENGTH * i; group < 8; group++, from += 2) {
      const pair = (bytes[from] << 16) | bytes[from + 1];
      const digits = ((pair << 4) & 0x0f000f00) | (pair & 0x000f000f);
      // From 10 on, a digit skips the 39 characters between `9` and `a`.
      letters.setInt32(at, digits + 0x30303030 + 39 * (((digits + 0x06060606) >> 4) & 0x01010101));
      at += group >= 1 && group <= 4 ? 5 : 4;
    }
  }
}
