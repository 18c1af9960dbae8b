import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import type { StoredColumn } from '@tickframe/column-source';
import { type ReadonlyRowSet, ShiftList } from '@tickframe/rowset';
import type { Changes } from '@tickframe/table';
import { NO_ROWS, TableNode } from '@tickframe/table/internal';
import type { GraphNode } from '@tickframe/update-graph';
import type { Router } from './router.js';

/** A table of keys whose row keys are the router's slots, with a table for each row. */
export abstract class PartsNode extends TableNode {
  private readonly keyColumns: StoredColumn[];
  private readonly slotBuffer = this.own(new ChunkBuffer());
  private readonly valueBuffer = this.own(new ChunkBuffer());

  constructor(
    readonly router: Router,
    name: string,
    changes: Changes,
    parent: GraphNode,
  ) {
    super({ name, changes, parents: [parent] });
    this.keyColumns = router.slots.index.columns.map(({ name, type }) => {
      const column = this.store(type);
      this.addColumn(name, column);
      return column;
    });
  }

  /** The table of one of the rows, with one count for the caller. */
  abstract takePart(slot: number): TableNode;

  /** A table like the parts that never gets a row from the source, with one count for the caller. */
  abstract takeEmptyPart(): TableNode;

  protected loadKeys(slots: ReadonlyRowSet): void {
    this.rows.resetTo(slots);
    this.rowsChanged();
    this.writeKeys(slots);
  }

  protected changeKeys(removed: ReadonlyRowSet, added: ReadonlyRowSet): void {
    this.changeRows({ removed, shifts: ShiftList.empty, added });
    this.writeKeys(added);
    this.publish({ removed, added });
  }

  private writeKeys(slots: ReadonlyRowSet): void {
    const { index } = this.router.slots;
    slots.forEachSequence(chunkSize(), (keys) => {
      const ints = this.slotBuffer.ints(keys.size);
      for (let i = 0; i < keys.size; i++) ints[i] = keys.at(i);
      this.keyColumns.forEach((column, i) => column.write(keys, index.readKeys(i, ints, keys.size, this.valueBuffer)));
    });
  }
}

/** The keys that have rows, each with those rows. */
export class SourcePartsNode extends PartsNode {
  constructor(router: Router) {
    const { changes } = router.source;
    super(router, 'partitionBy keys', changes === 'any' || changes === 'blink' ? 'any' : 'append', router);
    router.keysNode = this;
    this.onDispose(() => (router.keysNode = null));
    this.loadKeys(router.rows);
  }

  takePart(slot: number): TableNode {
    return this.router.takePart(slot);
  }

  takeEmptyPart(): TableNode {
    return this.router.takeEmptyPart();
  }

  protected run(): void {
    this.changeKeys(this.router.went, this.router.came);
  }
}

/** Makes a table from a part, which it only borrows, and returns it with one count for the caller. */
export type PartTransform = (part: TableNode) => TableNode;

/** Another node's keys, each with a table made from its part when it first appears. */
export class TransformedPartsNode extends PartsNode {
  private readonly results = new Map<number, { part: TableNode; result: TableNode }>();

  constructor(
    private readonly source: PartsNode,
    private readonly transform: PartTransform,
  ) {
    super(source.router, 'transform', source.changes, source);
    this.onDispose(() => this.drop(this.results.keys()));
    this.make(source.rows);
    this.loadKeys(source.rows);
  }

  takePart(slot: number): TableNode {
    return this.results.get(slot)!.result.retain();
  }

  takeEmptyPart(): TableNode {
    const part = this.source.takeEmptyPart();
    try {
      return this.transform(part);
    } finally {
      part.release();
    }
  }

  protected run(): void {
    const update = this.source.update!;
    // A blink table's key is gone in the next cycle, but what was made from its part may remember every row.
    const removed = this.router.source.changes === 'blink' ? NO_ROWS : update.removed;
    const added = update.added.difference(this.rows);
    this.drop(removed);
    this.make(added);
    this.changeKeys(removed, added);
  }

  /** The part is held too, since that keeps its key in this slot. */
  private make(slots: Iterable<number>): void {
    for (const slot of slots) {
      const part = this.source.takePart(slot);
      try {
        this.results.set(slot, { part, result: this.transform(part) });
      } catch (error) {
        part.release();
        throw error;
      }
    }
  }

  private drop(slots: Iterable<number>): void {
    for (const slot of slots) {
      const { part, result } = this.results.get(slot)!;
      this.results.delete(slot);
      result.release();
      part.release();
    }
  }
}
