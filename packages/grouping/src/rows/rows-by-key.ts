import { chunkSize } from '@tickframe/chunk';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import type { KeyReader } from '../key-reader.js';
import type { KeyedChange } from '../key-watcher.js';
import { GroupRows } from './group-rows.js';

/** Hears of each row that leaves a group or moves in it, by its key from before the shifts, or that enters one. */
export type GroupListener = (event: 'leave' | 'move' | 'enter', slot: number, key: number) => void;

/** The rows of each key of a table, kept current from its updates. */
export class RowsByKey extends GroupRows {
  /** `slots` spares reading the keys again, for a caller that has assigned them. */
  constructor(
    private readonly reader: KeyReader,
    { rows, changes }: { readonly rows: ReadonlyRowSet; readonly changes: string },
    slots = reader.assignAll(rows),
  ) {
    super();
    this.load(rows, slots, reader.index.slotLimit, changes !== 'none');
  }

  apply({ leaving, moved, entering, shifts }: KeyedChange, listener?: GroupListener): void {
    const { reader } = this;
    reader.forEach(leaving, true, (keys, slots) => {
      for (let i = 0; i < keys.size; i++) {
        this.delete(slots[i], keys.at(i));
        listener?.('leave', slots[i], keys.at(i));
      }
    });
    shifts.forEachMove(moved, chunkSize(), (from, to) => {
      const slots = reader.assign(from, true);
      for (let i = 0; i < from.size; i++) {
        this.move(slots[i], from.at(i), to.at(i));
        listener?.('move', slots[i], from.at(i));
      }
    });
    reader.forEach(entering, false, (keys, slots) => {
      for (let i = 0; i < keys.size; i++) {
        this.add(slots[i], keys.at(i));
        listener?.('enter', slots[i], keys.at(i));
      }
    });
    this.trim();
  }
}
