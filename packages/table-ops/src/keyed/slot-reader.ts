import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { type ColumnSource, ReaderSet } from '@tickframe/column-source';
import { KeyIndex } from '@tickframe/grouping';
import type { ReadonlyRowSet, RowSequence } from '@tickframe/rowset';
import type { TableNode } from '@tickframe/table/internal';

/** Finds the slots of a table's rows in an index, which other tables may share. */
export class SlotReader {
  private readonly readers: ReaderSet;
  private readonly buffer = new ChunkBuffer();

  constructor(
    source: TableNode,
    readonly names: readonly string[],
    /** What stands for each name in the index, where that is not the column itself. */
    standIns: readonly (readonly ColumnSource[])[] = names.map((name) => [source.column(name)]),
    readonly index = new KeyIndex(names.flatMap((name, i) => standIns[i].map(({ type }) => ({ name, type })))),
  ) {
    this.readers = new ReaderSet(standIns.flat());
  }

  /** Gives new keys a slot. The result is valid until the next call. */
  assign(keys: RowSequence, previous = false): Int32Array {
    const slots = this.buffer.ints(keys.size);
    this.index.assign(this.readers.getChunks(keys, previous), keys.size, slots);
    return slots;
  }

  /** Like `assign`, with −1 for a new key. */
  find(keys: RowSequence): Int32Array {
    const slots = this.buffer.ints(keys.size);
    this.index.find(this.readers.getChunks(keys), keys.size, slots);
    return slots;
  }

  forEach(rows: ReadonlyRowSet, previous: boolean, visit: (slot: number, key: number) => void): void {
    rows.forEachSequence(chunkSize(), (keys) => {
      const slots = this.assign(keys, previous);
      for (let i = 0; i < keys.size; i++) visit(slots[i], keys.at(i));
    });
  }

  close(): void {
    this.readers.close();
    this.buffer.close();
  }
}
