import { type Chunk, ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { type ColumnReader, laneOf } from '@tickframe/column-source';
import { type ListedRow, RowLists } from '@tickframe/grouping/internal';
import { RandomBuilder, type ReadonlyRowSet, type RowSequence } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { keysBefore, modifiesAny, NO_ROWS, type TableNode } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { remembered } from '../source-inputs.js';
import type { SourceKeys } from './source-keys.js';
import { runsBackwards, type Time, timeAt } from './times.js';

/** What happened at a position of a key's list, as that list stands afterwards. Removed rows were just before it. */
export interface Edit {
  readonly kind: 'removed' | 'inserted' | 'modified';
  readonly position: number;
  readonly firstTime: Time;
  readonly lastTime: Time;
}

/** One key's share of an update. */
class KeyChange {
  readonly leaving: number[] = [];
  /** The runs of rows that left. Insertions move a position, so a gap is found again by the key of the next row. */
  readonly gaps: { position: number; firstTime: Time; lastTime: Time; nextKey: number }[] = [];
  readonly entering: ListedRow[] = [];
  readonly modified: number[] = [];
}

/** Keeps each key's rows in order as the source changes: all of them, or with a time column, those that have a time. */
export class Timeline {
  readonly lists: RowLists;
  /** The rows that the latest call found to have no time. */
  timeless: ReadonlyRowSet = NO_ROWS;
  private readonly timelessRows = new RandomBuilder();
  private readonly timeReader: ColumnReader | null;
  private readonly oldSlots = new ChunkBuffer();

  constructor(
    private readonly source: TableNode,
    private readonly slots: SourceKeys,
    private readonly timeName: string | undefined,
  ) {
    const column = timeName === undefined ? null : source.column(timeName);
    this.timeReader = column && column.reader();
    this.lists = new RowLists(column && (laneOf(column.type) === 'int64' ? BigInt64Array : Float64Array));
  }

  /** Whether the update may move a modified row to another key or time. */
  isRearrangedBy(update: TableUpdate): boolean {
    return modifiesAny(update, this.timeName === undefined ? this.slots.names : [...this.slots.names, this.timeName]);
  }

  /** Takes rows that come after all others, with a slot for each. */
  append(rows: ReadonlyRowSet, slots: Int32Array): void {
    const { lists } = this;
    rows.forEachSequence(chunkSize(), (sequence, offset) => {
      const { keys, size } = sequence;
      const times = this.readTimes(sequence);
      if (times === null) for (let i = 0; i < size; i++) lists.push(slots[offset + i], keys[i]);
      else for (let i = 0; i < size; i++) this.appendTimed(slots[offset + i], keys[i], timeAt(times, i));
    });
    this.timeless = this.timelessRows.build();
  }

  shift({ shifts }: TableUpdate): void {
    if (shifts.size === 0) return;
    const { lists } = this;
    shifts.forEachMove(this.source.rows.moved, chunkSize(), (from, to) => {
      const slots = this.slots.assign(from, true);
      for (let i = 0; i < from.size; i++) {
        const position = lists.find(slots[i], from.at(i));
        if (position >= 0) lists.keys[lists.starts[slots[i]] + position] = to.at(i);
      }
    });
  }

  /** Takes any update, and returns its edits by slot. Modified rows are passed over unless they matter. */
  edit(update: TableUpdate, modifiedMatter: boolean): Map<number, Edit[]> {
    const { lists } = this;
    const changes = this.sortOut(update, modifiedMatter);
    for (const [slot, { leaving, gaps }] of changes) {
      leaving.sort((a, b) => a - b);
      leaving.forEach((position, i) => {
        const time = lists.timeAt(slot, position);
        if (i > 0 && leaving[i - 1] === position - 1) gaps[gaps.length - 1].lastTime = time;
        else gaps.push({ position: position - i, firstTime: time, lastTime: time, nextKey: 0 });
      });
      lists.remove(slot, leaving);
      for (const gap of gaps) gap.nextKey = update.shifts.applyToKey(lists.keyAt(slot, gap.position));
    }
    this.shift(update);
    const edits = new Map<number, Edit[]>();
    for (const [slot, { gaps, entering, modified }] of changes) {
      const list: Edit[] = [];
      const inserted = lists.insert(
        slot,
        entering.sort((a, b) => a.key - b.key),
      );
      const note = (
        kind: Edit['kind'],
        position: number,
        firstTime = lists.timeAt(slot, position),
        lastTime = firstTime,
      ) => list.push({ kind, position, firstTime, lastTime });
      for (const gap of gaps) note('removed', lists.rank(slot, gap.nextKey), gap.firstTime, gap.lastTime);
      for (const key of modified) note('modified', lists.rank(slot, key));
      for (const position of inserted) {
        this.checkOrder(slot, position);
        this.checkOrder(slot, position + 1);
        note('inserted', position);
      }
      edits.set(slot, list);
    }
    this.timeless = this.timelessRows.build();
    lists.trim();
    return edits;
  }

  close(): void {
    this.timeReader?.close();
    this.oldSlots.close();
  }

  private sortOut(update: TableUpdate, modifiedMatter: boolean): Map<number, KeyChange> {
    const { lists } = this;
    const changes = new Map<number, KeyChange>();
    const changeOf = (slot: number): KeyChange => remembered(changes, slot, () => new KeyChange());
    const enter = (slot: number, key: number, time: Time | null): void => {
      if (time === null) this.timelessRows.add(key);
      else changeOf(slot).entering.push({ key, time });
    };
    update.removed.forEachSequence(chunkSize(), (keys) => {
      const slots = this.slots.assign(keys, true);
      for (let i = 0; i < keys.size; i++) {
        const position = lists.find(slots[i], keys.at(i));
        if (position >= 0) changeOf(slots[i]).leaving.push(position);
      }
    });
    if (modifiedMatter || this.isRearrangedBy(update)) {
      const oldSlots = this.slots.assignAll(
        keysBefore(update, update.modified),
        true,
        this.oldSlots.ints(update.modified.size),
      );
      this.forEachRow(update.modified, (slot, key, time, index) => {
        const oldSlot = oldSlots[index];
        const position = lists.find(oldSlot, update.shifts.undoKey(key));
        if (position >= 0 && slot === oldSlot && time === lists.timeAt(slot, position)) {
          changeOf(slot).modified.push(key);
        } else {
          if (position >= 0) changeOf(oldSlot).leaving.push(position);
          enter(slot, key, time);
        }
      });
      this.oldSlots.close();
    }
    this.forEachRow(update.added, enter);
    return changes;
  }

  private forEachRow(
    rows: ReadonlyRowSet,
    visit: (slot: number, key: number, time: Time | null, index: number) => void,
  ): void {
    rows.forEachSequence(chunkSize(), (keys, offset) => {
      const slots = this.slots.assign(keys);
      const times = this.readTimes(keys);
      this.lists.grow(this.slots.index.slotLimit);
      for (let i = 0; i < keys.size; i++)
        visit(slots[i], keys.at(i), times === null ? 0 : timeAt(times, i), offset + i);
    });
  }

  private readTimes(keys: RowSequence): Chunk | null {
    return this.timeReader && this.timeReader.getChunk(keys);
  }

  private appendTimed(slot: number, key: number, time: Time | null): void {
    if (time === null) return void this.timelessRows.add(key);
    const index = this.lists.push(slot, key);
    this.lists.times![index] = time;
    this.checkOrder(slot, this.lists.sizes[slot] - 1);
  }

  /** Throws if the row at `position` is earlier than the one before it. */
  private checkOrder(slot: number, position: number): void {
    const { lists, timeName } = this;
    if (timeName === undefined || position === 0 || position === lists.sizes[slot]) return;
    const from = lists.timeAt(slot, position - 1);
    const to = lists.timeAt(slot, position);
    if (from <= to) return;
    const problem = runsBackwards(timeName, this.source.column(timeName).type, from, to);
    throw new TickframeError('OUT_OF_ORDER', `At ${this.slots.describeRow(lists.keyAt(slot, position))}: ${problem}`);
  }
}
