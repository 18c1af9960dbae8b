import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { type ReadonlyRowSet, type RowSequence, type RowSet, SequentialBuilder } from '@tickframe/rowset';
import type { Changes, TableUpdate } from '@tickframe/table';
import { keysBefore, TableNode } from '@tickframe/table/internal';

/** Some of a source's rows, under their own keys, where a row can enter or leave without having changed. */
export abstract class SubsetNode extends TableNode {
  private readonly flags = this.own(new ChunkBuffer());

  constructor(
    protected readonly source: TableNode,
    options: { name: string; changes: Changes; parents: readonly TableNode[] },
  ) {
    super(options);
    for (const [name, column] of source.columns) this.addColumn(name, column);
  }

  /** Sets each flag to 1 if its row belongs, and else to 0. */
  protected abstract test(keys: RowSequence, flags: Int32Array): void;

  protected passing(candidates: ReadonlyRowSet): RowSet {
    const builder = new SequentialBuilder();
    candidates.forEachSequence(chunkSize(), (keys) => {
      const flags = this.flags.ints(keys.size);
      this.test(keys, flags);
      builder.appendSequence(keys, flags);
    });
    return builder.build();
  }

  /** Follows the source's update, testing its added rows and the `doubtful` ones, and publishes the result. */
  protected refilter(update: TableUpdate, doubtful: ReadonlyRowSet): void {
    const { rows } = this;
    const removed = update.removed.intersection(rows);
    const shifts = update.shifts.restrictTo(rows.deleteAll(removed));
    shifts.apply(rows);
    const passing = this.passing(update.added.union(doubtful));
    const held = doubtful.intersection(rows);
    const leaving = held.difference(passing);
    const added = passing.difference(held);
    removed.addAll(keysBefore(update, leaving));
    const modified = update.modified.intersection(rows.deleteAll(leaving));
    rows.addAll(added);
    this.rowsChanged({ removed, shifts, added });
    this.publish({ removed, shifts, added, modified, modifiedColumns: update.modifiedColumns });
  }
}
