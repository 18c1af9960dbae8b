import { ChunkBuffer } from '@tickframe/chunk';
import type { StoredColumn } from '@tickframe/column-source';
import { TouchedSlots } from '@tickframe/grouping/internal';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import type { Changes, TableUpdate } from '@tickframe/table';
import type { TableNode } from '@tickframe/table/internal';
import type { Operator, RollingOperator, RunningOperator } from './operator.js';
import { OperatorGroup } from './operator-group.js';
import { SourceKeys } from './order/source-keys.js';
import { Timeline } from './order/timeline.js';
import { ResultWriter } from './result-writer.js';
import { RollingColumns } from './rolling/rolling-columns.js';
import { AppendedColumns } from './running/appended-columns.js';
import { EditedColumns } from './running/edited-columns.js';
import { remembered } from './source-inputs.js';
import { type Binding, type Input, isEdited } from './spec.js';

/** All the state behind the columns of one `updateBy`, and the choice between appending and editing. */
export class Calculation {
  private readonly slots: SourceKeys;
  private readonly writer = new ResultWriter();
  /** By time column. That of all rows has the name `undefined`. */
  private readonly timelines = new Map<string | undefined, Timeline>();
  private readonly running = new Map<Input | undefined, AppendedColumns | EditedColumns>();
  private readonly rolling = new Map<string, RollingColumns>();
  private readonly groups: OperatorGroup<Operator>[] = [];
  /** The slots that the latest append reached. */
  private readonly touched = new TouchedSlots();
  private readonly appendedSlots = new ChunkBuffer();
  private readonly oldSizes = new ChunkBuffer();

  constructor(
    private readonly source: TableNode,
    keys: readonly string[],
    private readonly changes: Changes,
  ) {
    this.slots = new SourceKeys(source, keys);
    if (isEdited(changes)) this.timelineOf(undefined);
  }

  addColumn(name: string, { inputs, operator, frame }: Binding, column: StoredColumn): void {
    if (frame === undefined) {
      const make = () =>
        new (isEdited(this.changes) ? EditedColumns : AppendedColumns)(this.newGroup<RunningOperator>());
      remembered(this.running, inputs[0], make).group.add(name, operator, inputs, column);
    } else {
      const id = JSON.stringify([frame.time, String(frame.before), String(frame.after)]);
      const make = () => new RollingColumns(this.newGroup<RollingOperator>(), this.timelineOf(frame.time), frame);
      remembered(this.rolling, id, make).group.add(name, operator, inputs, column);
    }
  }

  load(): void {
    this.append(this.source.rows, true);
  }

  /** Returns the older rows, and the columns, whose results changed. */
  apply(update: TableUpdate): ReturnType<ResultWriter['takeChanges']> {
    const { added, removed } = update;
    const { changes } = this;
    const { rows } = this.source;
    const addsLast = added.size === 0 || rows.find(added.first!) === rows.size - added.size;
    const modifiesInput = this.groups.some((group) => group.modifiedBy(update).length > 0);
    const timelines = [...this.timelines.values()];
    this.writer.begin(added, addsLast);
    if (changes === 'blink') {
      this.forgetBlinked();
      this.append(added, false);
    } else if (addsLast && removed.size === 0 && !modifiesInput && !timelines.some((t) => t.isRearrangedBy(update))) {
      for (const timeline of timelines) timeline.shift(update);
      this.append(added, false);
    } else {
      this.edit(update, modifiesInput);
    }
    return this.writer.takeChanges();
  }

  close(): void {
    const { slots, writer, appendedSlots, oldSizes, groups, timelines, running } = this;
    for (const part of [
      slots,
      writer,
      appendedSlots,
      oldSizes,
      ...groups,
      ...timelines.values(),
      ...running.values(),
    ]) {
      part.close();
    }
  }

  private append(rows: ReadonlyRowSet, isLoad: boolean): void {
    if (rows.size === 0) return;
    const { index } = this.slots;
    const all = this.timelines.size > 0 ? this.appendedSlots.ints(rows.size) : null;
    this.slots.load(rows, (keys, slots, position) => {
      all?.set(slots.subarray(0, keys.size), position);
      for (const columns of this.running.values()) columns.append(keys, slots, index.slotLimit);
    });
    for (const columns of this.running.values()) if (columns instanceof AppendedColumns) columns.close();
    if (all !== null) this.appendToTimelines(rows, all, isLoad);
    this.appendedSlots.close();
  }

  private appendToTimelines(rows: ReadonlyRowSet, slots: Int32Array, isLoad: boolean): void {
    const { touched, changes } = this;
    const { slotLimit } = this.slots.index;
    touched.clear();
    touched.grow(slotLimit);
    if (isLoad) for (let slot = 0; slot < slotLimit; slot++) touched.add(slot);
    else touched.addAll(slots, rows.size);
    for (const timeline of this.timelines.values()) {
      const { lists } = timeline;
      const oldSizes = this.oldSizes.ints(touched.size);
      lists.grow(slotLimit);
      if (isLoad) lists.prepare(slots, rows.size, changes === 'none' ? 0 : 0.25);
      for (let i = 0; i < touched.size; i++) oldSizes[i] = lists.sizes[touched.slots[i]];
      timeline.append(rows, slots);
      for (const columns of this.rollingOn(timeline)) {
        columns.append(touched.slots, touched.size, oldSizes, changes === 'none' || changes === 'blink');
      }
    }
  }

  private edit(update: TableUpdate, modifiesInput: boolean): void {
    const allRows = this.timelineOf(undefined);
    const emptied: number[] = [];
    for (const timeline of this.timelines.values()) {
      const edits = timeline.edit(update, modifiesInput);
      for (const columns of this.rollingOn(timeline)) columns.edit(edits, update);
      if (timeline !== allRows) continue;
      for (const columns of this.running.values())
        if (columns instanceof EditedColumns) columns.edit(edits, update, allRows.lists);
      for (const slot of edits.keys()) if (allRows.lists.sizes[slot] === 0) emptied.push(slot);
    }
    for (const slot of emptied) this.slots.index.release(slot);
  }

  /** Windows lose the rows of the cycle before. Running columns go on, so with any of those the keys stay. */
  private forgetBlinked(): void {
    const { touched } = this;
    for (let i = 0; i < touched.size; i++) {
      for (const { lists } of this.timelines.values()) lists.clear(touched.slots[i]);
      if (this.running.size === 0) this.slots.index.release(touched.slots[i]);
    }
    touched.clear();
  }

  private rollingOn(timeline: Timeline): RollingColumns[] {
    return [...this.rolling.values()].filter((columns) => columns.timeline === timeline);
  }

  private timelineOf(time: string | undefined): Timeline {
    return remembered(this.timelines, time, () => new Timeline(this.source, this.slots, time));
  }

  private newGroup<Kind extends Operator>(): OperatorGroup<Kind> {
    const group = new OperatorGroup<Kind>(this.slots, this.writer);
    this.groups.push(group);
    return group;
  }
}
