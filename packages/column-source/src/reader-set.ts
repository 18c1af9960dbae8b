import type { Chunk } from '@tickframe/chunk';
import type { ChunkForm } from '@tickframe/chunk/internal';
import type { RowSequence } from '@tickframe/rowset';
import type { ColumnReader, ColumnSource } from './column-source.js';

/** Reads several columns at the same keys. */
export class ReaderSet {
  private readonly readers: ColumnReader[];
  private readonly chunks: Chunk[] = [];

  constructor(columns: readonly ColumnSource[]) {
    this.readers = columns.map((column) => column.reader());
  }

  /** @internal */
  static as(form: ChunkForm, columns: readonly ColumnSource[]): ReaderSet {
    const set = new ReaderSet([]);
    for (const column of columns) set.readers.push(column.readerAs(form));
    return set;
  }

  /** A chunk for each column, valid until the next read. */
  getChunks(keys: RowSequence, previous = false): readonly Chunk[] {
    const { readers, chunks } = this;
    for (let i = 0; i < readers.length; i++) chunks[i] = readers[i].getChunk(keys, previous);
    return chunks;
  }

  close(): void {
    for (const reader of this.readers) reader.close();
  }
}
