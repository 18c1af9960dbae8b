/** Integers take half the memory, and new memory is much of what a load costs. */
export type Numbers = Float64Array | Int32Array;

const MAX_INSERTED = 12;

/**
 * Reorders items `start` up to `end`, none of which is NaN, so that item `at` is the one that a sort would put there, with
 * none greater before it and none less after it. It takes linear time.
 */
export function select(values: Numbers, start: number, end: number, at: number): void {
  while (end - start > MAX_INSERTED) {
    const pivot = pivotFor(values, start, end, at);
    const split = moveBelow(values, start, end, pivot);
    if (at < split) {
      end = split;
    } else if (split > start) {
      start = split;
    } else {
      // The pivot is the least, and there may be many of it.
      start = moveEqual(values, start, end, pivot);
      if (at < start) return;
    }
  }
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    let to = i;
    for (; to > start && values[to - 1] > value; to--) values[to] = values[to - 1];
    values[to] = value;
  }
}

export function leastOf(values: Numbers, start: number, end: number): number {
  let least = Infinity;
  for (let i = start; i < end; i++) if (values[i] < least) least = values[i];
  return least;
}

export function greatestOf(values: Numbers, start: number, end: number): number {
  let greatest = -Infinity;
  for (let i = start; i < end; i++) if (values[i] > greatest) greatest = values[i];
  return greatest;
}

/**
 * A value that is likely to lie just beyond item `at`, on the side that has more to discard. The sample is random, so that
 * no order of the input is slow.
 */
function pivotFor(values: Numbers, start: number, end: number, at: number): number {
  const size = end - start;
  const count = size < 128 ? 3 : Math.floor(Math.sqrt(size));
  for (let i = start; i < start + count; i++) {
    const other = i + Math.floor(Math.random() * (end - i));
    const value = values[other];
    values[other] = values[i];
    values[i] = value;
  }
  const share = (at - start) / size;
  const margin = count === 3 ? 0 : (share < 0.5 ? 0.5 : -0.5) * Math.sqrt(count);
  const rank = start + Math.max(0, Math.min(count - 1, Math.floor(share * count + margin)));
  select(values, start, start + count, rank);
  return values[rank];
}

// Each moves some values to the front, and says where they end. Every value is swapped, since a branch on it is a coin toss.

function moveBelow(values: Numbers, start: number, end: number, pivot: number): number {
  let split = start;
  for (let i = start; i < end; i++) {
    const value = values[i];
    values[i] = values[split];
    values[split] = value;
    split = (split + +(value < pivot)) | 0;
  }
  return split;
}

function moveEqual(values: Numbers, start: number, end: number, pivot: number): number {
  let split = start;
  for (let i = start; i < end; i++) {
    const value = values[i];
    values[i] = values[split];
    values[split] = value;
    split = (split + +(value === pivot)) | 0;
  }
  return split;
}
