import * as aggregation from '@tickframe/aggregation';
import type { AggByOptions, AggregatedRow, AggSpecs } from '@tickframe/aggregation';
import type { Filter } from '@tickframe/expression';
import {
  type GroupRow,
  type Rollup,
  rollup,
  type RollupOptions,
  tree,
  type TreeOptions,
} from '@tickframe/hierarchical';
import * as joins from '@tickframe/join';
import type {
  AsOfJoinOptions,
  JoinColumnOptions,
  JoinedRow,
  JoinOptions,
  NaturalJoinOptions,
  PairedRow,
} from '@tickframe/join';
import { downsample, type DownsampleOptions } from '@tickframe/plot-downsampling';
import {
  type ColumnName,
  type Simplify,
  Table as PlainTable,
  type TableAttributes,
  type UnknownRow,
  withIndex,
} from '@tickframe/table';
import { NAMES_USAGE, nodeOf, SORT_USAGE, type TableNode } from '@tickframe/table/internal';
import * as ops from '@tickframe/table-ops';
import type {
  Formulas,
  KeyMatch,
  KeyValues,
  RenamedRow,
  Renames,
  SortSpec,
  UngroupedRow,
  UngroupSpec,
  UpdatedRow,
} from '@tickframe/table-ops';
import { type OpSpecs, updateBy, type UpdatedByRow } from '@tickframe/updateby';
import { checkArguments } from '@tickframe/values/internal';
import type { Chaining, HierarchicalTable, PartitionedTable } from './handles.js';

type Nothing = Record<never, never>;

/** A table whose verbs are also methods. Each method is the plain function of the same name, where it is documented. */
export class Table<Row extends object = UnknownRow> extends PlainTable<Row> {
  // Rows

  where(...filters: Filter<Row>[]): Table<Row> {
    return chained(ops.where(this, ...filters));
  }

  whereIn<Other extends object>(other: PlainTable<Other>, on: NoInfer<KeyMatch<Row, Other>>): Table<Row> {
    checkArguments('whereIn', arguments, 2, NAMES_USAGE);
    return chained(ops.whereIn<Row, Other>(this, other, on));
  }

  whereNotIn<Other extends object>(other: PlainTable<Other>, on: NoInfer<KeyMatch<Row, Other>>): Table<Row> {
    checkArguments('whereNotIn', arguments, 2, NAMES_USAGE);
    return chained(ops.whereNotIn<Row, Other>(this, other, on));
  }

  withIndex(columns: ColumnName<Row> | readonly ColumnName<Row>[]): Table<Row> {
    checkArguments('withIndex', arguments, 1, NAMES_USAGE);
    return chained(withIndex<Row>(this, columns));
  }

  ungroup(): Table<UngroupedRow<Row>>;
  ungroup<const Spec extends UngroupSpec<Row>>(columns: Spec): Table<UngroupedRow<Row, Spec>>;
  ungroup(columns?: UngroupSpec<Row>): unknown {
    checkArguments('ungroup', arguments, 1, NAMES_USAGE);
    return ops.ungroup<Row, UngroupSpec<Row>>(this, columns);
  }

  // Columns

  update<const F extends Formulas<Row>>(formulas: F): Table<UpdatedRow<Row, F>> {
    checkArguments('update', arguments, 1);
    return chained(ops.update<Row, F>(this, formulas));
  }

  updateView<const F extends Formulas<Row>>(formulas: F): Table<UpdatedRow<Row, F>> {
    checkArguments('updateView', arguments, 1);
    return chained(ops.updateView<Row, F>(this, formulas));
  }

  updateBy<const Specs extends OpSpecs<Row>>(
    specs: Specs,
    keys?: readonly ColumnName<Row>[],
  ): Table<UpdatedByRow<Row, Specs>> {
    checkArguments('updateBy', arguments, 2, NAMES_USAGE);
    return chained(updateBy<Row, Specs>(this, specs, keys));
  }

  select<Name extends ColumnName<Row>>(names: readonly Name[]): Table<Simplify<Pick<Row, Name>>> {
    checkArguments('select', arguments, 1, NAMES_USAGE);
    return chained(ops.select<Row, Name>(this, names));
  }

