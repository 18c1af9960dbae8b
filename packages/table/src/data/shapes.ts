import { TickframeError } from '@tickframe/values';
import { describeValue, fieldlessKindOf, isMap } from '@tickframe/values/internal';
import { entriesOf, invalidArgument } from '../arguments.js';
import type { Named, PairList, UnknownRow } from '../row-types.js';
import type { TableNode } from '../table-node.js';
import { nodeOf, Table } from '../table.js';

/** Rows as objects, columns as plain or typed arrays, or a table. */
export type TableData<Row extends object> =
  | readonly Row[]
  | { readonly [Name in keyof Row]?: ArrayLike<Row[Name]> }
  | PairList<keyof Row & string, ArrayLike<unknown>>
  | Table<Row>
  // A table goes in wherever its rows would, though its own type differs, as that of a file does.
  | (Pick<Table<object>, 'isLive' | 'rowSet'> & { toRows(): readonly Row[] });

export type DataShape = { readonly size: number } & (
  | { readonly kind: 'rows'; readonly rows: readonly UnknownRow[] }
  | { readonly kind: 'columns'; readonly columns: ReadonlyMap<string, ArrayLike<unknown>> }
  | { readonly kind: 'table'; readonly node: TableNode }
);

export function shapeOf(data: unknown): DataShape {
  if (data instanceof Table) return { kind: 'table', node: nodeOf(data), size: data.size };
  if (Array.isArray(data) && !Array.isArray(data[0])) return { kind: 'rows', rows: data, size: data.length };
  if (typeof data !== 'object' || data === null || (fieldlessKindOf(data) && !isMap(data))) {
    throw invalidArgument('The data', 'an array of rows, an object of columns or a table', data);
  }
  const columns = new Map(entriesOf(data as Named<ArrayLike<unknown>>, 'the data'));
  let size: number | undefined;
  for (const [name, values] of columns) {
    if (!Array.isArray(values) && (!ArrayBuffer.isView(values) || values instanceof DataView)) {
      const problem = `Column ${describeValue(name)} must be an array, got ${describeValue(values)}`;
      throw new TickframeError('INVALID_ARGUMENT', `${problem}. To give one row, put it in an array: [row]`);
    }
    if (values.length !== (size ??= values.length)) {
      const problem = `Column ${describeValue(name)} has ${values.length} values, but those before it have ${size}`;
      throw new TickframeError('INVALID_ARGUMENT', problem);
    }
  }
  return { kind: 'columns', columns, size: size ?? 0 };
}

export function checkRow(row: unknown, index: number): void {
  if (typeof row !== 'object' || row === null || Array.isArray(row))
    throw invalidArgument(`Row ${index}`, 'an object', row);
}

/** A row's field, which may be a getter of its class, but is never something that all objects have. */
export function fieldOf(row: UnknownRow, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(row, name) ? undefined : row[name];
}

/** Refuses a row that keeps its content out of sight, and so would be taken for a row of nulls. */
export function checkFieldless(row: object, index: number): void {
  const kind = fieldlessKindOf(row);
  if (kind !== undefined)
    throw new TickframeError('INVALID_ARGUMENT', `Row ${index} must be an object with fields, got ${kind}`);
}
