import { ChunkBuffer, chunkSize, grown } from '@tickframe/chunk';
import { laneOf, type StoredColumn } from '@tickframe/column-source';
import { type ReadonlyRowSet, type RowSequence, type RowSet, SequentialBuilder, ShiftList } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { DerivedNode, modifiesAny, type TableNode } from '@tickframe/table/internal';
import { GroupRouter } from './group-router.js';
import { type BoundResult, modifiesInputs, OperatorSet } from './operator-set.js';
import { RowCounts } from './operators/row-counts.js';
import type { AggSpec } from './spec.js';

interface Output {
  readonly name: string;
  readonly result: BoundResult;
  readonly column: StoredColumn;
}

/** A row for each group, whose row key is the group's slot. Only the groups that a cycle touches are read again. */
export class AggregationNode extends DerivedNode {
  private readonly router: GroupRouter;
  private readonly rowCounts: RowCounts;
  private readonly keyColumns: StoredColumn[];
  private readonly outputs: Output[];
  /** 1 for each slot that is a row. */
  private shown = new Uint8Array(0);
  private readonly slotBuffer = this.own(new ChunkBuffer());
  private readonly valueBuffer = this.own(new ChunkBuffer());
  private readonly flagBuffer = this.own(new ChunkBuffer());

  constructor(
    source: TableNode,
    specs: readonly (readonly [string, AggSpec])[],
    private readonly keys: readonly string[],
  ) {
    super(source, { name: 'aggBy', changes: 'any' });
    const operators = this.own(new OperatorSet(source));
    this.router = this.own(new GroupRouter(source, keys, operators));
    this.rowCounts = operators.operator('rows', [], () => new RowCounts());
    this.keyColumns = keys.map((name) => this.addStored(name, source.column(name)));
    this.outputs = specs.map(([name, spec]) => {
      const result = operators.bind(name, spec);
      return { name, result, column: this.addStored(name, result) };
    });
    this.router.load();
    this.rows.resetTo(this.sortOutTouched().added);
    this.rowsChanged();
    this.writeNew(this.rows);
  }

  protected onUpdate(update: TableUpdate): void {
    const edited =
      update.modified.size === 0 ? [] : this.outputs.filter(({ result }) => modifiesInputs(update, result.inputs));
    this.router.route(update, edited.length > 0);
    if (this.router.touched.size === 0) return;
    const { removed, added, kept } = this.sortOutTouched();
    this.changeRows({ removed, shifts: ShiftList.empty, added });
    this.writeNew(added);
    const regrouped = update.added.size > 0 || update.removed.size > 0 || modifiesAny(update, this.keys);
    const modifiedColumns = new Set<string>();
    const modified = this.rewrite(kept, regrouped ? this.outputs : edited, modifiedColumns);
    this.publish({ removed, added, modified, modifiedColumns });
  }

  private addStored(name: string, { type }: Pick<StoredColumn, 'type'>): StoredColumn {
    const column = this.store(type);
    this.addColumn(name, column);
    return column;
  }

  private sortOutTouched(): { removed: RowSet; added: RowSet; kept: RowSet } {
    const { touched, index } = this.router;
    const { counts } = this.rowCounts;
    const shown = (this.shown = grown(this.shown, index.slotLimit));
    const removed = new SequentialBuilder();
    const added = new SequentialBuilder();
    const kept = new SequentialBuilder();
    touched.sort();
    for (let i = 0, { slots, size } = touched; i < size; i++) {
      const slot = slots[i];
      if (counts[slot] > 0) {
        (shown[slot] === 1 ? kept : added).append(slot);
        shown[slot] = 1;
      } else {
        removed.append(slot);
        shown[slot] = 0;
        this.router.release(slot);
      }
    }
    touched.clear();
    return { removed: removed.build(), added: added.build(), kept: kept.build() };
  }

  private writeNew(groups: ReadonlyRowSet): void {
    groups.forEachSequence(chunkSize(), (keys) => {
      const slots = this.slotsOf(keys);
      this.keyColumns.forEach((column, i) =>
        column.write(keys, this.router.index.readKeys(i, slots, keys.size, this.valueBuffer)),
      );
      for (const { result, column } of this.outputs) column.write(keys, this.resultsOf(result, slots, keys.size));
    });
  }

  /** Returns the groups whose results really changed. */
  private rewrite(groups: ReadonlyRowSet, outputs: readonly Output[], modifiedColumns: Set<string>): RowSet {
    const modified = new SequentialBuilder();
    groups.forEachSequence(chunkSize(), (keys) => {
      const slots = this.slotsOf(keys);
      const changed = this.flagBuffer.ints(keys.size).fill(0, 0, keys.size);
      for (const { name, result, column } of outputs) {
        if (column.overwrite(keys, this.resultsOf(result, slots, keys.size), changed)) modifiedColumns.add(name);
      }
      modified.appendSequence(keys, changed);
    });
    return modified.build();
  }

  private resultsOf(result: BoundResult, slots: Int32Array, size: number) {
    const out = this.valueBuffer.take(laneOf(result.type), size);
    result.read(slots, out);
    return out;
  }

  private slotsOf({ keys, size }: RowSequence): Int32Array {
    const slots = this.slotBuffer.ints(size);
    for (let i = 0; i < size; i++) slots[i] = keys[i];
    return slots;
  }
}
