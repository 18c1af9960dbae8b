// A sequence is some literals, then a match: a copy of earlier output. The constants are those of RFC 8878.

import { type Heap, Place } from './workspace.js';
import { bitsAt, cursorOf, need } from './zstd-bits.js';
import { alphabetOf, buildTable, Entry, nextState, readTable } from './zstd-states.js';

const times = (count: number, value: number): number[] => new Array<number>(count).fill(value);
const upTo = (first: number, last: number): number[] => times(last - first + 1, first).map((value, i) => value + i);

/** In the order of a block's header, each with the shares of its default table. */
const FIELDS = [
  {
    alphabet: alphabetOf(Place.LiteralLengthTable, 9, 0, [...times(16, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, ...upTo(6, 16)]),
    shares: [4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)],
    log: 6,
  },
  {
    alphabet: alphabetOf(Place.DistanceTable, 8, 1, upTo(0, 31)),
    shares: [...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)],
    log: 5,
  },
  {
    alphabet: alphabetOf(Place.MatchLengthTable, 9, 3, [
      ...times(32, 0),
      1,
      1,
      1,
      1,
      2,
      2,
      3,
      3,
      4,
      4,
      5,
      ...upTo(7, 16),
    ]),
    shares: [1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)],
    log: 6,
  },
];

const enum Mode {
  Default,
  OneSymbol,
  Described,
  AsBefore,
}

/** What the blocks of a frame hand on to the next. */
export interface Frame {
  /** Where its output starts, has got to, and must end at the latest. */
  readonly first: number;
  out: number;
  readonly end: number;
  hasCodes: boolean;
  /** The log of states of each field's table, once there is one. */
  readonly logs: number[];
}

/** Writes the output of a block from its `literals` literals, and its sequences from `at` up to `last`. */
export function readSequences(heap: Heap, frame: Frame, literals: number, at: number, last: number): void {
  const { bytes, view, loops } = heap;
  const head = bytes[at];
  const count =
    head < 128 ? head : head < 255 ? 256 * (head - 128) + bytes[at + 1] : view.getUint16(at + 1, true) + 0x7f00;
  at += head < 128 ? 1 : head < 255 ? 2 : 3;
  const literalsEnd = Place.Literals + literals;
  let literal: number = Place.Literals;
  if (count > 0) {
    const start = readTables(heap, frame.logs, at);
    let cursor = cursorOf(heap, start, last);
    const [a, b, c] = frame.logs.map(
      (log, i) => FIELDS[i].alphabet.table + Entry.Bytes * bitsAt(view, (cursor -= log), log),
    );
    const cursors = [
      count,
      cursor,
      8 * start,
      a,
      b,
      c,
      literal,
      literalsEnd,
      frame.first,
      frame.out,
      frame.end,
    ] as const;
    frame.out = loops === null ? runSequences(heap, ...cursors) : loops.sequences(...cursors);
    literal = view.getInt32(Place.NextLiteral, true);
  }
  need((count > 0 || at === last) && frame.out >= 0 && frame.out + literalsEnd - literal <= frame.end);
  bytes.copyWithin(frame.out, literal, literalsEnd);
  frame.out += literalsEnd - literal;
}

/** Gives where the tables' descriptions end. */
function readTables(heap: Heap, logs: number[], at: number): number {
  const modes = heap.bytes[at++];
  for (const [i, { alphabet, shares, log }] of FIELDS.entries()) {
    const mode: Mode = (modes >> (6 - 2 * i)) & 3;
    if (mode === Mode.Default) {
      buildTable(heap, alphabet, shares, (logs[i] = log));
    } else if (mode === Mode.OneSymbol) {
      const symbol = heap.bytes[at++];
      need(symbol < alphabet.widths.length);
      buildTable(heap, alphabet, [...times(symbol, 0), 1], (logs[i] = 0));
    } else if (mode === Mode.Described) {
      ({ log: logs[i], end: at } = readTable(heap, alphabet, at));
    }
    need(i in logs);
  }
  return at;
}

/**
 * Runs `count` sequences, whose bits go from `cursor` down to `floor`. The output has got to `out`, of `first` up to `end`.
 * Gives where it then has got to, or −1 for damage.
 */
function runSequences(
  { bytes, view }: Heap,
  count: number,
  cursor: number,
  floor: number,
  literalState: number,
  distanceState: number,
  matchState: number,
  literal: number,
  literalsEnd: number,
  first: number,
  out: number,
  end: number,
): number {
  while (count > 0) {
    const code = valueAt(view, distanceState, (cursor -= bytes[distanceState + Entry.ValueWidth]));
    const matchLength = valueAt(view, matchState, (cursor -= bytes[matchState + Entry.ValueWidth]));
    const literalLength = valueAt(view, literalState, (cursor -= bytes[literalState + Entry.ValueWidth]));
    if (cursor < floor) return -1;
    if (--count > 0) {
      literalState = nextState(view, literalState, (cursor -= bytes[literalState + Entry.NextWidth]));
      matchState = nextState(view, matchState, (cursor -= bytes[matchState + Entry.NextWidth]));
      distanceState = nextState(view, distanceState, (cursor -= bytes[distanceState + Entry.NextWidth]));
    }
    const distance = distanceOf(view, code, literalLength);
    if (literal + literalLength > literalsEnd || out + literalLength + matchLength > end) return -1;
    copy(view, literal, out, literalLength);
    literal += literalLength;
    out += literalLength;
    if (distance <= 0 || distance > out - first) return -1;
    if (distance >= 4) copy(view, out - distance, out, matchLength);
    else for (let i = out; i < out + matchLength; i++) bytes[i] = bytes[i - distance];
    out += matchLength;
  }
  view.setInt32(Place.NextLiteral, literal, true);
  return cursor === floor ? out : -1;
}

function valueAt(view: DataView, state: number, cursor: number): number {
  const width = view.getUint8(state + Entry.ValueWidth);
  const bits =
    width <= 25
      ? bitsAt(view, cursor, width)
      : bitsAt(view, cursor, 16) + 65536 * bitsAt(view, cursor + 16, width - 16);
  return view.getUint32(state + Entry.Value, true) + bits;
}

/** The codes 1 to 3 pick a recent distance, or after no literals the next one: the fourth is the latest less 1. */
function distanceOf(view: DataView, code: number, literalLength: number): number {
  const latest = view.getInt32(Place.Distances, true);
  const pick = code > 3 ? 4 : literalLength === 0 ? code : code - 1;
  if (pick === 0) return latest;
  const distance = pick === 4 ? code - 3 : pick === 3 ? latest - 1 : view.getInt32(Place.Distances + 4 * pick, true);
  if (pick > 1) view.setInt32(Place.Distances + 8, view.getInt32(Place.Distances + 4, true), true);
  view.setInt32(Place.Distances + 4, latest, true);
  view.setInt32(Place.Distances, distance, true);
  return distance;
}

/** It may write up to three bytes too many. */
function copy(view: DataView, from: number, to: number, length: number): void {
  for (let i = 0; i < length; i += 4) view.setInt32(to + i, view.getInt32(from + i, true), true);
}
