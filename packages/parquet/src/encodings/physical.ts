import { type Arena, damaged, type Spans, spreadBits } from '@tickframe/file-io/internal';
import { TickframeError } from '@tickframe/values';
import type { Encoding, SchemaElement } from 'hyparquet';
import { alpDecode } from 'hyparquet/src/alp.js';
import { evenSpans, readAfterLengths, readPrefixed, readSuffixes } from './byte-arrays.js';
import { Cursor, cutShort } from './cursor.js';
import { readDeltas } from './deltas.js';
import { readBitRuns } from './runs.js';

/**
 * Values before their annotation gives them a meaning. Byte arrays are spans. Numbers are their bytes, little-endian and
 * aligned, and a boolean is one byte.
 */
export type Physical = Spans | Uint8Array;

const WIDTHS: Record<string, number> = { INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 };

/** The values of a page that are not null. They may be a view of the page or of the arena. */
export function readPhysical(
  page: Uint8Array,
  encoding: Encoding,
  count: number,
  element: SchemaElement,
  arena: Arena,
): Physical {
  const { type } = element;
  const isBytes = type === 'BYTE_ARRAY' || type === 'FIXED_LEN_BYTE_ARRAY';
  if (count === 0) return isBytes ? evenSpans(page, 0, 0, arena) : new Uint8Array(0);
  const cursor = new Cursor(page, arena);
  const width = type === 'FIXED_LEN_BYTE_ARRAY' ? element.type_length : WIDTHS[type!];
  if (type === 'BOOLEAN') {
    if (encoding === 'PLAIN' || encoding === 'RLE') return readBooleans(cursor, encoding, count, arena);
  } else if (encoding === 'PLAIN' && type === 'BYTE_ARRAY') {
    return readPrefixed(cursor, count, arena);
  } else if ((encoding === 'PLAIN' || encoding === 'BYTE_STREAM_SPLIT') && width) {
    if (!(width > 0 && count * width <= page.length)) throw cutShort();
    let bytes = page.subarray(0, count * width);
    if (encoding === 'BYTE_STREAM_SPLIT') bytes = joinStreams(bytes, count, width, arena);
    if (isBytes) return evenSpans(bytes, count, width, arena);
    return bytes.byteOffset % 8 === 0 ? bytes : arena.copyOf(bytes);
  } else if (encoding === 'DELTA_BINARY_PACKED' && (type === 'INT32' || type === 'INT64')) {
    return bytesOf(readDeltas(cursor, count, type === 'INT64', arena));
  } else if (encoding === 'DELTA_LENGTH_BYTE_ARRAY' && isBytes) {
    return readAfterLengths(cursor, count, arena);
  } else if (encoding === 'DELTA_BYTE_ARRAY' && isBytes) {
    return readSuffixes(cursor, count, arena);
  } else if (encoding === 'ALP' && (type === 'FLOAT' || type === 'DOUBLE')) {
    const reader = { view: new DataView(page.buffer, page.byteOffset, page.length), offset: 0 };
    return bytesOf(alpDecode(reader, count, type) as Float64Array);
  }
  if (encoding === undefined) throw new TickframeError('UNSUPPORTED', 'A page has an unknown encoding');
  throw damaged(`a page of ${type} has the encoding ${encoding}`);
}

function readBooleans(cursor: Cursor, encoding: 'PLAIN' | 'RLE', count: number, arena: Arena): Uint8Array {
  const out = arena.take(Uint8Array, count);
  // Runs follow their length, which is not needed.
  const start = cursor.skip(encoding === 'RLE' ? 4 : Math.ceil(count / 8));
  if (encoding === 'RLE') readBitRuns(cursor, 0, out);
  else spreadBits(cursor.bytes, start, count, 0, out, 0);
  return out;
}

/** BYTE_STREAM_SPLIT: the first byte of every value, then the second of every value, and so on. */
function joinStreams(streams: Uint8Array, count: number, width: number, arena: Arena): Uint8Array {
  const out = arena.take(Uint8Array, streams.length);
  const view = new DataView(out.buffer, out.byteOffset, out.length);
  let byte = 0;
  for (; byte + 4 <= width; byte += 4) joinFour(streams, byte * count, count, view, byte, width);
  for (; byte < width; byte++) for (let i = 0; i < count; i++) out[i * width + byte] = streams[byte * count + i];
  return out;
}

function joinFour(streams: Uint8Array, start: number, count: number, out: DataView, at: number, width: number): void {
  for (let i = start, end = start + count; i < end; i++, at += width) {
    const word =
      streams[i] | (streams[i + count] << 8) | (streams[i + 2 * count] << 16) | (streams[i + 3 * count] << 24);
    out.setInt32(at, word, true);
  }
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
