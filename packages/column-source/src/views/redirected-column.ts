import { type Chunk, ChunkBuffer, scatter } from '@tickframe/chunk';
import type { ChunkForm } from '@tickframe/chunk/internal';
import { RowSequence } from '@tickframe/rowset';
import type { ColumnType } from '@tickframe/values';
import { type ColumnReader, ColumnSource, laneOf } from '../column-source.js';

/**
 * Another column, seen through a column of its row keys. This is how a sort or a join moves rows without copying them.
 * Where the key is null so is the value, and the inner column is not asked.
 */
export class RedirectedColumn<T = unknown> extends ColumnSource<T> {
  readonly type: ColumnType;
  override readonly elementType?: ColumnType;
  /** Remembered, since views are stacked. */
  private throws?: boolean;

  constructor(
    private readonly inner: ColumnSource<T>,
    private readonly innerKeys: ColumnSource,
  ) {
    super();
    this.type = inner.type;
    this.elementType = inner.elementType;
  }

  override getStored(key: number, previous = false): unknown {
    const innerKey = this.innerKeys.getStored(key, previous) as number | null;
    return innerKey === null ? null : this.inner.getStored(innerKey, previous);
  }

  reader(): ColumnReader {
    return this.readerAs('stored');
  }

  /** @internal */
  override readerAs(form: ChunkForm): ColumnReader {
    return new RedirectedReader(this.type, this.inner.readerAs(form), this.innerKeys.reader());
  }

  /** @internal */
  override get canThrow(): boolean {
    return (this.throws ??= this.inner.canThrow || this.innerKeys.canThrow);
  }
}

class RedirectedReader implements ColumnReader {
  private readonly sequence = new RowSequence();
  private readonly positions = new ChunkBuffer();
  private readonly out = new ChunkBuffer();

  constructor(
    private readonly type: ColumnType,
    private readonly inner: ColumnReader,
    private readonly innerKeys: ColumnReader,
  ) {}

  getChunk(keys: RowSequence, previous = false): Chunk {
    const { size } = keys;
    const { float64: innerKeys, nulls } = this.innerKeys.getChunk(keys, previous);
    if (nulls === null) return this.inner.getChunk(this.sequence.setKeys(innerKeys, size), previous);
    const present = this.sequence.prepare(size);
    const positions = this.positions.ints(size);
    let count = 0;
    for (let i = 0; i < size; i++) {
      present[count] = innerKeys[i];
      positions[count] = i;
      count += 1 - nulls[i];
    }
    if (count === 0) return this.out.take(laneOf(this.type), size).fill(null);
    const found = this.inner.getChunk(this.sequence.setKeys(present, count), previous);
    return scatter(found, positions, this.out.take(found.lane, size).fill(null).encodeLike(found));
  }

  close(): void {
    for (const part of [this.inner, this.innerKeys, this.positions, this.out]) part.close();
  }
}
