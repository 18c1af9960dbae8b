import { chunkSize } from '@tickframe/chunk';
import { GroupRows } from '@tickframe/grouping';
import { RandomBuilder, type ReadonlyRowSet } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { keysBefore, modifiesAny, NO_ROWS, type TableNode } from '@tickframe/table/internal';
import type { SlotReader } from './slot-reader.js';

/** Hears of each row that leaves a group or moves in it, by its key from before the shifts, or that enters one. */
export type GroupListener = (event: 'leave' | 'move' | 'enter', slot: number, key: number) => void;

/** The rows of each key of a table, kept current from its updates. */
export class RowsByKey extends GroupRows {
  constructor(
    private readonly source: TableNode,
    private readonly slots: SlotReader,
    private readonly listener: GroupListener,
  ) {
    super();
    slots.forEach(source.rows, false, (slot, key) => this.add(slot, key));
  }

  /** Returns the modified rows that changed their group. */
  apply(update: TableUpdate): ReadonlyRowSet {
    const { slots, listener } = this;
    const regrouped = modifiesAny(update, slots.names) ? this.withNewKeys(update) : NO_ROWS;
    const leaving = update.removed.union(keysBefore(update, regrouped));
    slots.forEach(leaving, true, (slot, key) => {
      this.delete(slot, key);
      listener('leave', slot, key);
    });
    update.shifts.forEachMove(this.source.rows.moved.difference(leaving), chunkSize(), (from, to) => {
      const found = slots.assign(from, true);
      for (let i = 0; i < from.size; i++) {
        this.move(found[i], from.at(i), to.at(i));
        listener('move', found[i], from.at(i));
      }
    });
    slots.forEach(update.added.union(regrouped), false, (slot, key) => {
      this.add(slot, key);
      listener('enter', slot, key);
    });
    return regrouped;
  }

  private withNewKeys(update: TableUpdate): ReadonlyRowSet {
    const before: number[] = [];
    const builder = new RandomBuilder();
    let row = 0;
    this.slots.forEach(keysBefore(update, update.modified), true, (slot) => before.push(slot));
    this.slots.forEach(update.modified, false, (slot, key) => slot !== before[row++] && builder.add(key));
    return builder.build();
  }
}
