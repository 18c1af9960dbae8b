import * as plain from '@tickframe/table';
import type {
  ColumnName,
  InputRowOf,
  InputTableOptions,
  MergedRow,
  ReplayPace,
  RowOf,
  RowOfData,
  Schema,
  SourceOptions,
  TableData,
  TableWriter,
  UnknownRow,
} from '@tickframe/table';
import { type AnyTable, CLEAR_USAGE, type InputNode, nodeOf, ROWS_USAGE } from '@tickframe/table/internal';
import type { Duration } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { rechain, Table, takeNode } from './chain-table.js';

export class InputTable<Row extends object = UnknownRow, Input extends object = UnknownRow>
  extends Table<Row>
  implements TableWriter<Input>
{
  add(data: TableData<Input>): void {
    checkArguments('add', arguments, 1, ROWS_USAGE);
    (nodeOf(this) as InputNode).add(data);
  }

  remove(keyRows: TableData<Input>): void {
    checkArguments('remove', arguments, 1, ROWS_USAGE);
    (nodeOf(this) as InputNode).remove(keyRows);
  }

  clear(): void {
    checkArguments('clear', arguments, 0, CLEAR_USAGE);
    (nodeOf(this) as InputNode).clear();
  }
}

export class BlinkTable<Row extends object = UnknownRow, Input extends object = UnknownRow> extends Table<Row> {
  /** Adds rows for the next cycle alone. A bad batch throws, and none of it is applied. */
  add(data: TableData<Input>): void {
    checkArguments('add', arguments, 1, ROWS_USAGE);
    (nodeOf(this) as InputNode).add(data);
  }
}

/** A static table with a copy of `data`: rows as objects, columns as arrays, or another table as it stands now. */
export function table<Data extends object, const S extends Schema = Record<never, never>>(
  data: Data,
  options?: { readonly schema?: S },
): Table<RowOfData<Data, S>> {
  checkArguments('table', arguments, 2);
  return rechain(plain.table(data, options));
}

/** A live table that starts empty and is written with `add`, `remove` and `clear`. */
export function inputTable<const S extends Schema>(
  schema: S,
  options?: InputTableOptions<ColumnName<RowOf<S>>>,
): InputTable<RowOf<S>, InputRowOf<S>> {
  checkArguments('inputTable', arguments, 2);
  return new InputTable(takeNode(plain.inputTable(schema, options)));
}

/** A live table that starts empty and gains the rows of a static one. */
export function replay<Row extends object>(
  source: plain.Table<Row>,
  pace: ReplayPace<ColumnName<NoInfer<Row>>>,
  options?: SourceOptions,
): Table<Row> {
  checkArguments('replay', arguments, 3);
  return rechain(plain.replay(source, pace, options));
}

/** A live table that holds only the rows added for the current cycle. */
export function blinkTable<const S extends Schema>(
  schema: S,
  options?: SourceOptions,
): BlinkTable<RowOf<S>, InputRowOf<S>> {
  checkArguments('blinkTable', arguments, 2);
  return new BlinkTable(takeNode(plain.blinkTable(schema, options)));
}

/** A live table that gains a row at the end of each period. It holds a timer until it is closed. */
export function timeTable(period: Duration, options?: SourceOptions): Table<{ Time: Date }> {
  checkArguments('timeTable', arguments, 2);
  return rechain(plain.timeTable(period, options));
}

/** The rows of the tables, one table after another, with columns matched by name. */
export function merge<T extends AnyTable>(tables: readonly T[]): Table<MergedRow<T>> {
  checkArguments('merge', arguments, 1);
  return rechain(plain.merge(tables));
}
