import { chunkSize } from '@tickframe/chunk';
import { type ReadonlyRowSet, type RowSequence, type RowSet, SequentialBuilder } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { SubsetNode } from '@tickframe/table/internal';

/** The rows of a source that pass a test. */
export abstract class FilterNode extends SubsetNode {
  protected abstract appendPassing(keys: RowSequence, passed: SequentialBuilder): void;

  protected passing(candidates: ReadonlyRowSet, batchSize = chunkSize()): RowSet {
    const builder = new SequentialBuilder();
    candidates.forEachSequence(batchSize, (keys) => this.appendPassing(keys, builder));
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
