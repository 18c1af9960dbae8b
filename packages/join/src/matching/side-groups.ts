import { GroupRows } from '@tickframe/grouping';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import type { Side, SideChange } from './side.js';

/** One side's rows by slot. */
export class SideGroups extends GroupRows {
  constructor(private readonly side: Side) {
    super();
    this.enter(side.node.rows, () => {});
  }

  /** `touch` hears of each row that leaves or moves, by its old key, and of each that enters, with −1. */
  apply(change: SideChange, touch: (slot: number, oldKey: number) => void = () => {}): void {
    this.side.forEach(change.leaving, true, (keys, slots) => {
      for (let i = 0; i < keys.size; i++) {
        this.delete(slots[i], keys.at(i));
        touch(slots[i], keys.at(i));
      }
    });
    this.side.forEachMove(change, (from, to, slots) => {
      for (let i = 0; i < from.size; i++) {
        this.move(slots[i], from.at(i), to.at(i));
        touch(slots[i], from.at(i));
      }
    });
    this.enter(change.entering, touch);
  }

  private enter(rows: ReadonlyRowSet, touch: (slot: number, oldKey: number) => void): void {
    this.side.forEach(rows, false, (keys, slots) => {
      for (let i = 0; i < keys.size; i++) {
        this.add(slots[i], keys.at(i));
        touch(slots[i], -1);
      }
    });
  }
}
