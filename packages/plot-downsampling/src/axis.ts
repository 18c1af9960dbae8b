import { type Chunk, ChunkBuffer } from '@tickframe/chunk';
import type { ColumnReader, ColumnSource } from '@tickframe/column-source';
import type { RowSequence } from '@tickframe/rowset';
import { type ColumnType, encodeValue, isNumeric, isTime, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';

/** Reads a number or time column as doubles, with NaN for null. */
export class Axis {
  readonly type: ColumnType;
  private readonly reader: ColumnReader;
  private readonly buffer = new ChunkBuffer();
  /** 64-bit values count from the first one seen, so that nanoseconds stay apart as doubles. */
  private origin: bigint | null = null;

  constructor(
    readonly name: string,
    readonly column: ColumnSource,
  ) {
    this.type = column.type;
    if (!isNumeric(this.type) && !isTime(this.type)) {
      throw new TickframeError(
        'TYPE_MISMATCH',
        `Cannot plot column ${describeValue(name)}, whose type is ${this.type}`,
      );
    }
    this.reader = column.reader();
  }

  read(keys: RowSequence, previous = false): Float64Array {
    const chunk = this.reader.getChunk(keys, previous);
    if (chunk.lane === 'float64' && chunk.nulls === null) return chunk.float64;
    const out = this.buffer.take('float64', keys.size).float64;
    if (chunk.lane === 'int64') this.convertLongs(chunk, out);
    else for (let i = 0; i < keys.size; i++) out[i] = chunk.isNull(i) ? NaN : Number(chunk.get(i));
    return out;
  }

  /** Where a user's value lies on the axis. A number may fall between the values of the column's type. */
  place(value: unknown): number {
    if (typeof value === 'number' && this.type !== 'int64' && this.type !== 'timestampNs') return value;
    const stored =
      typeof value === 'number' && Number.isFinite(value)
        ? BigInt(Math.round(value))
        : encodeValue(this.type, value, 'range');
    return typeof stored === 'bigint' ? Number(stored - (this.origin ??= stored)) : Number(stored ?? NaN);
  }

  close(): void {
    this.reader.close();
    this.buffer.close();
  }

  private convertLongs(chunk: Chunk, out: Float64Array): void {
    for (let i = 0; i < chunk.size && this.origin === null; i++) this.origin = chunk.get(i) as bigint | null;
    const origin = this.origin ?? 0n;
    const high = Number(origin >> 32n);
    const low = Number(BigInt.asUintN(32, origin));
    for (let i = 0, { halves } = chunk; i < chunk.size; i++) {
      out[i] = chunk.isNull(i) ? NaN : (halves[2 * i + 1] - high) * 2 ** 32 + ((halves[2 * i] >>> 0) - low);
    }
  }
}
