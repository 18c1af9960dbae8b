import type { ReadonlyRowSet } from '@tickframe/rowset';
import { type Named, Table, table, type UnknownRow } from '@tickframe/table';
import { entriesOf, invalidArgument } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { describeValue, unknownColumn } from '@tickframe/values/internal';
import { encodeBatch } from '@tickframe/wire';
import { pieces, seal } from '../log/envelope.js';
import type { Layout } from './layout.js';
import { splitRows } from './partition-hash.js';

export interface WriteMessage {
  readonly kind: 'add' | 'remove';
  /** A batch of `@tickframe/wire`. */
  readonly rows: Uint8Array;
  /** The columns that some upserts leave out, with 1 for each row that does. */
  readonly omitted: readonly (readonly [name: string, flags: Uint8Array])[];
}

type Columns = Map<string, ArrayLike<unknown>>;

/** Checks a write, and gives its messages for each partition. */
export function encodeWrite(layout: Layout, kind: WriteMessage['kind'], data: object): Uint8Array[][] {
  const { keys, logs, partitionBy, schema } = layout;
  if (kind === 'remove' && keys.length === 0) {
    throw new TickframeError('UNSUPPORTED', 'remove needs a stream with keys: give openStream the keys option');
  }
  const columns = columnsOf(layout, data);
  const names = kind === 'add' ? schema.map(([name]) => name) : keys;
  if (kind === 'add') for (const name of columns.keys()) if (!names.includes(name)) throw unknownColumn(name, names);
  using rows = typedTable(layout, names, columns);
  const omitted = (keys.length === 0 ? [] : names).flatMap((name) => {
    const values = columns.get(name) ?? [];
    const flags = new Uint8Array(rows.size);
    for (let row = 0; row < flags.length; row++) if (values[row] === undefined) flags[row] = 1;
    if (!flags.includes(1)) return [];
    if (!keys.includes(name)) return [{ name, flags }];
    throw new TickframeError('MISSING_KEY', `Row ${flags.indexOf(1)} has no value for the key ${describeValue(name)}`);
  });
  const encode = (some: ReadonlyRowSet): Uint8Array =>
    seal(kind, {
      rows: encodeBatch(rows, { keys: some }),
      omitted: omitted.map(({ name, flags }) => [name, Uint8Array.from(some, (row) => flags[row])]),
    });
  return splitRows(rows, partitionBy, logs.length).map((part, i) => [...pieces(part, logs[i].maxMessageBytes, encode)]);
}

/** The partitions in which some of these rows belong. */
export function partitionsOf(layout: Layout, rows: object): number[] {
  const { partitionBy, logs } = layout;
  if (logs.length === 1) return [0];
  using keys = typedTable(layout, partitionBy, columnsOf(layout, rows));
  return splitRows(keys, partitionBy, logs.length).flatMap((part, i) => (part.size > 0 ? [i] : []));
}

/** A checked copy of the named columns, with the stream's types. */
function typedTable({ schema }: Layout, names: readonly string[], columns: Columns): Table {
  const [{ length } = []] = columns.values();
  const data = names.map((name) => [name, columns.get(name) ?? new Array<undefined>(length)]);
  return table(data, { schema: schema.filter(([name]) => names.includes(name)) }) as Table;
}

/** The data by column, with `undefined` where a row leaves a field out, which a table would not tell from null. */
function columnsOf({ schema }: Layout, data: object): Columns {
  if (data instanceof Table) return new Map(Object.entries<unknown[]>((data as Table).toColumns()));
  if (!Array.isArray(data) || Array.isArray(data[0])) {
    const columns = entriesOf(data as Named<ArrayLike<unknown>>, 'the data');
    const single = columns.find(([, values]) => !Array.isArray(values) && !ArrayBuffer.isView(values));
    if (single === undefined) return new Map(columns);
    throw invalidArgument(`Column ${describeValue(single[0])}`, 'an array (give one row as [row])', single[1]);
  }
  const rows = data as UnknownRow[];
  const names = new Set(schema.map(([name]) => name));
  for (const [index, row] of rows.entries()) {
    if (typeof row !== 'object' || row === null || Array.isArray(row))
      throw invalidArgument(`Row ${index}`, 'an object', row);
    for (const name in row) names.add(name);
  }
  // As in an input table, a field may be a getter of the row's class, but not something that all objects have.
  const valuesOf = (name: string): unknown[] =>
    name in Object.prototype
      ? rows.map((row) => (Object.hasOwn(row, name) ? row[name] : undefined))
      : rows.map((row) => row[name]);
  return new Map([...names].map((name) => [name, valuesOf(name)]));
}
