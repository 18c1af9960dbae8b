import { type ColumnReader, IndexedColumn } from '@tickframe/column-source';
import { type CompiledFormula, compileFilter, type Filter } from '@tickframe/expression';
import type { ReadonlyRowSet, RowSequence, RowSet } from '@tickframe/rowset';
import type { Table } from '@tickframe/table';
import { derive, modifiesAny, NO_ROWS, type TableNode } from '@tickframe/table/internal';
import { FilterNode } from './filter-node.js';

class WhereNode extends FilterNode {
  private readonly reader: ColumnReader;

  constructor(
    source: TableNode,
    private readonly filter: CompiledFormula,
  ) {
    super(source, { name: 'where' });
    this.reader = this.own(filter.column.reader());
    this.rows.resetTo(this.passing(source.rows));
  }

  protected run(): void {
    const update = this.source.update!;
    this.refilter(update, modifiesAny(update, this.filter.reads) ? update.modified : NO_ROWS);
  }

  protected override passing(candidates: ReadonlyRowSet): RowSet {
    const { match } = this.filter;
    const column = match && this.source.column(match.column);
    if (match === undefined || !(column instanceof IndexedColumn)) return super.passing(candidates);
    return column.match(match.values, { invert: match.invert, within: candidates });
  }

  protected test(keys: RowSequence, flags: Int32Array): Int32Array {
    const { int32: verdicts, nulls, size } = this.reader.getChunk(keys);
    if (nulls === null) return verdicts;
    for (let i = 0; i < size; i++) flags[i] = verdicts[i] & (nulls[i] ^ 1);
    return flags;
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
