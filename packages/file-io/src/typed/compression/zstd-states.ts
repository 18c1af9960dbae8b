// Finite state entropy tables. A state is the address of its entry.

import type { Heap } from './workspace.js';
import { bitsAt, highBit, need } from './zstd-bits.js';

/** The fields of an entry, by byte. The value, and the next state, are each a base and some bits from the stream. */
export const enum Entry {
  Value = 0,
  Next = 4,
  NextWidth = 6,
  ValueWidth = 7,
  Bytes = 8,
}

/** What the symbols of one table stand for. */
export interface Alphabet {
  readonly table: number;
  readonly maxLog: number;
  readonly bases: readonly number[];
  readonly widths: readonly number[];
}

/** Each symbol covers the values that its bits can add, and the next one starts after them. */
export function alphabetOf(table: number, maxLog: number, first: number, widths: readonly number[]): Alphabet {
  const bases = [first];
  for (const width of widths) bases.push(bases.at(-1)! + 2 ** width);
  return { table, maxLog, bases, widths };
}

/** Builds the table that is described at `start`. Gives its log of states, and where the description ends. */
export function readTable(heap: Heap, alphabet: Alphabet, start: number): { log: number; end: number } {
  const { view } = heap;
  const log = 5 + bitsAt(view, 8 * start, 4);
  need(log <= alphabet.maxLog);
  const shares: number[] = [];
  let at = 8 * start + 4;
  for (let left = 1 << log; left > 0;) {
    // The smallest values take one bit less than the rest.
    const width = highBit(left + 1) + 1;
    const half = 1 << (width - 1);
    const shortValues = 2 * half - 2 - left;
    const bits = bitsAt(view, at, width);
    const isShort = (bits & (half - 1)) < shortValues;
    const share = (isShort ? bits & (half - 1) : bits >= half ? bits - shortValues : bits) - 1;
    at += isShort ? width - 1 : width;
    left -= Math.abs(share);
    shares.push(share);
    for (let zeros = 3; share === 0 && zeros === 3 && shares.length <= alphabet.widths.length; at += 2) {
      zeros = bitsAt(view, at, 2);
      for (let i = 0; i < zeros; i++) shares.push(0);
    }
    need(shares.length <= alphabet.widths.length);
  }
  buildTable(heap, alphabet, shares, log);
  return { log, end: (at + 7) >> 3 };
}

/** `shares` has each symbol's number of states, and adds up to 2^`log`. A share of −1 is one state at the table's end. */
export function buildTable(
  { view }: Heap,
  { table, bases, widths }: Alphabet,
  shares: readonly number[],
  log: number,
): void {
  const size = 1 << log;
  const symbols = new Array<number>(size).fill(0);
  let common = size;
  for (let symbol = 0; symbol < shares.length; symbol++) if (shares[symbol] < 0) symbols[--common] = symbol;
  const step = (size >> 1) + (size >> 3) + 3;
  for (let symbol = 0, state = 0; symbol < shares.length; symbol++) {
    for (let i = 0; i < shares[symbol]; i++) {
      symbols[state] = symbol;
      do state = (state + step) & (size - 1);
      while (state >= common);
    }
  }
  const ranks = shares.map(Math.abs);
  for (let state = 0, entry = table; state < size; state++, entry += Entry.Bytes) {
    const symbol = symbols[state];
    const rank = ranks[symbol]++;
    const width = log - highBit(rank);
    view.setUint32(entry + Entry.Value, bases[symbol], true);
    view.setUint16(entry + Entry.Next, table + Entry.Bytes * ((rank << width) - size), true);
    view.setUint8(entry + Entry.NextWidth, width);
    view.setUint8(entry + Entry.ValueWidth, widths[symbol]);
  }
}

/** The state after `state`, once the cursor has moved down past its bits. */
export function nextState(view: DataView, state: number, cursor: number): number {
  const bits = bitsAt(view, cursor, view.getUint8(state + Entry.NextWidth));
  return view.getUint16(state + Entry.Next, true) + Entry.Bytes * bits;
}
