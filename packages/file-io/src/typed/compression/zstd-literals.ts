import { type Heap, Place } from './workspace.js';
import { bitsAt, cursorOf, highBit, need } from './zstd-bits.js';
import { alphabetOf, Entry, nextState, readTable } from './zstd-states.js';

export const MAX_BLOCK = 2 ** 17;
/** The longest code. The table always has an entry for each value of this many bits: a code's length, then its literal. */
const CODE_BITS = 11;
const ROUND = 5;
const WEIGHTS = /* @__PURE__ */ alphabetOf(Place.WeightTable, 6, 0, /* @__PURE__ */ new Array<number>(13).fill(0));

const enum Kind {
  Raw,
  Repeated,
  Coded,
  CodedAsBefore,
}

/** Puts the literals of the block at `Place.Literals`. Gives their count, and where the block goes on. */
export function readLiterals(heap: Heap, frame: { hasCodes: boolean }, last: number): { count: number; end: number } {
  const { bytes, view } = heap;
  const head = 8 * Place.Block;
  const kind: Kind = bitsAt(view, head, 2);
  const format = bitsAt(view, head + 2, 2);
  if (kind === Kind.Raw || kind === Kind.Repeated) {
    const count = format % 2 === 0 ? bitsAt(view, head + 3, 5) : bitsAt(view, head + 4, format === 1 ? 12 : 20);
    const start = Place.Block + [1, 2, 1, 3][format];
    const end = start + (kind === Kind.Raw ? count : 1);
    need(count <= MAX_BLOCK && end <= last);
    if (kind === Kind.Raw) bytes.copyWithin(Place.Literals, start, end);
    else bytes.fill(bytes[start], Place.Literals, Place.Literals + count);
    return { count, end };
  }
  const width = [10, 10, 14, 18][format];
  const count = bitsAt(view, head + 4, width);
  let start = Place.Block + (4 + 2 * width) / 8;
  const end = start + bitsAt(view, head + 4 + width, width);
  need(count <= MAX_BLOCK && end <= last && (kind === Kind.Coded || frame.hasCodes));
  if (kind === Kind.Coded) start = readCodes(heap, start, end);
  frame.hasCodes = true;
  if (format > 0) decodeFourStreams(heap, start, end, count);
  else need(decodeStream(view, cursorOf(heap, start, end), Place.Literals, Place.Literals + count) === 8 * start);
  return { count, end };
}

function decodeFourStreams(heap: Heap, start: number, end: number, count: number): void {
  const { view, loops } = heap;
  const stride = (count + 3) >> 2;
  const bounds = [start + 6];
  for (let i = 0; i < 3; i++) bounds.push(bounds[i] + view.getUint16(start + 2 * i, true));
  need(bounds[3] < end && 3 * stride <= count);
  bounds.push(end);
  for (let i = 0; i < 4; i++) view.setInt32(Place.Cursors + 4 * i, cursorOf(heap, bounds[i], bounds[i + 1]), true);
  const done = loops === null ? 0 : ROUND * Math.floor((count - 3 * stride) / ROUND);
  if (done > 0) loops!.literals(Place.Literals, Place.Literals + done, stride);
  for (let i = 0; i < 4; i++) {
    const cursor = view.getInt32(Place.Cursors + 4 * i, true);
    const stop = Place.Literals + Math.min(count, (i + 1) * stride);
    need(decodeStream(view, cursor, Place.Literals + i * stride + done, stop) === 8 * bounds[i]);
  }
}

/** Gives the cursor. A damaged stream can only run down into `Place.Literals`, which is longer than it can read. */
function decodeStream(view: DataView, cursor: number, out: number, end: number): number {
  for (; out < end; out++) {
    const entry = view.getUint16(Place.HuffmanTable + 2 * bitsAt(view, cursor - CODE_BITS, CODE_BITS), true);
    view.setUint8(out, entry >> 8);
    cursor -= entry & 0xff;
  }
  return cursor;
}

/** Builds the Huffman table that is described at `start`, and gives where the description ends. */
function readCodes(heap: Heap, start: number, last: number): number {
  const { bytes } = heap;
  const head = bytes[start++];
  const end = start + (head < 128 ? head : (head - 126) >> 1);
  need(end <= last);
  const weights =
    head < 128
      ? codedWeights(heap, start, end)
      : Array.from({ length: head - 127 }, (_, i) => (bytes[start + (i >> 1)] >> (i % 2 ? 0 : 4)) & 15);
  // The last weight is the one that brings the total up to a power of two.
  const total = weights.reduce((sum, weight) => sum + ((1 << weight) >> 1), 0);
  const log = highBit(total) + 1;
  const rest = (1 << log) - total;
  need(total > 0 && log <= CODE_BITS && (rest & (rest - 1)) === 0 && weights.length < 256);
  weights.push(highBit(rest) + 1);

  const { view } = heap;
  for (let weight = 1, at: number = Place.HuffmanTable; weight <= log; weight++) {
    for (let literal = 0; (literal = weights.indexOf(weight, literal)) >= 0; literal++) {
      const entry = (literal << 8) | (log + 1 - weight);
      for (const stop = at + (1 << (weight + CODE_BITS - log)); at < stop; at += 2) view.setUint16(at, entry, true);
    }
  }
  return end;
}

/** Two states take turns, until one needs more bits than are left. */
function codedWeights(heap: Heap, start: number, end: number): number[] {
  const { view } = heap;
  const { log, end: floor } = readTable(heap, WEIGHTS, start);
  let cursor = cursorOf(heap, floor, end);
  const states = [0, 1].map(() => WEIGHTS.table + Entry.Bytes * bitsAt(view, (cursor -= log), log));
  const weights: number[] = [];
  for (let turn = 0; weights.length < 256; turn ^= 1) {
    const state = states[turn];
    weights.push(view.getUint8(state + Entry.Value));
    if (cursor < 8 * floor) break;
    cursor -= view.getUint8(state + Entry.NextWidth);
    states[turn] = nextState(view, state, cursor);
  }
  return weights;
}
