import * as plain from '@tickframe/table';
import type {
  ColumnName,
  InputRowOf,
  InputTableOptions,
  ReplayPace,
  RowOf,
  RowOfData,
  Schema,
  SourceOptions,
  TableData,
  TableWriter,
  UnknownRow,
} from '@tickframe/table';
import { type InputNode, nodeOf } from '@tickframe/table/internal';
import { Table, takeNode } from './chain-table.js';

export class InputTable<Row extends object = UnknownRow, Input extends object = UnknownRow>
  extends Table<Row>
  implements TableWriter<Input>
{
  add(data: TableData<Input>): void {
    (nodeOf(this) as InputNode).add(data);
  }

  remove(keyRows: TableData<Input>): void {
    (nodeOf(this) as InputNode).remove(keyRows);
  }

  clear(): void {
    (nodeOf(this) as InputNode).clear();
  }
}

/** A static table with a copy of `data`: rows as objects, columns as arrays, or another table as it stands now. */
export function table<Data extends object, const S extends Schema = Record<never, never>>(
  data: Data,
  options?: { readonly schema?: S },
): Table<RowOfData<Data, S>> {
  return new Table(takeNode(plain.table(data, options)));
}

/** A live table that starts empty and is written with `add`, `remove` and `clear`. */
export function inputTable<const S extends Schema>(
  schema: S,
  options?: InputTableOptions<ColumnName<RowOf<S>>>,
): InputTable<RowOf<S>, InputRowOf<S>> {
  return new InputTable(takeNode(plain.inputTable(schema, options)));
}

/** A live table that starts empty and gains the rows of a static one. */
export function replay<Row extends object>(
  source: plain.Table<Row>,
  pace: ReplayPace,
  options?: SourceOptions,
): Table<Row> {
  return new Table(takeNode(plain.replay(source, pace, options)));
}
