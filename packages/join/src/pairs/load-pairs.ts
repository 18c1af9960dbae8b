import { dealPositions, startsOf } from '@tickframe/grouping/internal';
import { TickframeError } from '@tickframe/values';
import type { Side } from '../matching/side.js';

export type JoinType = 'inner' | 'left' | 'full';

/** Each result row stores its two keys, and a load needs a few times that while it runs. */
const MAX_JOIN_ROWS = 50_000_000;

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
  const starts = limit === rightRows.size ? null : startsOf(rightSlots, limit + 1);
  const room = (starts === null ? leftSlots.length : countRuns(leftSlots, starts, keepsLefts)) + unmatched.length;
  if (starts !== null) checkJoinSize(room);
  const spare = starts === null ? 0 : 2;
  const lefts = new Int32Array(room + spare);
  // A left slot is read before its place is written, so a static join of singles can write over the slots.
  const rights = starts === null && !isLive && room === leftSlots.length ? leftSlots : new Int32Array(room + spare);
  const size =
    starts === null
      ? pairSingles(leftSlots, limit, keepsLefts, lefts, rights)
      : pairRuns(leftSlots, starts, dealPositions(rightSlots, starts), keepsLefts, lefts, rights);
  const total = size + unmatched.length;
  checkJoinSize(total);
  lefts.fill(-1, size, total);
  rights.set(unmatched, size);
  return { lefts: cutTo(lefts, total), rights: cutTo(rights, total), leftSlots, rightSlots };
}

/** Copies what would otherwise keep a far longer array alive. */
function cutTo(positions: Int32Array, size: number): Int32Array {
  return 4 * size < positions.length ? positions.slice(0, size) : positions.subarray(0, size);
}

/** Their positions. */
function unmatchedRights(leftSlots: Int32Array, rightSlots: Int32Array, limit: number): number[] {
  const isMatched = new Uint8Array(limit);
  for (let i = 0; i < leftSlots.length; i++) if (leftSlots[i] >>> 0 < limit) isMatched[leftSlots[i]] = 1;
  const positions: number[] = [];
  for (let i = 0; i < rightSlots.length; i++) if (isMatched[rightSlots[i]] === 0) positions.push(i);
  return positions;
}

/** Gives the number of pairs. It has no branch, since whether a row has a match is often a coin toss. */
function pairSingles(
  slots: Int32Array,
  limit: number,
  keepsLefts: boolean,
  lefts: Int32Array,
  rights: Int32Array,
): number {
  let end = 0;
  // In pieces, V8 compiles one function for good, and not a loop that is under way at every join.
  for (let start = 0; start < slots.length; start += 4096)
    end = pairSome(slots, start, Math.min(slots.length, start + 4096), limit, +keepsLefts, lefts, rights, end);
  return end;
}

function pairSome(
  slots: Int32Array,
  start: number,
  stop: number,
  limit: number,
  always: number,
  lefts: Int32Array,
  rights: Int32Array,
  end: number,
): number {
  for (let i = start | 0; i < stop; i = (i + 1) | 0) {
    const slot = slots[i];
    const missing = (slot | (limit - 1 - slot)) >> 31;
    lefts[end] = i;
    rights[end] = slot | missing;
    end = (end + ((missing + 1) | always)) | 0;
  }
  return end;
}

// `starts` ends with an empty run, which stands for every slot that the right side lacks. That spares a branch.

function countRuns(slots: Int32Array, starts: Int32Array, keepsLefts: boolean): number {
  let count = 0;
  for (let i = 0, limit = starts.length - 2, always = +keepsLefts; i < slots.length; i++) {
    const missing = (slots[i] | (limit - 1 - slots[i])) >> 31;
    const slot = (slots[i] & ~missing) | (limit & missing);
    count += (starts[slot + 1] - starts[slot]) | (always & missing);
  }
  return count;
}

function pairRuns(
  slots: Int32Array,
  starts: Int32Array,
  positions: Int32Array,
  keepsLefts: boolean,
  lefts: Int32Array,
  rights: Int32Array,
): number {
  let end = 0;
  for (let i = 0, limit = starts.length - 2, always = +keepsLefts; i < slots.length; i++) {
    const missing = (slots[i] | (limit - 1 - slots[i])) >> 31;
    const slot = (slots[i] & ~missing) | (limit & missing);
    const start = starts[slot];
    const count = (starts[slot + 1] - start) | (always & missing);
    // A run's length is hard to predict, so two pairs are written in any case. Those too many are written over.
    lefts[end] = lefts[end + 1] = i;
    rights[end] = positions[start & ~missing] | missing;
    rights[end + 1] = positions[start + ((1 - count) >>> 31) + missing];
    for (let at = 2; at < count; at++) {
      lefts[end + at] = i;
      rights[end + at] = positions[start + at];
    }
    end = (end + count) | 0;
  }
  return end;
}