  dropColumns<Name extends ColumnName<Row>>(names: readonly Name[]): Table<Simplify<Omit<Row, Name>>> {
    checkArguments('dropColumns', arguments, 1, NAMES_USAGE);
    return chained(ops.dropColumns<Row, Name>(this, names));
  }

  renameColumns<const R extends Renames<Row>>(renames: R): Table<RenamedRow<Row, R>> {
    checkArguments('renameColumns', arguments, 1);
    return chained(ops.renameColumns<Row, R>(this, renames));
  }

  // Order and position

  sort(spec: SortSpec<ColumnName<Row>>): Table<Row> {
    checkArguments('sort', arguments, 1, SORT_USAGE);
    return chained(ops.sort<Row>(this, spec));
  }

  reverse(): Table<Row> {
    checkArguments('reverse', arguments, 0);
    return chained(ops.reverse(this));
  }

  head(n: number): Table<Row> {
    checkArguments('head', arguments, 1);
    return chained(ops.head(this, n));
  }

  tail(n: number): Table<Row> {
    checkArguments('tail', arguments, 1);
    return chained(ops.tail(this, n));
  }

  slice(start: number, end?: number): Table<Row> {
    checkArguments('slice', arguments, 2);
    return chained(ops.slice(this, start, end));
  }

  // By key

  aggBy<
    const Specs extends AggSpecs<Row>,
    Key extends ColumnName<Row> = never,
    const Options extends AggByOptions<Key> = Nothing,
  >(specs: Specs, keys?: readonly Key[], options?: Options): Table<AggregatedRow<Row, Specs, NoInfer<Key>, Options>> {
    checkArguments('aggBy', arguments, 3);
    return chained(aggregation.aggBy<Row, Specs, Key, Options>(this, specs, keys, options));
  }

  selectDistinct<Key extends ColumnName<Row> = ColumnName<Row>>(
    keys?: readonly Key[],
  ): Table<Simplify<Pick<Row, Key>>> {
    checkArguments('selectDistinct', arguments, 1, NAMES_USAGE);
    return chained(aggregation.selectDistinct<Row, Key>(this, keys));
  }

  firstBy(keys?: readonly ColumnName<Row>[]): Table<Row> {
    checkArguments('firstBy', arguments, 1, NAMES_USAGE);
    return chained(aggregation.firstBy<Row>(this, keys));
  }

  lastBy(keys?: readonly ColumnName<Row>[]): Table<Row> {
    checkArguments('lastBy', arguments, 1, NAMES_USAGE);
    return chained(aggregation.lastBy<Row>(this, keys));
  }

  headBy(n: number, keys: readonly ColumnName<Row>[]): Table<Row> {
    checkArguments('headBy', arguments, 2, NAMES_USAGE);
    return chained(ops.headBy<Row>(this, n, keys));
  }

  tailBy(n: number, keys: readonly ColumnName<Row>[]): Table<Row> {
    checkArguments('tailBy', arguments, 2, NAMES_USAGE);
    return chained(ops.tailBy<Row>(this, n, keys));
  }

  partitionBy<const Names extends readonly ColumnName<Row>[]>(
    keys: Names,
  ): PartitionedTable<Row, Simplify<Pick<Row, Names[number]>>, KeyValues<Row, Names>> {
    checkArguments('partitionBy', arguments, 1, NAMES_USAGE);
    return ops.partitionBy<Row, Names>(this, keys) as never;
  }

  // Copies

  snapshot(): Table<Row> {
    checkArguments('snapshot', arguments, 0);
    return chained(ops.snapshot(this));
  }

  snapshotWhen<TriggerRow extends object>(trigger: PlainTable<TriggerRow>): Table<Row> {
    checkArguments('snapshotWhen', arguments, 1);
    return chained(ops.snapshotWhen(this, trigger));
  }

  ring(n: number): Table<Row> {
    checkArguments('ring', arguments, 1);
    return chained(ops.ring(this, n));
  }

  appendOnly(): Table<Row> {
    checkArguments('appendOnly', arguments, 0);
    return chained(ops.appendOnly(this));
  }

  // Joins

