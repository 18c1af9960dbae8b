import { useRef } from 'react';

/** Gives equal text for equal cells. Dates and lists are read afresh each time, so they count by content. */
function fingerprinter(): (cell: unknown) => string {
  const ids = new Map<unknown, number>();
  return function fingerprint(cell): string {
    if (typeof cell === 'string') return `${cell.length}"${cell}`;
    if (typeof cell === 'number') return Object.is(cell, -0) ? '-0' : String(cell);
    if (typeof cell === 'bigint') return `${cell}n`;
    if (cell instanceof Date) return `@${cell.getTime()}`;
    if (Array.isArray(cell)) return `[${cell.map(fingerprint).join()}]`;
    if (!ids.has(cell)) ids.set(cell, ids.size);
    return `#${ids.get(cell)}`;
  };
}

/**
 * `fresh`, with an equal row of `old` in place of each row that has one, and `old` itself if that is all of them in order.
 * Rows are matched by content, as a row that moves in a sort gets a new key. No old row is used twice.
 */
export function reuseRows<Row extends object>(
  old: readonly Row[],
  fresh: readonly Row[],
  cellsOf: (row: Row) => unknown[] = Object.entries,
): readonly Row[] {
  if (old.length === 0) return keepIfSame(old, fresh);
  const fingerprint = fingerprinter();
  const spare = new Map<string, Row[]>();
  for (const row of old.toReversed()) {
    const text = fingerprint(cellsOf(row));
    const equals = spare.get(text);
    if (equals === undefined) spare.set(text, [row]);
    else equals.push(row);
  }
  const rows = fresh.map((row) => spare.get(fingerprint(cellsOf(row)))?.pop() ?? row);
  return keepIfSame(old, rows);
}

/** `old` if it has the very items of `fresh`, and otherwise `fresh`. */
export function keepIfSame<List extends readonly unknown[]>(old: List, fresh: List): List {
  return old.length === fresh.length && old.every((item, i) => Object.is(item, fresh[i])) ? old : fresh;
}

/** The first of a run of equal values, so that an option written inline does not restart an effect at every render. */
export function useStable<Value>(value: Value): Value {
  const kept = useRef(value);
  const fingerprint = fingerprinter();
  if (fingerprint(kept.current) !== fingerprint(value)) kept.current = value;
  return kept.current;
}
