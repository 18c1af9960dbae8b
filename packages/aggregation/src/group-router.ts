import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { ReaderSet } from '@tickframe/column-source';
import { KeyIndex } from '@tickframe/grouping';
import { TouchedSlots } from '@tickframe/grouping/internal';
import { type ReadonlyRowSet, RowSequence, type ShiftList } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { modifiesAny, type TableNode } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { CodedSlots } from './coded-slots.js';
import { type BoundOperator, modifiesInputs, type OperatorSet } from './operator-set.js';

/** Finds the group of each row in an update, and hands the rows to the operators. */
export class GroupRouter {
  readonly index: KeyIndex;
  readonly touched = new TouchedSlots();
  /** The slots of the current chunk. */
  slots: Int32Array = new Int32Array(0);
  readonly onlySlot: number;
  private slotFinder: Pick<KeyIndex, 'assign'>;
  private readonly keyReaders: ReaderSet;
  private readonly slotBuffer = new ChunkBuffer();
  private readonly oldKeys = new RowSequence();

  constructor(
    private readonly source: TableNode,
    private readonly keys: readonly string[],
    private readonly operators: OperatorSet,
    /** Whether a row that only shifts touches its group. */
    private readonly shiftsTouch = false,
  ) {
    this.index = new KeyIndex(
      keys.map((name) => ({ name, type: source.column(name).type })),
      { isStatic: source.changes === 'none' },
    );
    this.slotFinder = this.index;
    this.keyReaders = new ReaderSet(keys.map((name) => source.column(name)));
    this.onlySlot = keys.length === 0 ? 0 : -1;
  }

  /** Gives slots to the keys in another table's rows. */
  declare(groups: TableNode): void {
    const readers = new ReaderSet(this.keys.map((name) => groups.column(name)));
    groups.rows.forEachSequence(chunkSize(), (keys) => {
      this.index.assign(readers.getChunks(keys), keys.size, this.slotBuffer.ints(keys.size));
    });
    readers.close();
  }

  /** Takes in the source's first rows. Every slot is then new, so none is marked as touched. */
  load(): void {
    this.operators.grow(this.index.slotLimit);
    this.slotFinder = new CodedSlots(this.index, this.source.rows.size);
    this.add(this.source.rows, false);
    this.slotFinder = this.index;
    this.finishCycle();
  }

  /** `resultsChange` says that a result reads a modified column itself, so that its groups are touched in any case. */
  route(update: TableUpdate, resultsChange: boolean): void {
    // The rows that leave a blink table stay in its aggregates.
    if (this.source.changes !== 'blink') this.routeEdits(update, resultsChange);
    this.add(update.added, true);
    this.finishCycle();
  }

  release(slot: number): void {
    this.index.release(slot);
    for (const { operator } of this.operators.all) operator.release(slot);
  }

  close(): void {
    this.keyReaders.close();
    this.slotBuffer.close();
  }

  private routeEdits(update: TableUpdate, resultsChange: boolean): void {
    const { removed, shifts, modified } = update;
    if (removed.size > 0) removed.forEachSequence(chunkSize(), (keys) => this.remove(keys, keys));
    if (shifts.size > 0) this.shift(shifts);
    if (modifiesAny(update, this.keys)) {
      modified.forEachSequence(chunkSize(), (keys) => this.remove(this.keysBefore(keys, shifts), keys));
      this.add(modified, true);
    } else if (resultsChange) {
      const affected = this.operators.all.filter(({ inputs }) => modifiesInputs(update, inputs));
      modified.forEachSequence(chunkSize(), (keys) => this.modify(affected, this.keysBefore(keys, shifts), keys));
    }
  }

  private finishCycle(): void {
    for (const { operator } of this.operators.all) operator.finishCycle?.();
  }

  private add(rows: ReadonlyRowSet, touches: boolean): void {
    rows.forEachSequence(chunkSize(), (keys) => {
      this.findSlots(keys, false, touches);
      for (const { operator, now } of this.operators.all) operator.add(now.load(this, keys, keys));
    });
  }

  private remove(oldKeys: RowSequence, keys: RowSequence): void {
    this.findSlots(oldKeys, true, true);
    for (const { name, operator, before } of this.operators.all) {
      if (operator.remove === undefined) throw cannotRemove(name);
      operator.remove(before.load(this, oldKeys, keys));
    }
  }

  private modify(affected: readonly BoundOperator[], oldKeys: RowSequence, keys: RowSequence): void {
    this.findSlots(keys, false, true);
    for (const { name, operator, before, now } of affected) {
      if (operator.remove === undefined) throw cannotRemove(name);
      before.load(this, oldKeys, keys);
      now.load(this, keys, keys);
      if (operator.modify !== undefined) {
        operator.modify(before, now);
      } else {
        operator.remove(before);
        operator.add(now);
      }
    }
  }

  private shift(shifts: ShiftList): void {
    const affected = this.operators.all.filter(({ operator }) => operator.shift !== undefined);
    if (affected.length === 0) return;
    shifts.forEachMove(this.source.rows.moved, chunkSize(), (from, to) => {
      this.findSlots(from, true, this.shiftsTouch);
      for (const { operator, before } of affected) operator.shift!(before.load(this, from, from), to);
    });
  }

  private findSlots(keys: RowSequence, previous: boolean, touches: boolean): void {
    const { index, touched } = this;
    this.slots = this.slotBuffer.ints(keys.size);
    this.slotFinder.assign(this.keyReaders.getChunks(keys, previous), keys.size, this.slots);
    this.operators.beginChunk(index.slotLimit);
    if (!touches) return;
    touched.grow(index.slotLimit);
    touched.addAll(this.slots, this.onlySlot < 0 ? keys.size : 1);
  }

  private keysBefore(keys: RowSequence, shifts: ShiftList): RowSequence {
    if (shifts.size === 0) return keys;
    const before = this.oldKeys.prepare(keys.size);
    for (let i = 0; i < keys.size; i++) before[i] = shifts.undoKey(keys.at(i));
    return this.oldKeys;
  }
}

/** It cannot be refused at the call, since most tables that are able to remove a row never do. */
function cannotRemove(name: string): TickframeError {
  const message = `The aggregate ${describeValue(name)} is for sources that only add, but a row was removed or changed`;
  return new TickframeError('UNSUPPORTED', message);
}
