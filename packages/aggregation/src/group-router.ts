import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { ReaderSet } from '@tickframe/column-source';
import { KeyIndex, TouchedSlots } from '@tickframe/grouping';
import { type ReadonlyRowSet, RowSequence, type ShiftList } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { modifiesAny, type TableNode } from '@tickframe/table/internal';
import { type BoundOperator, modifiesInputs, type OperatorSet } from './operator-set.js';

/** Finds the group of each row in an update, and hands the rows to the operators. */
export class GroupRouter {
  readonly index: KeyIndex;
  readonly touched = new TouchedSlots();
  /** The slots of the current chunk. */
  slots: Int32Array = new Int32Array(0);
  readonly onlySlot: number;
  private readonly keyReaders: ReaderSet;
  private readonly slotBuffer = new ChunkBuffer();
  private readonly oldKeys = new RowSequence();

  constructor(
    private readonly source: TableNode,
    private readonly keys: readonly string[],
    private readonly operators: OperatorSet,
  ) {
    this.index = new KeyIndex(keys.map((name) => ({ name, type: source.column(name).type })));
    this.keyReaders = new ReaderSet(keys.map((name) => source.column(name)));
    this.onlySlot = keys.length === 0 ? 0 : -1;
  }

  /** Takes in the source's first rows. Every slot is then new, so none is marked row by row. */
  load(): void {
    this.add(this.source.rows, false);
    if (this.source.rows.size > 0) for (let slot = 0; slot < this.index.slotLimit; slot++) this.touched.add(slot);
  }

  /** `resultsChange` says that a result reads a modified column itself, so that its groups are touched in any case. */
  route(update: TableUpdate, resultsChange: boolean): void {
    const { all } = this.operators;
    const { modified, shifts } = update;
    update.removed.forEachSequence(chunkSize(), (keys) => this.remove(keys, keys));
    if (shifts.size > 0)
      this.shift(
        all.filter(({ operator }) => operator.shift !== undefined),
        shifts,
      );
    if (modifiesAny(update, this.keys)) {
      modified.forEachSequence(chunkSize(), (keys) => this.remove(this.keysBefore(keys, shifts), keys));
      this.add(modified, true);
    } else if (resultsChange) {
      const affected = all.filter(({ inputs }) => modifiesInputs(update, inputs));
      modified.forEachSequence(chunkSize(), (keys) => this.modify(affected, this.keysBefore(keys, shifts), keys));
    }
    this.add(update.added, true);
  }

  release(slot: number): void {
    this.index.release(slot);
    for (const { operator } of this.operators.all) operator.release(slot);
  }

  close(): void {
    this.keyReaders.close();
    this.slotBuffer.close();
  }

  private add(rows: ReadonlyRowSet, touches: boolean): void {
    rows.forEachSequence(chunkSize(), (keys) => {
      this.findSlots(keys, false, touches);
      for (const { operator, now } of this.operators.all) operator.add(now.load(this, keys, keys));
    });
  }

  private remove(oldKeys: RowSequence, keys: RowSequence): void {
    this.findSlots(oldKeys, true, true);
    for (const { operator, before } of this.operators.all) operator.remove!(before.load(this, oldKeys, keys));
  }

  private modify(affected: readonly BoundOperator[], oldKeys: RowSequence, keys: RowSequence): void {
    this.findSlots(keys, false, true);
    for (const { operator, before, now } of affected) {
      before.load(this, oldKeys, keys);
      now.load(this, keys, keys);
      if (operator.modify !== undefined) {
        operator.modify(before, now);
      } else {
        operator.remove!(before);
        operator.add(now);
      }
    }
  }

  private shift(affected: readonly BoundOperator[], shifts: ShiftList): void {
    if (affected.length === 0) return;
    shifts.forEachMove(this.source.rows.moved, chunkSize(), (from, to) => {
      this.findSlots(from, true, false);
      for (const { operator, before } of affected) operator.shift!(before.load(this, from, from), to);
    });
  }

  private findSlots(keys: RowSequence, previous: boolean, touches: boolean): void {
    const { index, touched } = this;
    this.slots = this.slotBuffer.ints(keys.size);
    index.assign(this.keyReaders.getChunks(keys, previous), keys.size, this.slots);
    this.operators.beginChunk(index.slotLimit);
    touched.grow(index.slotLimit);
    if (touches) touched.addAll(this.slots, this.onlySlot < 0 ? keys.size : 1);
  }

  private keysBefore(keys: RowSequence, shifts: ShiftList): RowSequence {
    if (shifts.size === 0) return keys;
    const before = this.oldKeys.prepare(keys.size);
    for (let i = 0; i < keys.size; i++) before[i] = shifts.undoKey(keys.at(i));
    return this.oldKeys;
  }
}
