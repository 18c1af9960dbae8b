import { aggBy, type AggregatedRow, type AggSpecs } from '@tickframe/aggregation';
import type { Filter } from '@tickframe/expression';
import { downsample, type DownsampleOptions } from '@tickframe/plot-downsampling';
import { type ColumnName, type Simplify, Table as PlainTable, type UnknownRow } from '@tickframe/table';
import { nodeOf, type TableNode } from '@tickframe/table/internal';
import {
  dropColumns,
  type Formulas,
  head,
  select,
  slice,
  sort,
  type SortSpec,
  tail,
  update,
  type UpdatedRow,
  where,
} from '@tickframe/table-ops';

/** A table whose verbs are also methods. Each method is the plain function of the same name, where it is documented. */
export class Table<Row extends object = UnknownRow> extends PlainTable<Row> {
  // Rows and columns

  where(...filters: Filter<Row>[]): Table<Row> {
    return chained(where(this, ...filters));
  }

  update<const F extends Formulas<Row>>(formulas: F): Table<UpdatedRow<Row, F>> {
    return chained(update<Row, F>(this, formulas));
  }

  select<Name extends ColumnName<Row>>(names: readonly Name[]): Table<Simplify<Pick<Row, Name>>> {
    return chained(select<Row, Name>(this, names));
  }

  dropColumns<Name extends ColumnName<Row>>(names: readonly Name[]): Table<Simplify<Omit<Row, Name>>> {
    return chained(dropColumns<Row, Name>(this, names));
  }

  // Order and position

  sort(spec: SortSpec<ColumnName<Row>>): Table<Row> {
    return chained(sort<Row>(this, spec));
  }

  head(n: number): Table<Row> {
    return chained(head(this, n));
  }

  tail(n: number): Table<Row> {
    return chained(tail(this, n));
  }

  slice(start: number, end?: number): Table<Row> {
    return chained(slice(this, start, end));
  }

  // Aggregation

  aggBy<const Specs extends AggSpecs<Row>, Key extends ColumnName<Row> = never>(
    specs: Specs,
    keys?: readonly Key[],
  ): Table<AggregatedRow<Row, Specs, Key>> {
    return chained(aggBy<Row, Specs, Key>(this, specs, keys));
  }

  // Hierarchies and plots

  downsample(options: DownsampleOptions<ColumnName<Row>>): Table<Row> {
    return chained(downsample<Row>(this, options));
  }

  protected override handleFor<Result extends object>(node: TableNode): Table<Result> {
    return new Table(node);
  }
}

/** A verb makes its result through its input's `handleFor`, so the result already chains. Only its type does not say so. */
export function chained<Row extends object>(result: PlainTable<Row>): Table<Row> {
  return result as Table<Row>;
}

/** A new handle, with the verbs as methods, on a table from any of the packages. The given handle stays open. */
export function chain<Row extends object>(table: PlainTable<Row>): Table<Row> {
  return new Table(nodeOf(table).retain());
}

/** Moves a handle's count to its node, for a chaining handle to take over. */
export function takeNode<Row extends object>(table: PlainTable<Row>): TableNode {
  const node = nodeOf(table).retain();
  table.close();
  return node;
}
