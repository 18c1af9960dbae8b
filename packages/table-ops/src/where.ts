import { type CompiledFormula, compileFilter, type Filter } from '@tickframe/expression';
import { type Sieve, sieveOf, siftSize } from '@tickframe/expression/internal';
import type { ReadonlyRowSet, RowSequence, RowSet, SequentialBuilder } from '@tickframe/rowset';
import type { Table } from '@tickframe/table';
import { derive, modifiesAny, NO_ROWS, type TableNode } from '@tickframe/table/internal';
import { FilterNode } from './filter-node.js';

class WhereNode extends FilterNode {
  private readonly sieve: Sieve;

  constructor(
    source: TableNode,
    private readonly filter: CompiledFormula,
  ) {
    super(source, { name: 'where' });
    this.appendsUntilCleared = source.appendsUntilCleared;
    this.sieve = this.own(sieveOf(filter.column));
    this.rows.resetTo(this.passing(source.rows));
  }

  protected run(): void {
    const update = this.source.update!;
    this.refilter(update, modifiesAny(update, this.filter.reads) ? update.modified : NO_ROWS);
  }

  protected override passing(candidates: ReadonlyRowSet): RowSet {
    const { match } = this.filter;
    const column = match && this.source.column(match.column);
    // Naming the class of an indexed column would put it in every bundle that filters.
    if (match === undefined || !('distinctCount' in column!)) return super.passing(candidates, siftSize());
    return column.match(match.values, { invert: match.invert, within: candidates });
  }

  protected appendPassing(keys: RowSequence, passed: SequentialBuilder): void {
    passed.appendMasked(keys, this.sieve.sift(keys));
  }
}

/**
 * The rows for which every filter is true. A filter sees only the rows that passed those before it. One that is wholly
 * `==`, `!=` or `in` against constants uses the column's index, if `withIndex` gave it one.
 */
export function where<Row extends object>(table: Table<Row>, ...filters: Filter<NoInfer<Row>>[]): Table<Row> {
  return derive(table, (source) =>
    filters
      .map((filter) => compileFilter(filter, source.columns, source.rows))
      .reduce<TableNode>((node, filter) => new WhereNode(node, filter), source),
  );
}
