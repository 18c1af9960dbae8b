import type { ColumnName, Named, NamedItems, ResultType, Simplify, Table } from '@tickframe/table';
import { derive, entriesOf, namesOf } from '@tickframe/table/internal';
import { AggregationNode } from './aggregation-node.js';
import type { AggSpec } from './spec.js';

/** Aggregates by the name of their column. */
export type AggSpecs<Row> =
  { readonly [name: string]: AggSpec<ColumnName<Row>> } | readonly (readonly [string, AggSpec<ColumnName<Row>>])[];

export type AggregatedRow<Row, Specs, Key extends keyof Row> = Simplify<
  Pick<Row, Key> & {
    [Name in keyof NamedItems<Specs>]: NamedItems<Specs>[Name] extends AggSpec<string, infer Result>
      ? ResultType<Row, Result>
      : never;
  }
>;

/** A row for each distinct key: the key columns, then the aggregates. */
export function aggBy<Row extends object, const Specs extends AggSpecs<Row>, Key extends ColumnName<Row> = never>(
  table: Table<Row>,
  specs: Specs,
  keys: readonly Key[] = [],
): Table<AggregatedRow<Row, Specs, Key>> {
  return derive(
    table,
    (source) =>
      new AggregationNode(source, entriesOf(specs as Named<AggSpec>, 'the aggregates'), namesOf(keys, 'the keys')),
  );
}
