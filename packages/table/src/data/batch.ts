import { chunkPool, chunkSize } from '@tickframe/chunk';
import type { ColumnSource } from '@tickframe/column-source';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import { decodeValue } from '@tickframe/values';
import { unknownColumn } from '@tickframe/values/internal';
import type { UnknownRow } from '../row-types.js';
import { type Field, FieldWriter, nullRefused } from './field-writer.js';
import { checkFieldless, checkRow, type DataShape, fieldOf } from './shapes.js';

/** A checked copy of a user's data, with a column for each field. Release it when done. */
export class Batch {
  readonly size: number;
  readonly columns: readonly FieldWriter[];

  /** Columns of the data that are not among `fields` are refused, unless `ignoreOthers` is set. */
  constructor(
    fields: readonly Field[],
    data: DataShape,
    private readonly ignoreOthers = false,
  ) {
    this.size = data.size;
    this.columns = fields.map((field) => new FieldWriter(field, data.size));
    try {
      if (data.kind === 'rows') this.copyRows(data.rows);
      else if (data.kind === 'columns') this.copyEach(data.columns, copyArray);
      else this.copyEach(data.node.columns, (writer, column) => copyColumn(writer, column, data.node.rows));
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** The columns that refuse null, and that some row left out. */
  get incomplete(): FieldWriter[] {
    return this.columns.filter(({ field, omittedCount }) => omittedCount > 0 && !field.nullable);
  }

  /** Throws if a row leaves out a field that refuses null. */
  checkComplete(): void {
    for (const { field, omitted } of this.incomplete) throw nullRefused(field, omitted!.indexOf(1));
  }

  release(): void {
    for (const { chunk } of this.columns) chunkPool.give(chunk);
  }

  /** `for…in` reads a field by its place in the object's shape, several times faster than a lookup by name. */
  private copyRows(rows: readonly UnknownRow[]): void {
    const { columns } = this;
    const expected = columns.slice();
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      checkRow(row, index);
      let seen = 0;
      for (const name in row) {
        let writer: FieldWriter | undefined = expected[seen];
        if (writer?.name !== name) {
          if ((writer = this.writerFor(name)) === undefined) continue;
          expected[seen] = writer;
        }
        writer.put(index, row[name]);
        seen++;
      }
      if (seen === 0) checkFieldless(row, index);
      if (seen === columns.length) continue;
      for (let i = 0; i < seen; i++) expected[i].lastRow = index;
      for (const writer of columns) if (writer.lastRow !== index) writer.put(index, fieldOf(row, writer.name));
    }
  }

  private copyEach<Column>(
    given: ReadonlyMap<string, Column>,
    copy: (writer: FieldWriter, column: Column) => void,
  ): void {
    for (const name of given.keys()) this.writerFor(name);
    for (const writer of this.columns) {
      if (given.has(writer.name)) copy(writer, given.get(writer.name)!);
      else writer.omitAll();
    }
  }

  private writerFor(name: string): FieldWriter | undefined {
    const writer = this.columns.find((column) => column.name === name);
    if (writer !== undefined || this.ignoreOthers) return writer;
    throw unknownColumn(
      name,
      this.columns.map((column) => column.name),
    );
  }
}

function copyArray(writer: FieldWriter, values: ArrayLike<unknown>): void {
  const { type } = writer.field;
  const fits =
    (values instanceof Float64Array && type === 'float64') ||
    (values instanceof Int32Array && (type === 'int32' || type === 'float64')) ||
    (values instanceof BigInt64Array && writer.chunk.lane === 'int64');
  if (fits) writer.chunk.float64.set(values as Float64Array);
  else for (let row = 0; row < values.length; row++) writer.put(row, values[row]);
}

function copyColumn(writer: FieldWriter, column: ColumnSource, rows: ReadonlyRowSet): void {
  const { type, nullable } = writer.field;
  const reader = column.reader();
  try {
    rows.forEachSequence(chunkSize(), (keys, position) => {
      const chunk = reader.getChunk(keys);
      // A list may be a view of its table, so it is copied value by value.
      if (column.type === type && type !== 'list' && (nullable || chunk.nulls === null)) {
        writer.chunk.copyFrom(chunk, 0, keys.size, position);
      } else {
        for (let i = 0; i < keys.size; i++) writer.put(position + i, decodeValue(column.type, chunk.get(i)));
      }
    });
  } finally {
    reader.close();
  }
}
