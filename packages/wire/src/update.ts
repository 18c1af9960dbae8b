import { RowSet, ShiftListBuilder } from '@tickframe/rowset';
import type { Table, TableUpdate } from '@tickframe/table';
import { makeUpdate, nodeOf } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { ByteReader, ByteWriter, malformed } from './bytes.js';
import { readColumns, writeColumns } from './columns.js';

export interface DecodedUpdate extends TableUpdate {
  /** Every column of the added rows, in key order. */
  readonly addedRows: Table;
  /** The modified columns of the modified rows, in key order. */
  readonly modifiedRows: Table;
}

/** An update with the values that it leads to, which the table must still hold. `{ added: table.rowSet }` is a snapshot. */
export function encodeUpdate<Row extends object>(
  table: Table<Row>,
  update: Partial<TableUpdate>,
): Uint8Array<ArrayBuffer> {
  checkArguments('encodeUpdate', arguments, 2);
  const node = nodeOf(table);
  const { removed, shifts, added, modified, modifiedColumns } = makeUpdate(update);
  if (!added.isSubsetOf(node.rows) || !modified.isSubsetOf(node.rows)) {
    throw new TickframeError('MISSING_KEY', 'The update names rows that the table does not have now');
  }
  const out = new ByteWriter('update');
  for (const rows of [removed, added, modified]) out.block(rows.serialize());
  out.whole(shifts.size);
  for (const { first, last, delta } of shifts) {
    for (const number of [first, last - first, first + delta]) out.whole(number);
  }
  writeColumns(out, node, [...node.columns.keys()], added);
  writeColumns(out, node, [...modifiedColumns], modified);
  return out.finish();
}

export function decodeUpdate(bytes: Uint8Array): DecodedUpdate {
  return ByteReader.readAll(bytes, 'update', (input) => {
    const [removed, added, modified] = [0, 1, 2].map(() => RowSet.deserialize(input.block()));
    const shifts = new ShiftListBuilder();
    for (let left = input.count(); left > 0; left--) {
      const first = input.whole();
      shifts.append(first, first + input.whole(), input.whole() - first);
    }
    const addedRows = readColumns(input, added.size);
    const modifiedRows = readColumns(input, modified.size);
    if (!added.isDisjointFrom(modified)) throw malformed('a row is both added and modified');
    const types = new Map(addedRows.columns.map(({ name, type }) => [name, type]));
    if (modifiedRows.columns.some(({ name, type }) => types.get(name) !== type)) {
      throw malformed("a modified column is not one of the table's");
    }
    const modifiedColumns = new Set(modifiedRows.columns.map(({ name }) => name));
    const update = makeUpdate({ removed, shifts: shifts.build(), added, modified, modifiedColumns });
    return { ...update, addedRows, modifiedRows };
  });
}
