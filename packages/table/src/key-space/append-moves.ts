import { MAX_KEY, type ReadonlyRowSet, type Shift, type ShiftListBuilder } from '@tickframe/rowset';

/**
 * Appends the shifts that move all of `rows` within `whole` by its delta, and those within `parts` by theirs as well.
 * Each is cut to the rows that it holds: the gaps between parts would otherwise cover keys where parts land.
 */
export function appendMoves(
  builder: ShiftListBuilder,
  rows: ReadonlyRowSet,
  whole: Shift,
  parts: Iterable<Shift>,
): void {
  const move = (first: number, last: number, delta: number): void => {
    if (delta === 0) return;
    const from = rows.ceiling(Math.max(first, whole.first)) ?? Infinity;
    const limit = Math.min(last, whole.last, MAX_KEY);
    if (from <= limit) builder.append(from, rows.floor(limit)!, delta);
  };
  let next = whole.first;
  for (const { first, last, delta } of parts) {
    move(next, first - 1, whole.delta);
    move(first, last, whole.delta + delta);
    next = last + 1;
  }
  move(next, whole.last, whole.delta);
}
