import type { ColumnName, Table } from '@tickframe/table';
import { derive, SORT_USAGE } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { LiveSortNode } from './sorting/live-sort.js';
import { sortColumnsOf, type SortSpec } from './sorting/sort-columns.js';
import { StaticSortNode } from './sorting/static-sort.js';

/** The rows in order of these columns. Nulls come first and NaN last, or the reverse with `desc`. Ties keep their order. */
export function sort<Row extends object>(table: Table<Row>, spec: SortSpec<ColumnName<NoInfer<Row>>>): Table<Row> {
  checkArguments('sort', arguments, 2, SORT_USAGE);
  return derive(table, (source) => {
    const by = sortColumnsOf(source, spec as SortSpec);
    if (by.length === 0) return source;
    return source.changes === 'none' ? new StaticSortNode(source, by) : new LiveSortNode(source, by);
  });
}
