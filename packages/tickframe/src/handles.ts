// The tables that these hand out are made through the source's handle, so they chain. These types say so.
import type { HierarchicalTable as PlainHierarchy, TreeTable } from '@tickframe/hierarchical';
import type { ColumnName, Simplify, TotalsConfig, UnknownRow } from '@tickframe/table';
import type { AnyTable, RowOfTable } from '@tickframe/table/internal';
import type { PartitionedTable as PlainPartitions } from '@tickframe/table-ops';
import type { Table } from './chain-table.js';

/** A table for each key, from `partitionBy`. */
export type PartitionedTable<
  Row extends object = UnknownRow,
  KeyRow extends object = UnknownRow,
  Values extends readonly unknown[] = unknown[],
> = {
  readonly keys: Table<KeyRow>;
  get(...values: Values): Table<Row> | undefined;
  transform<Made extends AnyTable>(
    make: (part: Table<Row>) => Made,
  ): PartitionedTable<RowOfTable<Made>, KeyRow, Values>;
  merge(): Table<Row>;
} & PlainPartitions<Row, KeyRow, Values>;

/** A rollup or a tree. */
export interface HierarchicalTable<
  Row extends object = UnknownRow,
  Node = unknown,
  Source extends object = UnknownRow,
> extends PlainHierarchy<Row, Node, Source> {
  readonly source: Table<Source>;
  readonly root: Table<Row>;
  view(): ChainingView<Row, Node, Source>;
}

type ChainingView<Row extends object, Node, Source extends object> = {
  copy(): ChainingView<Row, Node, Source>;
  selectDistinct<Name extends ColumnName<Source>>(columns: readonly Name[]): Table<Simplify<Pick<Source, Name>>>;
  getTotalsTable(config?: TotalsConfig<ColumnName<Source>>): Table;
  getGrandTotalsTable(config?: TotalsConfig<ColumnName<Source>>): Table;
} & TreeTable<Row, Node, Source>;

export type Chaining<Hierarchy> =
  Hierarchy extends PlainHierarchy<infer Row, infer Node, infer Source> ? HierarchicalTable<Row, Node, Source> : never;
