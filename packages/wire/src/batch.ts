import type { ReadonlyRowSet } from '@tickframe/rowset';
import type { ColumnName, Table } from '@tickframe/table';
import { invalidArgument, namesOf, nodeOf } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { ByteReader, ByteWriter, malformed } from './bytes.js';
import { readColumns, writeColumns } from './columns.js';

export interface BatchOptions<Name extends string = string> {
  readonly columns?: readonly Name[];
  /** Row keys to encode in place of all rows. */
  readonly keys?: ReadonlyRowSet;
}

/** The rows of a table as they stand, with the names and types of their columns. */
export function encodeBatch<Row extends object>(
  table: Table<Row>,
  options: BatchOptions<ColumnName<NoInfer<Row>>> = {},
): Uint8Array<ArrayBuffer> {
  checkArguments('encodeBatch', arguments, 2);
  const node = nodeOf(table);
  const { keys = node.rows, columns = [...node.columns.keys()] } = options;
  const names = namesOf(columns, 'columns');
  if (!keys.isSubsetOf(node.rows)) throw new TickframeError('MISSING_KEY', 'Some of the keys have no row');
  if (names.length === 0 && keys.size > 0) throw invalidArgument('The number of columns', '1 or more', 0);
  const out = new ByteWriter('batch').whole(keys.size);
  writeColumns(out, node, names, keys);
  return out.finish();
}

/** A static table of what `encodeBatch` wrote. */
export function decodeBatch(bytes: Uint8Array): Table {
  return ByteReader.readAll(bytes, 'batch', (input) => {
    const table = readColumns(input, input.whole());
    // No bytes would stand behind such rows, however many they claimed to be.
    if (table.columns.length === 0 && table.size > 0) throw malformed('there are rows but no columns');
    return table;
  });
}
