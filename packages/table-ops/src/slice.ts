import { MAX_KEY, type ReadonlyRowSet, RowSet } from '@tickframe/rowset';
import type { Table } from '@tickframe/table';
import { derive, SubsetNode, type TableNode, wholeNumber } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { type Limit, limited } from './sorting/leaders.js';
import { StaticSortNode } from './sorting/static-sort.js';

/** Costs the rows that enter and leave, however many stay. */
class SliceNode extends SubsetNode {
  constructor(
    source: TableNode,
    name: string,
    private readonly start: number,
    private readonly end: number,
  ) {
    const keepsPromise = source.changes === 'blink' || (source.changes === 'append' && start >= 0);
    super(source, { name, changes: keepsPromise ? source.changes : 'any' });
    const rows = this.rows.resetTo(source.rows.slice(start, end));
    if (source instanceof StaticSortNode && rows.size > 0) source.expect(rows.first!, rows.last! + 1);
  }

  protected run(): void {
    const { rows } = this;
    const { rows: all, update } = this.source;
    const [from, to] = [this.start, this.end].map((at) =>
      at < 0 ? Math.max(0, all.size + at) : Math.min(all.size, at),
    );
    const [first, last] = from < to ? [all.at(from)!, all.at(to - 1)!] : [0, -1];
    this.follow(update!, () => {
      // Between the rows that were here already, only those that the source added can be missing.
      const [firstHeld, lastHeld] = [rows.first ?? Infinity, rows.last ?? Infinity];
      const inside = between(all, first, Math.min(last, firstHeld - 1))
        .addAll(between(update!.added, first, last))
        .addAll(between(all, Math.max(first, lastHeld + 1), last));
      return { inside, outside: between(rows, 0, first - 1).addAll(between(rows, last + 1, MAX_KEY)) };
    });
  }
}

function between(rows: ReadonlyRowSet, first: number, last: number): RowSet {
  return first > last ? RowSet.empty() : rows.between(first, last);
}

function sliceOf<Row extends object>(table: Table<Row>, name: string, start: number, end: number): Table<Row> {
  const limit: Limit =
    start < 0 && (end <= 0 || end === Infinity)
      ? { count: -start, end: 'back' }
      : { count: start >= 0 && end >= 0 ? end : Infinity, end: 'front' };
  return derive(table, (source) => new SliceNode(limited(source, limit), name, start, end), false);
}

/** The rows at positions `start` up to `end`, which are read as in `Array.prototype.slice`. */
export function slice<Row extends object>(table: Table<Row>, start: number, end = Infinity): Table<Row> {
  checkArguments('slice', arguments, 3);
  return sliceOf(table, 'slice', wholeNumber(start, 'start', -Infinity), wholeNumber(end, 'end', -Infinity));
}

/** The first `n` rows. */
export function head<Row extends object>(table: Table<Row>, n: number): Table<Row> {
  checkArguments('head', arguments, 2);
  return sliceOf(table, 'head', 0, wholeNumber(n, 'The row count'));
}

/** The last `n` rows. */
export function tail<Row extends object>(table: Table<Row>, n: number): Table<Row> {
  checkArguments('tail', arguments, 2);
  return sliceOf(table, 'tail', -wholeNumber(n, 'The row count'), n === 0 ? 0 : Infinity);
}
