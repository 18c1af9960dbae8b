import { type ColumnName, type Named, Table, table as staticTable } from '@tickframe/table';
import {
  checkOptions,
  derive,
  entriesOf,
  invalidArgument,
  namesOf,
  nodeOf,
  type TableNode,
} from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { AggregationNode } from './aggregation-node.js';
import type { AggregatedRow, AggSpecs } from './result-types.js';
import type { AggSpec } from './spec.js';

export interface AggByOptions<Key extends string = string> {
  /** Keeps a group that empties. With no keys, there is then always one row. */
  readonly preserveEmpty?: boolean;
  /** Keys whose groups come first, exist from the start and never go: rows, columns, or a table as it stands now. */
  readonly initialGroups?:
    | readonly { readonly [Name in Key]: unknown }[]
    | { readonly [Name in Key]: ArrayLike<unknown> }
    | { toRows(): { readonly [Name in Key]: unknown }[] };
}

/** A row for each distinct key: the key columns, then the aggregates. */
export function aggBy<
  Row extends object,
  const Specs extends AggSpecs<Row>,
  Key extends ColumnName<Row> = never,
  const Options extends AggByOptions<Key> = Record<never, never>,
>(
  table: Table<Row>,
  specs: Specs,
  keys: readonly Key[] = [],
  options?: Options,
): Table<AggregatedRow<Row, Specs, NoInfer<Key>, Options>> {
  checkArguments('aggBy', arguments, 4);
  const entries = entriesOf(specs as Named<AggSpec>, 'the aggregates');
  const names = namesOf(keys, 'the keys');
  checkOptions(options ?? {}, 'aggBy', ['preserveEmpty', 'initialGroups']);
  const { preserveEmpty = false, initialGroups }: AggByOptions<Key> = options ?? {};
  if (typeof preserveEmpty !== 'boolean') throw invalidArgument('preserveEmpty', 'true or false', preserveEmpty);
  const groups = initialGroups === undefined ? undefined : keyTable(nodeOf(table), names, initialGroups);
  try {
    const emptyGroups = { preserveEmpty, initialGroups: groups && nodeOf(groups) };
    return derive(table, (source) => new AggregationNode(source, entries, names, emptyGroups));
  } finally {
    groups?.close();
  }
}

/** A static copy of `data` in which the keys have the types that they have in `source`. */
function keyTable(source: TableNode, keys: string[], data: object): Table {
  if (keys.length === 0) throw invalidArgument('initialGroups', 'left out when there are no keys', data);
  const given: object = data instanceof Table ? data.toColumns({ columns: keys }) : data;
  for (const item of Array.isArray(given) ? given : [given]) {
    const isComplete = typeof item === 'object' && item !== null && keys.every((key) => key in item);
    if (!isComplete) throw invalidArgument('initialGroups', `data with the key columns ${keys.join(', ')}`, item);
  }
  return staticTable(given, { schema: keys.map((key) => [key, source.column(key).type] as const) });
}
