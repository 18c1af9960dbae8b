import { chunkSize } from '@tickframe/chunk';
import type { KeyIndex } from '@tickframe/grouping';
import { KeyReader, TouchedSlots } from '@tickframe/grouping/internal';
import { type ReadonlyRowSet, RowSequence, type ShiftList } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { modifiesAny, type TableNode } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { EngineOperator } from './engine-operator.js';
import { LoadedRows } from './loading/loaded-rows.js';
import { type BoundOperator, modifiesInputs, type OperatorSet } from './operator-set.js';

/** Hands the rows of a load or an update to the operators, each with the slot of its group. */
export class OperatorFeeder {
  readonly index: KeyIndex;
  readonly touched = new TouchedSlots();
  /** The slots of the current chunk. */
  slots: Int32Array = new Int32Array(0);
  readonly onlySlot: number;
  private readonly reader: KeyReader;
  private readonly oldKeys = new RowSequence();

  constructor(
    private readonly source: TableNode,
    private readonly keys: readonly string[],
    private readonly operators: OperatorSet,
    /** Whether a row that only shifts touches its group. */
    private readonly shiftsTouch = false,
  ) {
    this.reader = KeyReader.of(source, keys);
    this.index = this.reader.index;
    this.onlySlot = keys.length === 0 ? 0 : -1;
  }

  /** Gives slots to the keys in another table's rows. */
  declare(groups: TableNode): void {
    const columns = this.keys.map((name) => groups.column(name));
    new KeyReader(columns, this.index).assignOnce(groups.rows);
  }

  /** Takes in the source's first rows. Every slot is then new, so none is marked as touched. */
  load(): void {
    const { operators, source, reader, index } = this;
    const { rows } = source;
    const loading = operators.all.filter(({ operator }) => operator instanceof EngineOperator && 'load' in operator);
    const streaming = operators.all.filter((bound) => !loading.includes(bound));
    const stream = (keys: RowSequence, slots: Int32Array): void => {
      this.slots = slots;
      operators.beginChunk(index.slotLimit);
      for (const { operator, now } of streaming) operator.add(now.load(this, keys, keys));
    };
    if (loading.length === 0 || rows.size === 0) {
      operators.grow(index.slotLimit);
      reader.load(rows, stream);
    } else {
      const slots = reader.assignAll(rows);
      operators.grow(index.slotLimit);
      if (streaming.length > 0) rows.forEachSequence(chunkSize(), (keys, at) => stream(keys, slots.subarray(at)));
      const loaded = new LoadedRows(rows, slots, index.slotLimit, source.changes !== 'none');
      for (const { operator, inputs } of loading)
        (operator as EngineOperator).load!(
          loaded,
          inputs.map(({ column }) => column),
        );
    }
    // The slots may be a view of those of every row.
    this.slots = new Int32Array(0);
    for (const { now } of streaming) now.slots = this.slots;
    this.finishCycle();
  }

  /** `resultsChange` says that a result reads a modified column itself, so that its groups are touched in any case. */
  feed(update: TableUpdate, resultsChange: boolean): void {
    // The rows that leave a blink table stay in its aggregates.
    if (this.source.changes !== 'blink') this.feedEdits(update, resultsChange);
    this.add(update.added);
    this.finishCycle();
  }

  close(): void {
    this.reader.close();
  }

  private feedEdits(update: TableUpdate, resultsChange: boolean): void {
    const { removed, shifts, modified } = update;
    if (removed.size > 0) removed.forEachSequence(chunkSize(), (keys) => this.remove(keys, keys));
    if (shifts.size > 0) this.shift(shifts);
    if (modifiesAny(update, this.keys)) {
      modified.forEachSequence(chunkSize(), (keys) => this.remove(this.keysBefore(keys, shifts), keys));
      this.add(modified);
    } else if (resultsChange) {
      const affected = this.operators.all.filter(({ inputs }) => modifiesInputs(update, inputs));
      modified.forEachSequence(chunkSize(), (keys) => this.modify(affected, this.keysBefore(keys, shifts), keys));
    }
  }

  private finishCycle(): void {
    for (const { operator } of this.operators.all) operator.finishCycle?.();
  }

  private add(rows: ReadonlyRowSet): void {
    rows.forEachSequence(chunkSize(), (keys) => {
      this.findSlots(keys, false, true);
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
    this.slots = this.reader.assign(keys, previous);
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
