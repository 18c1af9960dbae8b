import { decodeText } from './decode-text.js';
import type { Nulls } from './halves.js';
import type { Values } from './values.js';

/** Values that are each a range of `bytes`. They are in order, and do not overlap. */
export interface Spans {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** A text that is cut from a block keeps all of the block in memory, so blocks are small. */
const BLOCK_BYTES = 16384;

/** Decodes a block of values in one call and cuts them from it, which is several times as fast as a call for each. */
export function textValues(spans: Spans, nulls?: Nulls): Values {
  const { bytes, starts, ends } = spans;
  const texts = new Array<unknown>(starts.length);
  for (let first = 0, end; first < starts.length; first = end) {
    end = blockEnd(ends, first, starts[first] + BLOCK_BYTES);
    if (cutBlock(spans, first, end, texts)) continue;
    for (let i = first; i < end; i++) texts[i] = nulls?.[i] ? null : decodeText(bytes, starts[i], ends[i]);
  }
  if (nulls) for (let i = 0; i < texts.length; i++) if (nulls[i] !== 0) texts[i] = null;
  return { type: 'string', values: texts, nulls };
}

export function bytesValues({ bytes, starts, ends }: Spans, nulls?: Nulls): Values {
  const values = Array.from(starts, (start, i) => (nulls?.[i] ? null : new Uint8Array(bytes.subarray(start, ends[i]))));
  return { type: 'object', values, nulls };
}

function blockEnd(ends: Int32Array, first: number, limit: number): number {
  let end = first + 1;
  while (end < ends.length && ends[end] <= limit) end++;
  return end;
}

/** False if the block is not UTF-8, which may be down to what lies between the values, such as their lengths. */
function cutBlock({ bytes, starts, ends }: Spans, first: number, end: number, texts: unknown[]): boolean {
  let block: string;
  try {
    block = decodeText(bytes, starts[first], ends[end - 1]);
  } catch {
    return false;
  }
  if (block.length < ends[end - 1] - starts[first]) return cutUnicode(block, bytes, starts, ends, first, end, texts);
  cutAscii(block, starts, ends, first, end, texts);
  return true;
}

function cutAscii(
  block: string,
  starts: Int32Array,
  ends: Int32Array,
  first: number,
  end: number,
  texts: unknown[],
): void {
  for (let i = first, base = starts[first]; i < end; i++) texts[i] = block.substring(starts[i] - base, ends[i] - base);
}

/** False if a value starts or ends inside a character. */
function cutUnicode(
  block: string,
  bytes: Uint8Array,
  starts: Int32Array,
  ends: Int32Array,
  first: number,
  end: number,
  texts: unknown[],
): boolean {
  for (let i = first, at = starts[first], unit = 0; i < end; i++) {
    if (starts[i] < ends[end - 1] && (bytes[starts[i]] & 0xc0) === 0x80) return false;
    if (ends[i] < ends[end - 1] && (bytes[ends[i]] & 0xc0) === 0x80) return false;
    const start = unit + unitsIn(bytes, at, starts[i]);
    unit = start + unitsIn(bytes, starts[i], (at = ends[i]));
    texts[i] = block.substring(start, unit);
  }
  return true;
}

/** The length in UTF-16: one for each first byte of a character, and one more if the character has four. */
function unitsIn(bytes: Uint8Array, start: number, end: number): number {
  let units = 0;
  for (let at = start; at < end; at++) units += +((bytes[at] & 0xc0) !== 0x80) + +(bytes[at] >= 0xf0);
  return units;
}
