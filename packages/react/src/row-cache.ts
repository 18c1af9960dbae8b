import { RowSet, UpdateCoalescer } from '@tickframe/rowset';
import type { ColumnName, Table, TableUpdate } from '@tickframe/table';
import { keysBefore, modifiesAny, NO_ROWS } from '@tickframe/table/internal';
import { keepIfSame, reuseRows } from './identity.js';

/** All the rows of a table as objects. After the first time, it reads only those that were added or modified. */
export class RowCache<Row extends object, Name extends ColumnName<Row>> {
  private last: { readonly keys: RowSet; readonly changes: UpdateCoalescer } | undefined;

  constructor(
    private readonly table: Table<Row>,
    private readonly columns: readonly Name[],
  ) {}

  note(update: TableUpdate): void {
    this.last?.changes.add(update);
  }

  /** `old` is what the call before returned. */
  read(old: readonly Pick<Row, Name>[]): readonly Pick<Row, Name>[] {
    const { table, columns, last } = this;
    const keys = new RowSet().resetTo(table.rowSet);
    if (last === undefined) {
      const rows = reuseRows(old, table.toRows({ columns }));
      this.last = { keys, changes: new UpdateCoalescer(keys) };
      return rows;
    }
    const update = last.changes.take();
    const modified = modifiesAny(update, columns) ? update.modified : NO_ROWS;
    const freshKeys = update.added.union(modified);
    const stalePositions = last.keys.invert(update.removed.union(keysBefore(update, modified))).toArray();
    const freshPositions = keys.invert(freshKeys).toArray();
    const staleRows = stalePositions.map((position) => old[position]);
    const freshRows = reuseRows(staleRows, table.toRows({ keys: freshKeys, columns }));
    this.last = { keys, changes: last.changes };

    // Shifts never reorder, so the untouched rows fill the other positions in the order that they had.
    const rows: Pick<Row, Name>[] = [];
    for (let from = 0, stale = 0, fresh = 0; rows.length < keys.size;) {
      if (freshPositions[fresh] === rows.length) rows.push(freshRows[fresh++]);
      else if (stalePositions[stale] === from++) stale++;
      else rows.push(old[from - 1]);
    }
    return keepIfSame(old, rows);
  }
}
