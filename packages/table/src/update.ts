import { type ReadonlyRowSet, type RowChange, RowSet, ShiftList } from '@tickframe/rowset';

/**
 * What one cycle did to a table. This is the whole contract between a table and whatever depends on it.
 *
 * The parts apply in order: `removed`, `shifts`, `added`, `modified`.
 *
 * - `removed` is in the keys from before the shifts. `added` and `modified` are in the keys after them.
 * - Shifts never reorder rows, and change no value.
 * - `modified` holds only rows that were there before the cycle, so it shares no key with `added`. A key can be both
 *   removed and added, and then it names two different rows.
 * - A cell that changed is in `modified` and `modifiedColumns`. Both may name more than that.
 * - Until the cycle ends, a column's previous values can be read at any key from before the cycle.
 * - The sets never change once published.
 */
export interface TableUpdate extends RowChange {
  readonly modified: ReadonlyRowSet;
  readonly modifiedColumns: ReadonlySet<string>;
}

/**
 * The updates that a table can ever have, which lets a verb keep lighter state.
 *
 * - `none`: the table is static.
 * - `append`: rows are only added, after the last one.
 * - `add`: rows are only added, anywhere, and may be shifted to make room.
 * - `blink`: every cycle removes the rows of the cycle before, and adds its own.
 * - `any`: no promise.
 */
export type Changes = 'none' | 'append' | 'add' | 'blink' | 'any';

export const NO_ROWS: ReadonlyRowSet = /* @__PURE__ */ new RowSet();
export const NO_COLUMNS: ReadonlySet<string> = /* @__PURE__ */ new Set();

export function makeUpdate(parts: Partial<TableUpdate>): TableUpdate {
  const { removed = NO_ROWS, shifts = ShiftList.empty, added = NO_ROWS, modified, modifiedColumns } = parts;
  const modifies =
    modified !== undefined && modified.size > 0 && modifiedColumns !== undefined && modifiedColumns.size > 0;
  return {
    removed,
    shifts,
    added,
    modified: modifies ? modified : NO_ROWS,
    modifiedColumns: modifies ? modifiedColumns : NO_COLUMNS,
  };
}

/** Whether the update may have changed a cell of one of these columns. */
export function modifiesAny(update: TableUpdate, names: Iterable<string>): boolean {
  if (update.modified.size > 0) for (const name of names) if (update.modifiedColumns.has(name)) return true;
  return false;
}

/** The keys that `rows`, which must have outlived the update, had before it. */
export function keysBefore(update: TableUpdate, rows: ReadonlyRowSet): ReadonlyRowSet {
  return update.shifts.size === 0 ? rows : update.shifts.inverse().applyToCopy(rows);
}
