import { type Chunk, chunkSize } from '@tickframe/chunk';
import { type Table, table as copyOf } from '@tickframe/table';
import { nodeOf } from '@tickframe/table/internal';

/** Gets a chunk for each column, in stored form and valid only during the call. `start` is the first row's position. */
export type BatchVisitor<T> = (chunks: Chunk[], size: number, start: number) => T;

/**
 * What `visit` makes of each batch of rows, as it is asked for. A live table is copied at the first request, since it may
 * tick between two of them.
 */
export function* mapBatches<Row extends object, T>(
  table: Table<Row>,
  visit: BatchVisitor<T>,
  batchSize = chunkSize(),
): Generator<T, void, undefined> {
  const copy = table.isLive ? copyOf(table) : null;
  const { rows, columns } = copy === null ? nodeOf(table) : nodeOf(copy);
  const readers = [...columns.values()].map((column) => column.reader());
  try {
    for (let start = 0; start < rows.size; start += batchSize) {
      let result!: T;
      rows.slice(start, start + batchSize).forEachSequence(batchSize, (keys) => {
        const chunks = readers.map((reader) => reader.getChunk(keys));
        result = visit(chunks, keys.size, start);
      });
      yield result;
    }
  } finally {
    for (const reader of readers) reader.close();
    copy?.close();
  }
}
