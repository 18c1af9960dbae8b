import { type Chunk, ChunkBuffer, type WritableChunk } from '@tickframe/chunk';
import { decodeValue, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { type ColumnReader, ColumnSource } from '../column-source.js';
import { ReaderSet } from '../reader-set.js';
import { listChunk } from './list-chunk.js';

/** Several columns as one, whose value is the list of theirs. A tuple is a copy, so it outlives the cycle. */
export class TupleColumn<T extends readonly unknown[] = readonly unknown[]> extends ColumnSource<T> {
  readonly type = 'list';
  private readonly columns: readonly ColumnSource[];

  constructor(columns: { readonly [I in keyof T]: ColumnSource<T[I]> }) {
    super();
    this.columns = [...columns];
  }

  reader(): ColumnReader {
    const readers = new ReaderSet(this.columns);
    const buffer = new ChunkBuffer();
    return {
      getChunk: (keys, previous) => {
        const chunks = readers.getChunks(keys, previous);
        const out = buffer.take('object', keys.size);
        for (let i = 0; i < keys.size; i++) {
          out.objects[i] = chunks.map((chunk, at) => decodeValue(this.columns[at].type, chunk.get(i)));
        }
        return out;
      },
      close: () => {
        readers.close();
        buffer.close();
      },
    };
  }

  /** Element `index` of each tuple in its stored form, ready to be written to a column. */
  exportElement(tuples: Chunk, index: number): WritableChunk {
    const column = this.columns[index];
    if (column === undefined) {
      const message = `A tuple of ${this.columns.length} has no element ${describeValue(index)}`;
      throw new TickframeError('INVALID_ARGUMENT', message);
    }
    return listChunk(
      column.type,
      tuples.toArray().map((tuple) => (tuple as T | null)?.[index]),
    );
  }
}
