import { type Chunk, ChunkBuffer, gather } from '@tickframe/chunk';
import type { StoredColumn } from '@tickframe/column-source';
import { RandomBuilder, type ReadonlyRowSet, RowSequence, type RowSet } from '@tickframe/rowset';
import { NO_ROWS } from '@tickframe/table/internal';

/** Some of a batch's rows, and where in the batch they are. */
class Part {
  readonly keys = new RowSequence();
  readonly indexes = new ChunkBuffer();
}

/** Stores results, and notes which older rows and which columns they really changed. */
export class ResultWriter {
  private added: ReadonlyRowSet = NO_ROWS;
  /** Every row from this key on is new. */
  private newFrom = 0;
  private readonly changedRows = new RandomBuilder();
  private changedColumns = new Set<string>();
  private readonly older = new Part();
  private readonly newer = new Part();
  private readonly values = new ChunkBuffer();
  private readonly flags = new ChunkBuffer();

  /** Starts a cycle. Until the first, every row is new. */
  begin(added: ReadonlyRowSet, areLast: boolean): void {
    this.added = added;
    this.newFrom = areLast ? (added.first ?? Infinity) : Infinity;
  }

  write(name: string, column: StoredColumn, keys: RowSequence, results: Chunk): void {
    if (this.areNew(keys)) return column.write(keys, results);
    const { older, newer } = this;
    const olderIndexes = older.indexes.ints(keys.size);
    const newerIndexes = newer.indexes.ints(keys.size);
    const olderKeys = older.keys.prepare(keys.size);
    const newerKeys = newer.keys.prepare(keys.size);
    let olderCount = 0;
    let newerCount = 0;
    for (let i = 0, all = keys.keys; i < keys.size; i++) {
      if (this.added.has(all[i])) {
        newerKeys[newerCount] = all[i];
        newerIndexes[newerCount++] = i;
      } else {
        olderKeys[olderCount] = all[i];
        olderIndexes[olderCount++] = i;
      }
    }
    const pick = (indexes: Int32Array, count: number) =>
      gather(results, indexes, this.values.take(results.lane, count));
    column.write(newer.keys.setKeys(newerKeys, newerCount), pick(newerIndexes, newerCount));
    const changed = this.flags.ints(olderCount).fill(0, 0, olderCount);
    if (!column.overwrite(older.keys.setKeys(olderKeys, olderCount), pick(olderIndexes, olderCount), changed)) return;
    this.changedColumns.add(name);
    for (let i = 0; i < olderCount; i++) if (changed[i] !== 0) this.changedRows.add(olderKeys[i]);
  }

  /** Ends a cycle. */
  takeChanges(): { rows: RowSet; columns: Set<string> } {
    const columns = this.changedColumns;
    this.changedColumns = new Set();
    this.added = NO_ROWS;
    return { rows: this.changedRows.build(), columns };
  }

  close(): void {
    for (const buffer of [this.older.indexes, this.newer.indexes, this.values, this.flags]) buffer.close();
  }

  private areNew(sequence: RowSequence): boolean {
    const { newFrom } = this;
    if (newFrom === 0 || sequence.rangeFirst >= newFrom) return true;
    for (let i = 0, { keys, size } = sequence; i < size; i++) if (keys[i] < newFrom) return false;
    return true;
  }
}
