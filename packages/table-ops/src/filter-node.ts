import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { type ReadonlyRowSet, type RowSequence, type RowSet, SequentialBuilder } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { SubsetNode } from '@tickframe/table/internal';

/** The rows of a source that pass a test. */
export abstract class FilterNode extends SubsetNode {
  private readonly flags = this.own(new ChunkBuffer());

  /** Returns a flag for each row, 1 if it passes and else 0. It may use `room` for them. */
  protected abstract test(keys: RowSequence, room: Int32Array): Int32Array;

  protected passing(candidates: ReadonlyRowSet): RowSet {
    const builder = new SequentialBuilder();
    candidates.forEachSequence(chunkSize(), (keys) =>
      builder.appendSequence(keys, this.test(keys, this.flags.ints(keys.size))),
    );
    return builder.build();
  }

  /** Follows the source's update, testing its added rows and the `doubtful` ones. */
  protected refilter(update: TableUpdate, doubtful: ReadonlyRowSet): void {
    this.follow(update, () => {
      const inside = this.passing(update.added.union(doubtful));
      return { inside, outside: doubtful.difference(inside) };
    });
  }
}
