import { ChunkBuffer, type WritableChunk } from '@tickframe/chunk';
import { type ChunkForm, decimalWord, placesIn } from '@tickframe/chunk/internal';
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
    return this.readerAs('stored');
  }

  /** @internal */
  override readerAs(form: ChunkForm): ColumnReader {
    const { type, stored } = this;
    const text = type === 'decimal' && form !== 'stored' ? ((stored ?? '0') as string) : null;
    const word = text === null ? NaN : decimalWord(text);
    const buffer = new ChunkBuffer();
    let filled: WritableChunk | null = null;
    return {
      getChunk: ({ size }) => {
        if (filled?.size === size) return filled;
        if (Number.isNaN(word)) return (filled = buffer.take(laneOf(type), size).fill(stored));
        filled = buffer.take('float64', size).fill(stored === null ? null : word);
        filled.scale = placesIn(text!);
        return filled;
      },
      close: () => {
        filled = null;
        buffer.close();
      },
    };
  }

  /** @internal */
  override get canThrow(): boolean {
    return false;
  }
}

/** Null at every key. */
export function nullColumn(type: ColumnType): ColumnSource<null> {
  return new ConstantColumn(type, null);
}
