import type { ChunkForm } from '@tickframe/chunk/internal';
import type { ColumnType } from '@tickframe/values';
import { type ColumnReader, ColumnSource } from '../column-source.js';

/** Another column as it was at the start of the cycle, by the keys that its rows had then. */
export class PreviousColumn<T = unknown> extends ColumnSource<T> {
  readonly type: ColumnType;
  override readonly elementType?: ColumnType;

  constructor(private readonly inner: ColumnSource<T>) {
    super();
    this.type = inner.type;
    this.elementType = inner.elementType;
  }

  override getStored(key: number): unknown {
    return this.inner.getStored(key, true);
  }

  reader(): ColumnReader {
    return this.readerAs('stored');
  }

  /** @internal */
  override readerAs(form: ChunkForm): ColumnReader {
    const inner = this.inner.readerAs(form);
    return { getChunk: (keys) => inner.getChunk(keys, true), close: () => inner.close() };
  }
}
