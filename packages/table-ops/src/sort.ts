import { immutableColumn, RedirectedColumn } from '@tickframe/column-source';
import { RowSet } from '@tickframe/rowset';
import type { ColumnName, Table } from '@tickframe/table';
import { checkNoLooseNames, derive, StaticNode } from '@tickframe/table/internal';
import { LiveSortNode } from './sorting/live-sort.js';
import { sortColumnsOf, sortedKeys, type SortSpec } from './sorting/sort-columns.js';

/** The rows in order of these columns. Nulls come first and NaN last, or the reverse with `desc`. Ties keep their order. */
export function sort<Row extends object>(table: Table<Row>, spec: SortSpec<ColumnName<NoInfer<Row>>>): Table<Row> {
  checkNoLooseNames('sort', arguments.length - 2);
  return derive(table, (source) => {
    const by = sortColumnsOf(source, spec as SortSpec);
    if (by.length === 0) return source;
    if (source.changes !== 'none') return new LiveSortNode(source, by);
    const sourceKeys = immutableColumn('float64', { values: sortedKeys(source.rows, by) });
    const columns = [...source.columns].map(
      ([name, column]) => [name, new RedirectedColumn(column, sourceKeys)] as const,
    );
    return new StaticNode(RowSet.flat(source.rows.size), columns, 'sort');
  });
}