  naturalJoin<Right extends object, const Options extends NaturalJoinOptions<Row, Right>>(
    right: PlainTable<Right>,
    options: Options,
  ): Table<JoinedRow<Row, Right, Options, null>> {
    checkArguments('naturalJoin', arguments, 2);
    return chained(joins.naturalJoin<Row, Right, Options>(this, right, options));
  }

  exactJoin<Right extends object, const Options extends JoinColumnOptions<Row, Right>>(
    right: PlainTable<Right>,
    options: Options,
  ): Table<JoinedRow<Row, Right, Options>> {
    checkArguments('exactJoin', arguments, 2);
    return chained(joins.exactJoin<Row, Right, Options>(this, right, options));
  }

  join<Right extends object, const Options extends JoinOptions<Row, Right>>(
    right: PlainTable<Right>,
    options: Options,
  ): Table<PairedRow<Row, Right, Options>> {
    checkArguments('join', arguments, 2);
    return chained(joins.join<Row, Right, Options>(this, right, options));
  }

  asOfJoin<Right extends object, const Options extends AsOfJoinOptions<Row, Right>>(
    right: PlainTable<Right>,
    options: Options,
  ): Table<JoinedRow<Row, Right, Options, null>> {
    checkArguments('asOfJoin', arguments, 2);
    return chained(joins.asOfJoin<Row, Right, Options>(this, right, options));
  }

  // Hierarchies and plots

  rollup<
    const Specs extends AggSpecs<Row>,
    Key extends ColumnName<Row> = never,
    const Derive extends Formulas<GroupRow<Row, Specs, Key>> = Nothing,
    Constituents extends boolean = false,
  >(
    specs: Specs,
    keys?: readonly Key[],
    options?: RollupOptions<Derive & Formulas<NoInfer<GroupRow<Row, Specs, Key>>>, Constituents>,
  ): Chaining<Rollup<Row, Specs, Key, Derive, Constituents>> {
    checkArguments('rollup', arguments, 3);
    return rollup<Row, Specs, Key, Derive, Constituents>(this, specs, keys, options) as never;
  }

  tree<Id extends ColumnName<Row>>(
    options: TreeOptions<Id, ColumnName<Row>>,
  ): HierarchicalTable<Row, NonNullable<Row[Id]>, Row> {
    checkArguments('tree', arguments, 1);
    return tree<Row, Id>(this, options) as never;
  }

  downsample(options: DownsampleOptions<ColumnName<Row>>): Table<Row> {
    checkArguments('downsample', arguments, 1);
    return chained(downsample<Row>(this, options));
  }

  // Attributes

  override withAttributes(attributes: TableAttributes<ColumnName<Row>>): Table<Row> {
    checkArguments('withAttributes', arguments, 1);
    return chained(super.withAttributes(attributes));
  }

  override keepAttributes(names: readonly string[]): Table<Row> {
    checkArguments('keepAttributes', arguments, 1);
    return chained(super.keepAttributes(names));
  }

  override dropAttributes(names: readonly string[]): Table<Row> {
    checkArguments('dropAttributes', arguments, 1);
    return chained(super.dropAttributes(names));
  }

  /** @internal */
  protected override handleFor<Result extends object>(node: TableNode): Table<Result> {
    return new Table(node);
  }
}

/** A verb makes its result through its input's `handleFor`, so the result already chains. Only its type does not say so. */
function chained<Row extends object>(result: PlainTable<Row>): Table<Row> {
  return result as Table<Row>;
}

/** A new handle, with the verbs as methods, on a table from any of the packages. The given handle stays open. */
export function chain<Row extends object>(table: PlainTable<Row>): Table<Row> {
  const bare = new Table<Row>(nodeOf(table).retain());
  const described = bare.withAttributes(table.attributes as TableAttributes<ColumnName<Row>>);
  bare.close();
  return described;
}

/** A chaining handle in place of a plain one, which is closed. */
export function rechain<Row extends object>(table: PlainTable<Row>): Table<Row> {
  const result = chain(table);
  table.close();
  return result;
}

/** Moves a handle's count to its node, for a writing handle to take over. */
export function takeNode<Row extends object>(table: PlainTable<Row>): TableNode {
  const node = nodeOf(table).retain();
  table.close();
  return node;
}
