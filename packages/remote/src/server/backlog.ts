import { type TrackingRowSet, UpdateCoalescer } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';

/** The updates that a client has yet to get, as one. It holds row keys only: values are read when it is sent. */
export class Backlog {
  /** A client that keeps up never needs the coalescer, and gets the very update that other clients do. */
  private only: TableUpdate | null = null;
  private coalescer: UpdateCoalescer | null = null;

  /** Call it in the update's cycle, with the table's rows. */
  add(update: TableUpdate, rows: TrackingRowSet): void {
    const { only } = this;
    if (only !== null) {
      const before = only.shifts.undo(rows.previous.difference(only.added)).addAll(only.removed);
      this.coalescer = new UpdateCoalescer(before).add(only);
      this.only = null;
    }
    if (this.coalescer === null) this.only = update;
    else this.coalescer.add(update);
  }

  take(): TableUpdate | null {
    const update = this.coalescer?.take() ?? this.only;
    this.only = this.coalescer = null;
    return update;
  }
}
