import { type ReadonlyRowSet, SequentialBuilder, type ShiftList, ShiftListBuilder } from '@tickframe/rowset';

/*
 * Row keys for a table that takes inserts anywhere, as a packed-memory array. Keys are grouped in segments that are laid
 * out with room to spare, so an insert moves a few rows of one segment. When a segment is full, the smallest aligned
 * window around it that is not too crowded is spread out evenly. Larger windows must be emptier, which makes the moves
 * O(log² n) an insert in the worst order, amortised. The span of the keys stays within a small multiple of their count.
 */
const SEGMENT = 8;
const LAID_PER_SEGMENT = 5;
/** Rows that arrive at either end are laid in longer runs, as densely, since most such tables get no other inserts. */
const END_STRIDE = 8 * SEGMENT;
const END_RUN = 8 * LAID_PER_SEGMENT;
const MAX_SPAN_PER_ROW = 8;
const NEW_ROW = -1;

export interface Placement {
  /** The moves that make room. */
  readonly shifts: ShiftList;
  /** The key of each new row, ascending. */
  readonly keys: Float64Array;
  /** The rows that move, by their keys from before. */
  readonly moved: ReadonlyRowSet;
}

/** The moves so far. Each covers only keys that hold rows. */
class Moves {
  readonly shifts = new ShiftListBuilder();
  readonly rows = new SequentialBuilder();

  append(first: number, last: number, delta: number): void {
    this.shifts.append(first, last, delta);
    this.rows.appendRange(first, last);
  }
}

/** Keys from `start` up to `end`, and the new rows from `from` up to `to` that go there. */
interface Window {
  readonly start: number;
  readonly end: number;
  readonly from: number;
  readonly to: number;
  /** How many rows it will hold. */
  readonly size: number;
}

/**
 * Makes room among `rows` for new ones. `successors` has, for each new row in order, the key of the row that will follow
 * it, or Infinity. Call it with none after removals too, so that a table that has thinned out is packed.
 */
export function placeRows(rows: ReadonlyRowSet, successors: Float64Array): Placement {
  const count = successors.length;
  const moves = new Moves();
  if (rows.size === 0) return { shifts: moves.shifts.build(), keys: firstKeys(count), moved: moves.rows.build() };
  const keys = new Float64Array(count);
  const front = lowerBound(successors, (rows.first ?? -1) + 1);
  const back = lowerBound(successors, Infinity);
  const windows = findWindows(rows, successors, front, back);
  const floor = Math.min(rows.first ?? 0, windows[0]?.start ?? Infinity);
  const isThin = rows.last! - rows.first! > MAX_SPAN_PER_ROW * (rows.size + count + END_STRIDE);
  if (isThin || (front > 0 && floor < 2 * front + END_STRIDE)) {
    const total = rows.size + count;
    const olds = mergeRows(rows, successors, { start: 0, end: Infinity, from: 0, to: count, size: total });
    record(olds, firstKeys(total), 0, keys, moves);
    return { shifts: moves.shifts.build(), keys, moved: moves.rows.build() };
  }
  for (const window of windows) {
    const segments = (window.end - window.start) / SEGMENT;
    if (segments === 1) {
      nudge(rows, successors, window, keys, moves);
    } else {
      const olds = mergeRows(rows, successors, window);
      record(olds, spread([] as number[], olds.length, window.start, segments), window.from, keys, moves);
    }
  }
  const list = moves.shifts.build();
  for (let i = front - 1, key = list.applyToKey(rows.first!); i >= 0; i--) {
    keys[i] = key = key - 1 - Math.max(0, offsetIn(END_STRIDE, key - 1) - (END_RUN - 1));
  }
  for (let i = back, key = list.applyToKey(rows.last!); i < count; i++) {
    keys[i] = key = key + (offsetIn(END_STRIDE, key + 1) < END_RUN ? 1 : END_STRIDE - offsetIn(END_STRIDE, key));
  }
  return { shifts: list, keys, moved: moves.rows.build() };
}

/** The keys of a table that is laid out afresh. */
export function firstKeys(count: number): Float64Array {
  // The room below is for rows that arrive in front, and lasts long enough to pay for the next packing.
  const start = END_STRIDE * Math.ceil(count / 16 + 16);
  return spread(new Float64Array(count), count, start, Math.ceil(count / LAID_PER_SEGMENT));
}

function findWindows(rows: ReadonlyRowSet, successors: Float64Array, front: number, back: number): Window[] {
  const windows: Window[] = [];
  const height = Math.max(1, Math.log2(rows.size / SEGMENT));
  for (let next = front; next < back;) {
    for (let level = 0, width = SEGMENT, from = next, to = next; ; level++, width *= 2) {
      const start = successors[next] - offsetIn(width, successors[next]);
      const end = start + width;
      while (from > front && successors[from - 1] >= start) from--;
      while (to < back && successors[to] < end) to++;
      const size = rows.countRange(start, end - 1) + to - from;
      if (size > width * (1 - 0.3 * Math.min(1, level / height))) continue;
      while (windows.length > 0 && windows[windows.length - 1].start >= start) windows.pop();
      windows.push({ start, end, from, to, size });
      next = to;
      break;
    }
  }
  return windows;
}

/** The window's rows in their new order: the key of each old one, and `NEW_ROW` for the others. */
function mergeRows(rows: ReadonlyRowSet, successors: Float64Array, { start, end, from, to }: Window): number[] {
  const olds: number[] = [];
  let next = from;
  const visit = (first: number, last: number): void => {
    for (let key = first; key <= last; key++) {
      for (; next < to && successors[next] === key; next++) olds.push(NEW_ROW);
      olds.push(key);
    }
  };
  rows.forEachRange(visit, start, end - 1);
  for (; next < to; next++) olds.push(NEW_ROW);
  return olds;
}

/** Places rows within one segment, as most inserts are. Old rows move only as far as the nearest gap. */
function nudge(rows: ReadonlyRowSet, successors: Float64Array, window: Window, keys: Float64Array, moves: Moves): void {
  const { start, end, to } = window;
  let next = window.from;
  let left = window.size;
  let key = start - 1;
  const visit = (first: number, last: number): void => {
    for (let old = first; old <= last; old++) {
      for (; next < to && successors[next] === old; next++) keys[next] = key = Math.min(key + 1, end - left--);
      key = Math.min(Math.max(key + 1, old), end - left--);
      if (key !== old) moves.append(old, old, key - old);
    }
  };
  rows.forEachRange(visit, start, end - 1);
}

function spread<Keys extends number[] | Float64Array>(
  keys: Keys,
  count: number,
  start: number,
  segments: number,
): Keys {
  for (let segment = 0, at = 0; segment < segments; segment++) {
    const filled = Math.round(((segment + 1) * count) / segments);
    for (let key = start + segment * SEGMENT; at < filled; key++) keys[at++] = key;
  }
  return keys;
}

function record(olds: number[], news: ArrayLike<number>, next: number, keys: Float64Array, moves: Moves): void {
  for (let i = 0; i < olds.length; i++) {
    if (olds[i] === NEW_ROW) {
      keys[next++] = news[i];
    } else if (news[i] !== olds[i]) {
      const first = i;
      while (i + 1 < olds.length && olds[i + 1] === olds[i] + 1 && news[i + 1] === news[i] + 1) i++;
      moves.append(olds[first], olds[i], news[i] - olds[i]);
    }
  }
}

/** `%` on a number that may be a double is a call to a slow routine. */
function offsetIn(width: number, key: number): number {
  return key - Math.floor(key / width) * width;
}

function lowerBound(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
