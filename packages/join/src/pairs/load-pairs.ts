import { chunkSize } from '@tickframe/chunk';
import { deal, startsOf } from '@tickframe/grouping/internal';
import type { ReadonlyRowSet, RowSequence } from '@tickframe/rowset';
import { allKeysOf } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import type { Side } from '../matching/side.js';
import { NO_LEFT, NO_RIGHT, PairList } from './pair-list.js';

export type JoinType = 'inner' | 'left' | 'full';

/** Each result row stores its two keys, and a load needs a few times that while it runs. */
export const MAX_JOIN_ROWS = 50_000_000;

export function checkJoinSize(size: number): void {
  if (size <= MAX_JOIN_ROWS) return;
  const [given, limit] = [size, MAX_JOIN_ROWS].map((count) => count.toLocaleString('en-US'));
  throw new TickframeError(
    'LIMIT_EXCEEDED',
    `This join would have ${given} rows, and the limit is ${limit}. Filter first, or match on more columns.`,
  );
}

export interface LoadedPairs {
  /** Every pair, in order. */
  readonly pairs: PairList;
  /** By position. In a static join, a left key that the right lacks has −1. */
  readonly leftSlots: Int32Array;
  readonly rightSlots: Int32Array;
}

/** Pairs the rows that the sides have now: the right ones are laid out by slot, and each left one copies its run. */
export function loadPairs(left: Side, right: Side, type: JoinType): LoadedPairs {
  const [leftRows, rightRows] = [left.node.rows, right.node.rows];
  const rightSlots = right.assignAll(rightRows);
  // The right side's keys came first, so they are the slots below this one.
  const limit = rightRows.size === 0 ? 0 : right.index.slotLimit;
  const leftSlots = left.isLive || right.isLive ? left.assignAll(leftRows) : left.findAll(leftRows);
  const rightKeys = allKeysOf(rightRows);
  const keepsLefts = type !== 'inner';
  const unmatched = type === 'full' ? unmatchedRights(leftSlots, rightSlots, limit) : [];
  const runs = limit === rightRows.size ? null : runsOf(rightKeys, rightSlots, limit);
  const size = runs === null ? countSingles(leftSlots, limit, keepsLefts) : countRuns(leftSlots, runs, keepsLefts);
  checkJoinSize(size + unmatched.length);
  // The loop without branches writes one pair past the last.
  const pairs = new PairList(size + unmatched.length + 1);
  forEachChunk(leftRows, leftSlots, (keys, slots) => {
    if (runs === null) pairSingles(keys, slots, rightKeys, keepsLefts, pairs);
    else pairRuns(keys, slots, runs, keepsLefts, pairs);
  });
  for (const position of unmatched) pairs.push(NO_LEFT, rightKeys.at(position));
  return { pairs, leftSlots, rightSlots };
}

/** The right row keys by slot. */
interface Runs {
  readonly starts: Int32Array;
  readonly keys: Float64Array;
}

function runsOf(rightKeys: RowSequence, slots: Int32Array, limit: number): Runs {
  const starts = startsOf(slots, limit);
  const keys = new Float64Array(slots.length);
  deal(rightKeys.keys, slots, slots.length, starts.slice(), keys);
  return { starts, keys };
}

/** Their positions. */
function unmatchedRights(leftSlots: Int32Array, rightSlots: Int32Array, limit: number): number[] {
  const isMatched = new Uint8Array(limit);
  for (let i = 0; i < leftSlots.length; i++) if (leftSlots[i] >>> 0 < limit) isMatched[leftSlots[i]] = 1;
  const positions: number[] = [];
  for (let i = 0; i < rightSlots.length; i++) if (isMatched[rightSlots[i]] === 0) positions.push(i);
  return positions;
}

function forEachChunk(
  rows: ReadonlyRowSet,
  slots: Int32Array,
  visit: (keys: RowSequence, slots: Int32Array) => void,
): void {
  rows.forEachSequence(chunkSize(), (keys, position) => visit(keys, slots.subarray(position)));
}

// Where every right key has a single row, as in most reference tables, a slot is that row's position.

function countSingles(slots: Int32Array, limit: number, keepsLefts: boolean): number {
  if (keepsLefts) return slots.length;
  let count = 0;
  for (let i = 0; i < slots.length; i++) count = (count + +(slots[i] >>> 0 < limit >>> 0)) | 0;
  return count;
}

function pairSingles(
  keys: RowSequence,
  slots: Int32Array,
  rightKeys: RowSequence,
  keepsLefts: boolean,
  pairs: PairList,
): void {
  const { lefts, rights, size: start } = pairs;
  const limit = rightKeys.size >>> 0;
  let end = start | 0;
  for (let i = 0, { size } = keys, always = +keepsLefts; i < size; i++) {
    const slot = slots[i];
    lefts[end] = keys.at(i);
    rights[end] = slot;
    end = (end + (+(slot >>> 0 < limit) | always)) | 0;
  }
  pairs.size = end;
  if (rightKeys.rangeFirst === 0 && !keepsLefts) return;
  for (let at = start; at < end; at++) rights[at] = rights[at] >>> 0 < limit ? rightKeys.at(rights[at]) : NO_RIGHT;
}

function countRuns(slots: Int32Array, { starts }: Runs, keepsLefts: boolean): number {
  let count = 0;
  for (let i = 0, limit = starts.length - 1; i < slots.length; i++)
    count += slots[i] >>> 0 < limit ? starts[slots[i] + 1] - starts[slots[i]] : +keepsLefts;
  return count;
}

function pairRuns(keys: RowSequence, slots: Int32Array, runs: Runs, keepsLefts: boolean, pairs: PairList): void {
  const { lefts, rights } = pairs;
  const { starts, keys: rightKeys } = runs;
  let end = pairs.size;
  for (let i = 0, { size } = keys, limit = starts.length - 1; i < size; i++) {
    const slot = slots[i];
    const key = keys.at(i);
    if (slot >>> 0 < limit) {
      for (let at = starts[slot], last = starts[slot + 1]; at < last; at++) {
        lefts[end] = key;
        rights[end++] = rightKeys[at];
      }
    } else if (keepsLefts) {
      lefts[end] = key;
      rights[end++] = NO_RIGHT;
    }
  }
  pairs.size = end;
}
