import { BOTH, LEFT, type Operation, RIGHT } from '../operation.js';

/** The first and last key of each run, ascending. Runs do not touch. */
export type Bounds = readonly number[];

export function sizeOfRuns(bounds: Bounds, start = 0, end = bounds.length): number {
  let size = 0;
  for (let at = start; at < end; at += 2) size += bounds[at + 1] - bounds[at] + 1;
  return size;
}

/** Where the first run that ends at or above `key` stands, looking from `start` on. */
export function seekRun(bounds: Bounds, key: number, start = 0): number {
  let low = start >> 1;
  for (let high = bounds.length >> 1; low < high;) {
    const middle = (low + high) >> 1;
    if (bounds[2 * middle + 1] < key) low = middle + 1;
    else high = middle;
  }
  return 2 * low;
}

export function pushRun(bounds: number[], first: number, last: number): void {
  const end = bounds.length;
  if (end > 0 && bounds[end - 1] === first - 1) bounds[end - 1] = last;
  else bounds.push(first, last);
}

/** Runs that the operation cannot keep are skipped by search, so a short list costs little against a long one. */
export function combineRuns(left: Bounds, right: Bounds, operation: Operation): number[] {
  const result: number[] = [];
  for (let i = 0, j = 0, from = 0; i < left.length || j < right.length;) {
    const leftFirst = i < left.length ? Math.max(from, left[i]) : Infinity;
    const rightFirst = j < right.length ? Math.max(from, right[j]) : Infinity;
    const side = leftFirst < rightFirst ? LEFT : rightFirst < leftFirst ? RIGHT : BOTH;
    const last = Math.min(side === RIGHT ? leftFirst - 1 : left[i + 1], side === LEFT ? rightFirst - 1 : right[j + 1]);
    const keeps = (operation & side) !== 0;
    if (keeps) pushRun(result, Math.min(leftFirst, rightFirst), last);
    from = keeps || side === BOTH ? last + 1 : Math.max(leftFirst, rightFirst);
    i = advance(left, i, from);
    j = advance(right, j, from);
  }
  return result;
}

function advance(bounds: Bounds, at: number, key: number): number {
  if (at === bounds.length || bounds[at + 1] >= key) return at;
  return at + 2 === bounds.length || bounds[at + 3] >= key ? at + 2 : seekRun(bounds, key, at + 4);
}
