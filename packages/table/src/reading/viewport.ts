import { TickframeError } from '@tickframe/values';
import { isDate } from '@tickframe/values/internal';
import { checkOptions, invalidArgument, namesOf, wholeNumber } from '../arguments.js';
import type { TableNode } from '../table-node.js';
import { modifiesAny, type TableUpdate } from '../update.js';
import { readRows } from './read.js';

export interface ViewportOptions<Name extends string = string> {
  readonly start: number;
  readonly end: number;
  readonly columns?: readonly Name[];
}

export interface ViewportInfo {
  /** The position of the first row given. */
  readonly start: number;
  /** The size of the whole table. */
  readonly size: number;
}

export interface Viewport extends Disposable {
  /** Shows other positions, and calls back at once with their rows. */
  move(start: number, end: number): void;
  close(): void;
}

export function openViewport(
  node: TableNode,
  options: ViewportOptions,
  onRows: (rows: object[], info: ViewportInfo) => void,
  onError?: (error: Error) => void,
): Viewport {
  checkOptions(options, 'viewport', ['start', 'end', 'columns']);
  if (typeof onRows !== 'function') throw invalidArgument('onRows', 'a function', onRows);
  const columns = options.columns === undefined ? [...node.columns.keys()] : namesOf(options.columns, 'columns');
  let range = { start: 0, end: 0 };
  let shown = { cells: [] as unknown[][], size: 0 };
  let isOpen = true;

  function show(always: boolean): void {
    const rows = readRows(node, { ...range, columns });
    const next = { cells: rows.map((row) => Object.values(row)), size: node.rows.size };
    if (!always && next.size === shown.size && sameCell(next.cells, shown.cells)) return;
    shown = next;
    onRows(rows, { start: range.start, size: next.size });
  }

  function move(start: number, end: number): void {
    if (!isOpen) throw new TickframeError('CLOSED', 'This viewport has been closed');
    if (node.error !== null) throw node.error;
    range = { start: wholeNumber(start, 'start'), end: wholeNumber(end, 'end', start) };
    show(true);
  }

  function mayShow(update: TableUpdate): boolean {
    if (update.added.size > 0 || update.removed.size > 0) return true;
    const end = Math.min(range.end, node.rows.size);
    if (range.start >= end || !modifiesAny(update, columns)) return false;
    return update.modified.overlapsRange(node.rows.at(range.start)!, node.rows.at(end - 1)!);
  }

  move(options.start, options.end);
  const stop = node.listen(() => mayShow(node.update!) && show(false), onError);
  const close = (): void => {
    isOpen = false;
    stop();
  };
  return { move, close, [Symbol.dispose]: close };
}

/** Whether a reader would see no difference. Dates and lists go by their content. */
export function sameCell(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (isDate(a) && isDate(b)) return a.getTime() === b.getTime();
  return Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, i) => sameCell(item, b[i]));
}
