// The encodings of values that are each some bytes.

import type { Arena, Spans } from '@tickframe/file-io/internal';
import { TickframeError } from '@tickframe/values';
import { type Cursor, cutShort } from './cursor.js';
import { readDeltas } from './deltas.js';

const MAX_PAGE_BYTES = 2 ** 30;

export function checkPageSize(length: number): void {
  if (length > MAX_PAGE_BYTES) throw new TickframeError('LIMIT_EXCEEDED', 'A page is over the limit of 1 GiB');
}

/** PLAIN: each value follows its length. */
export function readPrefixed({ bytes, view }: Cursor, count: number, arena: Arena): Spans {
  if (4 * count > bytes.length) throw cutShort();
  const [starts, ends] = [0, 1].map(() => arena.take(Int32Array, count));
  if (!findPrefixed(view, bytes.length, starts, ends)) throw cutShort();
  return { bytes, starts, ends };
}

function findPrefixed(view: DataView, size: number, starts: Int32Array, ends: Int32Array): boolean {
  for (let i = 0, at = 0; i < starts.length; i++) {
    const length = view.getInt32(at, true);
    if (length < 0 || length > size - at - 4) return false;
    starts[i] = at + 4;
    ends[i] = at += 4 + length;
  }
  return true;
}

/** Values of one length, with nothing between them. */
export function evenSpans(bytes: Uint8Array, count: number, width: number, arena: Arena): Spans {
  return adjacentSpans(bytes, arena.take(Int32Array, count).fill(width), arena);
}

/** DELTA_LENGTH_BYTE_ARRAY: all the lengths, then all the bytes. */
export function readAfterLengths(cursor: Cursor, count: number, arena: Arena): Spans {
  const lengths = readDeltas(cursor, count, false, arena);
  return adjacentSpans(cursor.bytes.subarray(cursor.at), lengths, arena);
}

/** DELTA_BYTE_ARRAY: how much of its start each value shares with the one before, then the rest of each. */
export function readSuffixes(cursor: Cursor, count: number, arena: Arena): Spans {
  const shared = readDeltas(cursor, count, false, arena);
  const suffixes = readAfterLengths(cursor, count, arena);
  const lengths = arena.take(Int32Array, count);
  let total = 0;
  for (let i = 0; i < count; i++) {
    if (shared[i] < 0 || shared[i] > (i === 0 ? 0 : lengths[i - 1])) throw cutShort();
    total += lengths[i] = shared[i] + suffixes.ends[i] - suffixes.starts[i];
  }
  checkPageSize(total);
  const spans = adjacentSpans(arena.take(Uint8Array, total), lengths, arena);
  joinParts(shared, suffixes.bytes, spans);
  return spans;
}

function joinParts(shared: Int32Array, suffixes: Uint8Array, { bytes, starts, ends }: Spans): void {
  for (let i = 0, previous = 0, next = 0; i < starts.length; previous = starts[i++]) {
    let at = starts[i];
    for (const stop = at + shared[i]; at < stop;) bytes[at++] = bytes[previous++];
    for (const stop = ends[i]; at < stop;) bytes[at++] = suffixes[next++];
  }
}

function adjacentSpans(bytes: Uint8Array, lengths: Int32Array, arena: Arena): Spans {
  const bounds = arena.take(Int32Array, lengths.length + 1);
  if (!addUp(lengths, bytes.length, bounds)) throw cutShort();
  return { bytes, starts: bounds.subarray(0, -1), ends: bounds.subarray(1) };
}

function addUp(lengths: Int32Array, size: number, bounds: Int32Array): boolean {
  bounds[0] = 0;
  for (let i = 0, at = 0; i < lengths.length; i++) {
    if (lengths[i] < 0 || lengths[i] > size - at) return false;
    bounds[i + 1] = at += lengths[i];
  }
  return true;
}
