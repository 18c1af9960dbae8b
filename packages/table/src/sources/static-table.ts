import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { type ColumnSource, StoredColumn } from '@tickframe/column-source';
import { type ReadonlyRowSet, RowSet, TrackingRowSet } from '@tickframe/rowset';
import { checkArguments } from '@tickframe/values/internal';
import { checkOptions } from '../arguments.js';
import { Batch } from '../data/batch.js';
import { inferFields } from '../data/inference.js';
import { shapeOf } from '../data/shapes.js';
import type { NamedItems, RowOf, Schema, Simplify, UnknownRow, WithColumns } from '../row-types.js';
import { buildNode, TableNode } from '../table-node.js';
import { Table } from '../table.js';

/** A table that never changes, over columns that never do. */
export class StaticNode extends TableNode {
  constructor(rows: ReadonlyRowSet, columns: Iterable<readonly [string, ColumnSource]>, name = 'table') {
    super({ name, changes: 'none' });
    this.rows.resetTo(rows);
    for (const [columnName, column] of columns) this.addColumn(columnName, column);
  }

  protected run(): void {}
}

/** A static table of `size` rows over columns that are keyed from 0. Nothing is copied. */
export function tableOfColumns(size: number, columns: Iterable<readonly [string, ColumnSource]>): Table {
  return new Table(buildNode(() => new StaticNode(RowSet.flat(size), columns)));
}

/** A static copy of `data`, which may be a table. Call it inside `buildNode`. */
export function staticNodeOf(data: unknown, schema?: Schema): TableNode {
  const shape = shapeOf(data);
  const batch = new Batch(inferFields(shape, schema), shape);
  const rows = new TrackingRowSet().resetTo(RowSet.flat(batch.size));
  const buffer = new ChunkBuffer();
  try {
    batch.checkComplete();
    const columns = batch.columns.map(({ field, chunk }) => {
      const column = new StoredColumn(field.type);
      column.follow(rows);
      rows.forEachSequence(chunkSize(), (keys, start) => {
        column.write(keys, buffer.take(chunk.lane, keys.size).copyFrom(chunk, start, start + keys.size));
      });
      return [field.name, column] as const;
    });
    return new StaticNode(rows, columns);
  } finally {
    buffer.close();
    batch.release();
  }
}

type Present<Value> = undefined extends Value
  ? unknown extends Value
    ? Value
    : Exclude<Value, undefined> | null
  : Value;
type RowOfObjects<Row> = {
  -readonly [Name in keyof Required<Row> as `${Name & (string | number)}`]: Present<Row[Name]>;
};
type RowOfArrays<Columns> = {
  [Name in keyof Columns]: Columns[Name] extends ArrayLike<infer Value> ? Present<Value> : never;
};

/** The row type of `table(data, { schema })`. */
export type RowOfData<Data, S = Record<never, never>> = WithColumns<
  Data extends Table<infer Row>
    ? Row
    : Data extends readonly never[]
      ? Record<never, never>
      : Data extends readonly (readonly unknown[])[]
        ? UnknownRow
        : Data extends readonly (infer Row)[]
          ? RowOfObjects<Row>
          : Simplify<RowOfArrays<NamedItems<Data>>>,
  RowOf<S>
>;

/** A static table with a copy of `data`: rows as objects, columns as arrays, or another table as it stands now. */
export function table<Data extends object, const S extends Schema = Record<never, never>>(
  data: Data,
  options: { readonly schema?: S } = {},
): Table<RowOfData<Data, S>> {
  checkArguments('table', arguments, 2);
  checkOptions(options, 'table', ['schema']);
  return new Table(buildNode(() => staticNodeOf(data, options.schema)));
}
