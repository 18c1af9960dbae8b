import type { ReadonlyRowSet } from '@tickframe/rowset';
import { TableNode } from './table-node.js';
import { type Changes, keysBefore, type TableUpdate } from './update.js';

/** A verdict on some of a source's rows, by their present keys. A row in neither set stays as it was. */
export interface Verdict {
  readonly inside: ReadonlyRowSet;
  readonly outside: ReadonlyRowSet;
}

/** Some of a source's rows, under their own keys and over its own columns. */
export abstract class SubsetNode extends TableNode {
  constructor(
    protected readonly source: TableNode,
    {
      name,
      changes = source.changes,
      parents = [source],
    }: { name: string; changes?: Changes; parents?: readonly TableNode[] },
  ) {
    super({ name, changes, parents });
    for (const [columnName, column] of source.columns) this.addColumn(columnName, column);
  }

  /** Takes the rows through the source's removals and shifts, asks `judge` which belong, and publishes the result. */
  protected follow(update: TableUpdate, judge: () => Verdict): void {
    const { rows } = this;
    const removed = update.removed.intersection(rows);
    const shifts = update.shifts.restrictTo(rows.deleteAll(removed));
    shifts.apply(rows);
    const { inside, outside } = judge();
    const leaving = outside.intersection(rows);
    // Rows beyond the last cannot be here yet, which spares an append the search.
    const added = inside.size === 0 || inside.first! > (rows.last ?? -1) ? inside.copy() : inside.difference(rows);
    removed.addAll(keysBefore(update, leaving));
    const modified = update.modified.intersection(rows.deleteAll(leaving));
    rows.addAll(added);
    this.rowsChanged({ removed, shifts, added });
    this.publish({ removed, shifts, added, modified, modifiedColumns: update.modifiedColumns });
  }
}
