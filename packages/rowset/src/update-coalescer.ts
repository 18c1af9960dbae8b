import { type ReadonlyRowSet, RowSet } from './row-set.js';
import { type Shift, ShiftList, ShiftListBuilder } from './shift-list.js';
import { applyChange, type RowChange } from './tracking-row-set.js';

/** A change that also names the rows, and the columns, whose values changed. `modified` is in the keys after it. */
export interface RowUpdate extends RowChange {
  readonly modified: ReadonlyRowSet;
  readonly modifiedColumns: ReadonlySet<string>;
}

/** Folds consecutive updates into one with the same effect, for a reader that is slower than the writer. */
export class UpdateCoalescer {
  /** The rows from before the first update that are still there, by their keys now, like `added` and `modified`. */
  private survivors: RowSet;
  private removed = new RowSet();
  private shifts = ShiftList.empty;
  private added = new RowSet();
  private modified = new RowSet();
  private modifiedColumns = new Set<string>();

  /** `rows` are the keys from before the first update. */
  constructor(rows: ReadonlyRowSet) {
    this.survivors = new RowSet().resetTo(rows);
  }

  add(update: RowUpdate): this {
    const { removed, shifts } = update;
    this.removed.addAll(this.shifts.inverse().applyToCopy(removed.intersection(this.survivors)));
    this.survivors.deleteAll(removed);
    if (shifts.size > 0) this.shifts = compose(this.shifts, shifts, this.survivors);
    shifts.apply(this.survivors);
    applyChange(this.added, update);
    const modified = update.modified.intersection(this.survivors);
    applyChange(this.modified, { removed, shifts, added: modified });
    if (modified.size > 0) for (const name of update.modifiedColumns) this.modifiedColumns.add(name);
    return this;
  }

  /** Returns the one update, and starts again from the keys that it leaves. */
  take(): RowUpdate {
    const { removed, added, modified } = this;
    const shifts = this.shifts.inverse().restrictTo(this.survivors).inverse();
    const modifiedColumns = modified.size > 0 ? this.modifiedColumns : new Set<string>();
    this.survivors.addAll(added);
    this.removed = new RowSet();
    this.shifts = ShiftList.empty;
    this.added = new RowSet();
    this.modified = new RowSet();
    this.modifiedColumns = new Set();
    return { removed, shifts, added, modified, modifiedColumns };
  }
}

const NO_SHIFT: Shift = { first: Infinity, last: Infinity, delta: 0 };

/**
 * One list that moves `rows`, given by their keys between the two lists, as `earlier` and then `later` do. Each range is
 * trimmed to the rows in it: rows keep their order, but the empty ends of ranges could cross.
 */
function compose(earlier: ShiftList, later: ShiftList, rows: ReadonlyRowSet): ShiftList {
  const builder = new ShiftListBuilder();
  const backs = [...earlier.inverse(), NO_SHIFT];
  const forths = [...later, NO_SHIFT];
  for (let i = 0, j = 0, first = rows.first; first !== undefined;) {
    while (backs[i].last < first) i++;
    while (forths[j].last < first) j++;
    const back = deltaAt(backs[i], first);
    const end = Math.min(sameUntil(backs[i], first), sameUntil(forths[j], first));
    const delta = deltaAt(forths[j], first) - back;
    if (delta !== 0) builder.append(first + back, rows.floor(end)! + back, delta);
    first = rows.ceiling(end + 1);
  }
  return builder.build();
}

function deltaAt(next: Shift, key: number): number {
  return next.first <= key ? next.delta : 0;
}

function sameUntil(next: Shift, key: number): number {
  return next.first <= key ? next.last : next.first - 1;
}
