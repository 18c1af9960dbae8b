import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { SlotKeyColumn } from '@tickframe/grouping/internal';
import { type ReadonlyRowSet, RowSequence, RowSet, SequentialBuilder, ShiftList } from '@tickframe/rowset';
import type { Changes, TableUpdate } from '@tickframe/table';
import { DerivedNode, NO_ROWS, type TableNode } from '@tickframe/table/internal';
import { OperatorFeeder } from './operator-feeder.js';
import { OperatorSet } from './operator-set.js';
import { RowCounts } from './operators/row-counts.js';

export interface EmptyGroups {
  readonly preserveEmpty?: boolean;
  /** Its keys are groups from the start, and stay when they are empty. */
  readonly initialGroups?: TableNode;
}

/** A row for each group, whose row key is the group's slot. Only the groups that a cycle touches are read again. */
export abstract class GroupedNode extends DerivedNode {
  protected readonly operators: OperatorSet;
  protected readonly feeder: OperatorFeeder;
  protected readonly valueBuffer = this.own(new ChunkBuffer());
  protected readonly flagBuffer = this.own(new ChunkBuffer());
  private readonly slotBuffer = this.own(new ChunkBuffer());
  private readonly keptKeys = new RowSequence();
  /** The groups that went in this cycle. Their keys are previous values until it ends. */
  private gone: ReadonlyRowSet = NO_ROWS;
  /** Null when no group can go. */
  private rowCounts: RowCounts | null = null;
  /** The slots below this one stay when they are empty. */
  private pinnedSlots = 0;
  /** 1 for each slot that is a row. */
  private shown = new Uint8Array(0);

  constructor(
    source: TableNode,
    protected readonly keys: readonly string[],
    /** `isSettled` says that a group's row cannot change while rows are only appended to the source. */
    options: { name: string; isSettled: boolean; shiftsTouch?: boolean },
  ) {
    super(source, { name: options.name, changes: changesOf(source.changes, options.isSettled) });
    this.operators = this.own(new OperatorSet(source));
    this.feeder = this.own(new OperatorFeeder(source, keys, this.operators, options.shiftsTouch));
    keys.forEach((name, i) => this.addColumn(name, new SlotKeyColumn(this.feeder.index, i)));
  }

  override endCycle(): void {
    super.endCycle();
    if (this.gone.size > 0) for (const slot of this.gone) this.feeder.index.release(slot);
    this.gone = NO_ROWS;
  }

  /** Whether the modified cells of the update can change a result, keys aside. */
  protected abstract readsModified(update: TableUpdate): boolean;

  protected abstract writeNew(groups: RowSequence, slots: Int32Array): void;

  /** Brings touched groups up to date. For each that changed, sets `changed[i]` to 1 and names the columns. */
  protected abstract rewrite(groups: RowSequence, slots: Int32Array, changed: Int32Array, columns: Set<string>): void;

  /** Reads the source for the first time. A subclass calls it once it has made its operators. */
  protected load({ preserveEmpty = false, initialGroups }: EmptyGroups = {}): void {
    const { feeder, source } = this;
    if (source.changes === 'any' && !preserveEmpty) {
      this.rowCounts = this.operators.operator('rows', [], () => new RowCounts());
    }
    if (initialGroups !== undefined && initialGroups.rows.size > 0) {
      feeder.declare(initialGroups);
      this.pinnedSlots = feeder.index.slotLimit;
    }
    feeder.load();
    const hasGroups = source.rows.size > 0 || this.pinnedSlots > 0 || preserveEmpty;
    this.rows.resetTo(RowSet.flat(hasGroups ? feeder.index.slotLimit : 0));
    if (this.graph === null) feeder.index.seal();
    else this.shown = new Uint8Array(this.rows.size).fill(1);
    this.rowsChanged();
    this.writeGroups(this.rows);
  }

  protected onUpdate(update: TableUpdate): void {
    this.feeder.feed(update, update.modified.size > 0 && this.readsModified(update));
    if (this.feeder.touched.size === 0) return;
    const { removed, added, kept } = this.sortOutTouched();
    if (removed.size > 0 || added.size > 0) {
      this.changeRows({ removed, shifts: ShiftList.empty, added });
      this.gone = removed;
      this.writeGroups(added);
    }
    const modified = new SequentialBuilder();
    const modifiedColumns = new Set<string>();
    for (let start = 0; start < kept.length; start += chunkSize()) {
      const slots = kept.subarray(start, start + chunkSize());
      const changed = this.flagBuffer.ints(slots.length).fill(0, 0, slots.length);
      this.keptKeys.prepare(slots.length).set(slots);
      this.rewrite(this.keptKeys, slots, changed, modifiedColumns);
      modified.appendSequence(this.keptKeys, changed);
    }
    this.publish({ removed, added, modified: modified.build(), modifiedColumns });
  }

  /** The kept slots ascend, and last until a slot is next touched. */
  private sortOutTouched(): { removed: ReadonlyRowSet; added: ReadonlyRowSet; kept: Int32Array } {
    const { touched, index } = this.feeder;
    const counts = this.rowCounts?.counts;
    const shown = (this.shown = grown(this.shown, index.slotLimit));
    let removed: SequentialBuilder | undefined;
    let added: SequentialBuilder | undefined;
    let keptCount = 0;
    touched.sort();
    const { slots, size } = touched;
    touched.clear();
    for (let i = 0; i < size; i++) {
      const slot = slots[i];
      if (shown[slot] === 0) {
        (added ??= new SequentialBuilder()).append(slot);
        shown[slot] = 1;
      } else if (counts === undefined || counts[slot] > 0 || slot < this.pinnedSlots) {
        slots[keptCount++] = slot;
      } else {
        (removed ??= new SequentialBuilder()).append(slot);
        shown[slot] = 0;
        for (const { operator } of this.operators.all) operator.release(slot);
      }
    }
    return {
      removed: removed?.build() ?? NO_ROWS,
      added: added?.build() ?? NO_ROWS,
      kept: slots.subarray(0, keptCount),
    };
  }

  private writeGroups(rows: ReadonlyRowSet): void {
    rows.forEachSequence(chunkSize(), (groups) => {
      const slots = this.slotBuffer.ints(groups.size);
      for (let i = 0; i < groups.size; i++) slots[i] = groups.at(i);
      this.writeNew(groups, slots);
    });
  }
}

function changesOf(source: Changes, isSettled: boolean): Changes {
  return isSettled && (source === 'append' || source === 'blink') ? 'append' : 'any';
}
