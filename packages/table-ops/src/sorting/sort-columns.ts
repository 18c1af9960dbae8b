import { type OrderOptions, sortPositions } from '@tickframe/chunk';
import { countTo } from '@tickframe/chunk/internal';
import type { ColumnSource } from '@tickframe/column-source';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import type { Named } from '@tickframe/table';
import {
  entriesOf,
  invalidArgument,
  isReordered,
  keysAt,
  namesOf,
  type PairList,
  sortOptionsOf,
  type TableNode,
} from '@tickframe/table/internal';
import { isOrdered, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';

export type SortDirection = 'asc' | 'desc';

/** A column, a list of columns, or columns with their directions. */
export type SortSpec<Name extends string = string> =
  Name | readonly Name[] | { readonly [Key in Name]?: SortDirection } | PairList<Name, SortDirection>;

export interface SortColumn extends OrderOptions {
  readonly name: string;
  readonly column: ColumnSource;
  readonly descending: boolean;
}

/** The names and directions of a sort, in order. */
export function sortEntries(spec: SortSpec): [string, SortDirection][] {
  if (typeof spec === 'string' || (Array.isArray(spec) && spec.every((name) => typeof name === 'string'))) {
    return namesOf(spec as string | string[], 'the sort').map((name) => [name, 'asc']);
  }
  const entries = entriesOf(spec as Named<SortDirection>, 'the sort');
  const numbered = entries.find(([name]) => isReordered(spec as object, name));
  if (numbered !== undefined && entries.length > 1) {
    const problem = `JavaScript reorders an object key such as ${describeValue(numbered[0])}`;
    throw new TickframeError(
      'INVALID_ARGUMENT',
      `${problem}. Give the sort as pairs: [['A', 'asc'], ['${numbered[0]}', 'desc']]`,
    );
  }
  for (const [name, direction] of entries) {
    if (direction !== 'asc' && direction !== 'desc')
      throw invalidArgument(`The direction of ${describeValue(name)}`, "'asc' or 'desc'", direction);
  }
  return entries;
}

export function sortColumnsOf(source: TableNode, spec: SortSpec): SortColumn[] {
  return sortEntries(spec).map(([name, direction]) => {
    const column = source.column(name);
    if (!isOrdered(column.type)) {
      throw new TickframeError(
        'TYPE_MISMATCH',
        `Cannot sort by ${describeValue(name)}: values of type ${column.type} have no order`,
      );
    }
    return { name, column, descending: direction === 'desc', ...sortOptionsOf(column.type) };
  });
}

/** The positions of `rows` in sorted order, with ties as they stand. */
export function sortedPositions(rows: ReadonlyRowSet, by: readonly SortColumn[], previous = false): Int32Array {
  const positions = countTo(rows.size);
  for (const sortColumn of by.toReversed())
    sortPositions(sortColumn.column.viewAll(rows, previous), positions, sortColumn);
  return positions;
}

export function sortedKeys(rows: ReadonlyRowSet, by: readonly SortColumn[], previous = false): Float64Array {
  return keysAt(rows, sortedPositions(rows, by, previous));
}
