import { type ReadonlyRowSet, RowSet } from './row-set.js';
import type { ShiftList } from './shift-list.js';

/** A change to a set of keys, applied in this order. `removed` is in the keys from before the shifts. */
export interface RowChange {
  readonly removed: ReadonlyRowSet;
  readonly shifts: ShiftList;
  readonly added: ReadonlyRowSet;
}

const NO_ROWS = /* @__PURE__ */ new RowSet();

export function applyChange(rows: RowSet, { removed, shifts, added }: RowChange): RowSet {
  if (removed.size > 0) rows.deleteAll(removed);
  shifts.apply(rows);
  return added.size > 0 ? rows.addAll(added) : rows;
}

/** A set that also answers for the start of the cycle. That answer is derived on demand, so a cycle copies nothing. */
export class TrackingRowSet extends RowSet {
  private tracked: RowChange | null = null;
  private before: RowSet | null = null;
  private shifted: ReadonlyRowSet | null = null;

  /** This cycle's change, if there has been one. */
  get change(): RowChange | null {
    return this.tracked;
  }

  /** The keys as they were before the change. */
  get previous(): ReadonlyRowSet {
    if (this.tracked === null) return this;
    const { removed, shifts, added } = this.tracked;
    return (this.before ??= shifts.undo(this.copy().deleteAll(added)).addAll(removed));
  }

  /** The rows that the change shifted, by their keys from before it. */
  get moved(): ReadonlyRowSet {
    if (this.tracked === null || this.tracked.shifts.size === 0) return NO_ROWS;
    if (this.shifted === null) {
      const back = this.tracked.shifts.inverse();
      this.shifted = back.applyToCopy(back.moved(this).difference(this.tracked.added));
    }
    return this.shifted;
  }

  /** Notes the one change that has been applied to the set in this cycle. Passing `moved` spares working it out. */
  track(change: RowChange, moved: ReadonlyRowSet | null = null): void {
    this.endCycle();
    this.tracked = change;
    this.shifted = moved;
  }

  endCycle(): void {
    this.tracked = this.before = this.shifted = null;
  }
}
