import { RedirectedColumn } from '@tickframe/column-source';
import { RowSet, ShiftListBuilder } from '@tickframe/rowset';
import type { Table, TableUpdate } from '@tickframe/table';
import { derive, DerivedNode, type TableNode } from '@tickframe/table/internal';
import type { Random } from './random.js';

const FAR_KEYS = [0, 2 ** 16 - 20, 2 ** 31 - 20, 2 ** 32 - 20, 2 ** 45];

class ShiftingNode extends DerivedNode {
  private readonly sourceKeys = this.store('float64');
  private keyBySourceKey = new Map<number, number>();

  constructor(
    source: TableNode,
    private readonly random: Random,
  ) {
    super(source, { name: 'withRandomShifts', changes: source.changes === 'append' ? 'add' : 'any' });
    for (const [name, column] of source.columns) this.addColumn(name, new RedirectedColumn(column, this.sourceKeys));
    this.rows.resetTo(RowSet.from(this.layOut(() => undefined).values()));
    this.rowsChanged();
    this.link();
  }

  protected onUpdate(update: TableUpdate): void {
    const before = this.keyBySourceKey;
    const oldKeyOf = (key: number) => (update.added.has(key) ? undefined : before.get(update.shifts.undoKey(key)));
    const after = this.layOut(oldKeyOf);
    const shifts = new ShiftListBuilder();
    for (const [sourceKey, key] of after) {
      const old = oldKeyOf(sourceKey);
      if (old !== undefined) shifts.append(old, old, key - old);
    }
    const keysIn = (rows: Iterable<number>, keys: Map<number, number>) =>
      RowSet.from([...rows].map((key) => keys.get(key)!));
    const change = {
      removed: keysIn(update.removed, before),
      shifts: shifts.build(),
      added: keysIn(update.added, after),
    };
    this.changeRows(change);
    this.link();
    this.publish({ ...change, modified: keysIn(update.modified, after), modifiedColumns: update.modifiedColumns });
  }

  private layOut(oldKeyOf: (sourceKey: number) => number | undefined): Map<number, number> {
    const { random } = this;
    const stays = random.pick([1, 0.9, 0.5, 0]);
    let last = (stays === 0 ? random.pick(FAR_KEYS) : Math.max(0, (this.rows.first ?? 0) - 3)) - 1;
    this.keyBySourceKey = new Map();
    for (const sourceKey of this.source.rows) {
      const old = oldKeyOf(sourceKey) ?? -1;
      last =
        old > last && random.chance(stays)
          ? old
          : last + 1 + (random.chance(0.7) ? 0 : random.below(random.chance(0.01) ? 1e5 : 4));
      this.keyBySourceKey.set(sourceKey, last);
    }
    return this.keyBySourceKey;
  }

  private link(): void {
    for (const [sourceKey, key] of this.keyBySourceKey) this.sourceKeys.set(key, sourceKey);
  }
}

/**
 * The same rows under keys that move at random whenever the table ticks: up, down, onto the keys of removed rows, and
 * past 2³². It walks the whole table in each cycle, so it is for tests only.
 */
export function withRandomShifts<Row extends object>(table: Table<Row>, random: Random): Table<Row> {
  return derive(table, (source) => new ShiftingNode(source, random));
}
