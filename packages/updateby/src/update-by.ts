import {
  type ColumnName,
  type Named,
  type NamedItems,
  type ResultType,
  type RowOfData,
  table as tableOf,
  type Table,
  type WithColumns,
} from '@tickframe/table';
import { derive, entriesOf, NAMES_USAGE, namesOf } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import type { Difference, DifferenceOf } from './operators/delta.js';
import type { OpSpec } from './spec.js';
import { UpdateByNode } from './update-by-node.js';

type SpecFor<Row> = OpSpec<ColumnName<Row>, unknown, Row>;

/** Running and rolling columns by name. */
export type OpSpecs<Row> = { readonly [name: string]: SpecFor<Row> } | readonly (readonly [string, SpecFor<Row>])[];

type Resolved<Row, Result> =
  Result extends Difference<infer Column> ? DifferenceOf<Row[Column & keyof Row]> : ResultType<Row, Result>;

/** What the column of a spec reads as. */
export type OpResult<Row, Spec> = Spec extends OpSpec<string, infer Result> ? Resolved<Row, Result> : never;

export type UpdatedByRow<Row, Specs> = WithColumns<
  Row,
  { [Name in keyof NamedItems<Specs>]: OpResult<Row, NamedItems<Specs>[Name]> }
>;

/** Adds or replaces columns that are computed along each key's rows, in table order. Every spec sees the source. */
export function updateBy<Row extends object, const Specs extends OpSpecs<Row>>(
  table: Table<Row>,
  specs: Specs,
  keys: readonly ColumnName<NoInfer<Row>>[] = [],
): Table<UpdatedByRow<Row, Specs>> {
  checkArguments('updateBy', arguments, 3, NAMES_USAGE);
  return derive(
    table,
    (source) => new UpdateByNode(source, entriesOf(specs as Named<OpSpec>, 'the operators'), namesOf(keys, 'the keys')),
  );
}

/** Runs one operator over plain or typed arrays, or over row objects, and returns its values. */
export function runOp<Data extends object, Spec extends SpecFor<RowOfData<Data>>>(
  data: Data,
  spec: Spec,
  keys: readonly ColumnName<RowOfData<Data>>[] = [],
): OpResult<RowOfData<Data>, Spec>[] {
  checkArguments('runOp', arguments, 3);
  const source = tableOf(data) as Table<object> as Table;
  try {
    const result = updateBy(source, { result: spec as OpSpec<string, unknown, unknown> }, keys);
    const values = result.toColumns({ columns: ['result'] }).result;
    result.close();
    return values as OpResult<RowOfData<Data>, Spec>[];
  } finally {
    source.close();
  }
}
