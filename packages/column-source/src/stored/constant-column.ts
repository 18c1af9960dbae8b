import { ChunkBuffer, type WritableChunk } from '@tickframe/chunk';
import { type ColumnType, encodeValue } from '@tickframe/values';
import { type ColumnReader, ColumnSource, laneOf } from '../column-source.js';

/** One value, or null, at every key. */
export class ConstantColumn<T = unknown> extends ColumnSource<T> {
  /** The value in its stored form. */
  readonly stored: unknown;

  constructor(
    readonly type: ColumnType,
    value: unknown,
  ) {
    super();
    this.stored = encodeValue(type, value);
  }

  override getStored(): unknown {
    return this.stored;
  }

  reader(): ColumnReader {
    const buffer = new ChunkBuffer();
    let filled: WritableChunk | null = null;
    return {
      getChunk: ({ size }) =>
        filled?.size === size ? filled : (filled = buffer.take(laneOf(this.type), size).fill(this.stored)),
      close: () => {
        filled = null;
        buffer.close();
      },
    };
  }
}

/** Null at every key. */
export function nullColumn(type: ColumnType): ColumnSource<null> {
  return new ConstantColumn(type, null);
}
