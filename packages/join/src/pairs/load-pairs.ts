import { dealPositions, startsOf } from '@tickframe/grouping/internal';
import { TickframeError } from '@tickframe/values';
import type { Side } from '../matching/side.js';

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
  /** Every pair, in order, as the positions of its two rows. A missing row has −1. */
  readonly lefts: Int32Array;
  readonly rights: Int32Array;
  /** By position, for a join that has a live side. */
  readonly leftSlots: Int32Array;
  readonly rightSlots: Int32Array;
}

/** Pairs the rows that the sides have now: the right ones are laid out by slot, and each left one copies its run. */
export function loadPairs(left: Side, right: Side, type: JoinType): LoadedPairs {
  const [leftRows, rightRows] = [left.node.rows, right.node.rows];
  const isLive = left.isLive || right.isLive;
  const rightSlots = right.assignAll(rightRows);
  // The right side's keys came first, so they are the slots below this one.
  const limit = rightRows.size === 0 ? 0 : right.index.slotLimit;
  const leftSlots = isLive ? left.assignAll(leftRows) : left.findAll(leftRows);
  const keepsLefts = type !== 'inner';
  const unmatched = type === 'full' ? unmatchedRights(leftSlots, rightSlots, limit) : [];
  // Where every right key has a single row, as in most reference tables, a slot is that row's position.
  const starts = limit === rightRows.size ? null : startsOf(rightSlots, limit);
  const size = starts === null ? countSingles(leftSlots, limit, keepsLefts) : countRuns(leftSlots, starts, keepsLefts);
  const total = size + unmatched.length;
  checkJoinSize(total);
  const lefts = new Int32Array(total);
  // A left slot is read before its place is written, so a static join of singles can write over the slots.
  const reuses = starts === null && !isLive && total <= leftSlots.length && 4 * total >= leftSlots.length;
  const rights = reuses ? leftSlots.subarray(0, total) : new Int32Array(total);
  if (starts === null) pairSingles(leftSlots, limit, keepsLefts, lefts, rights, size);
  else pairRuns(leftSlots, starts, dealPositions(rightSlots, starts), keepsLefts, lefts, rights);
  lefts.fill(-1, size);
  rights.set(unmatched, size);
  return { lefts, rights, leftSlots, rightSlots };
}

/** Their positions. */
function unmatchedRights(leftSlots: Int32Array, rightSlots: Int32Array, limit: number): number[] {
  const isMatched = new Uint8Array(limit);
  for (let i = 0; i < leftSlots.length; i++) if (leftSlots[i] >>> 0 < limit) isMatched[leftSlots[i]] = 1;
  const positions: number[] = [];
  for (let i = 0; i < rightSlots.length; i++) if (isMatched[rightSlots[i]] === 0) positions.push(i);
  return positions;
}

function countSingles(slots: Int32Array, limit: number, keepsLefts: boolean): number {
  if (keepsLefts) return slots.length;
  let count = 0;
  for (let i = 0, below = limit >>> 0; i < slots.length; i++) count = (count + +(slots[i] >>> 0 < below)) | 0;
  return count;
}

/** It has no branch, since whether a row has a match is often a coin toss. */
function pairSingles(
  slots: Int32Array,
  limit: number,
  keepsLefts: boolean,
  lefts: Int32Array,
  rights: Int32Array,
  size: number,
): void {
  for (let i = 0, end = 0, below = limit >>> 0, always = +keepsLefts; end < size; i++) {
    const slot = slots[i];
    const isMatched = +(slot >>> 0 < below);
    lefts[end] = i;
    rights[end] = slot | (isMatched - 1);
    end = (end + (isMatched | always)) | 0;
  }
}

function countRuns(slots: Int32Array, starts: Int32Array, keepsLefts: boolean): number {
  let count = 0;
  for (let i = 0, limit = starts.length - 1; i < slots.length; i++)
    count += slots[i] >>> 0 < limit ? starts[slots[i] + 1] - starts[slots[i]] : +keepsLefts;
  return count;
}

function pairRuns(
  slots: Int32Array,
  starts: Int32Array,
  positions: Int32Array,
  keepsLefts: boolean,
  lefts: Int32Array,
  rights: Int32Array,
): void {
  for (let i = 0, end = 0, limit = starts.length - 1; i < slots.length; i++) {
    const slot = slots[i];
    if (slot >>> 0 < limit) {
      for (let at = starts[slot], last = starts[slot + 1]; at < last; at++) {
        lefts[end] = i;
        rights[end++] = positions[at];
      }
    } else if (keepsLefts) {
      lefts[end] = i;
      rights[end++] = -1;
    }
  }
}
