import { ChunkBuffer, type WritableChunk } from '@tickframe/chunk';
import type { RowSequence } from '@tickframe/rowset';
import { type ColumnReader, ColumnSource, laneOf } from '../column-source.js';

/** A column whose values follow from the keys, so that a reader needs nothing but room for them. */
export abstract class ComputedColumn<T> extends ColumnSource<T> {
  /** Sets each row of `out`, which starts with no nulls. */
  protected abstract compute(keys: RowSequence, previous: boolean, out: WritableChunk): void;

  reader(): ColumnReader {
    const buffer = new ChunkBuffer();
    return {
      getChunk: (keys, previous = false) => {
        const out = buffer.take(laneOf(this.type), keys.size);
        this.compute(keys, previous, out);
        return out;
      },
      close: () => buffer.close(),
    };
  }
}
