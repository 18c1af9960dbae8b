import { type Chunk, ChunkBuffer, type WritableChunk } from '@tickframe/chunk';
import { type ColumnType, encodeValue, TickframeError, type ValueTypes } from '@tickframe/values';
import { type ColumnReader, ColumnSource, laneOf } from '../column-source.js';

/** Sets row i of `to` from a row of `from` that is not null. */
type Conversion = (from: Chunk, to: WritableChunk, i: number) => void;

/** Null where the stored values already suit the new type. */
const CONVERSIONS: { [From in ColumnType]?: { [To in ColumnType]?: Conversion | null } } = {
  bool: { int8: (from, to, i) => void (to.float64[i] = from.int32[i]) },
  int8: { bool: (from, to, i) => void (to.int32[i] = from.float64[i] === 0 ? 0 : 1) },
  timestamp: { float64: null, int64: (from, to, i) => void (to.int64[i] = BigInt(from.float64[i])) },
  timestampNs: { int64: null },
  int64: {
    timestampNs: null,
    timestamp: (from, to, i) => void (to.float64[i] = encodeValue('timestamp', Number(from.int64[i])) as number),
  },
};

class ReinterpretedColumn<T> extends ColumnSource<T> {
  constructor(
    readonly type: ColumnType,
    private readonly inner: ColumnSource,
    private readonly convert: Conversion | null,
  ) {
    super();
  }

  reader(): ColumnReader {
    const { convert } = this;
    const inner = this.inner.reader();
    if (convert === null) return inner;
    const buffer = new ChunkBuffer();
    return {
      getChunk: (keys, previous) => {
        const from = inner.getChunk(keys, previous);
        const out = buffer.take(laneOf(this.type), keys.size);
        for (let i = 0; i < keys.size; i++) {
          if (from.isNull(i)) out.setNull(i);
          else convert(from, out, i);
        }
        return out;
      },
      close: () => {
        inner.close();
        buffer.close();
      },
    };
  }
}

/**
 * A view of a column as another type: a time as its int64 count from the epoch, a bool as an int8, and either of them back
 * again. A timestamp can also be seen as float64 milliseconds.
 */
export function reinterpret<Type extends ColumnType>(
  column: ColumnSource,
  type: Type,
): ColumnSource<ValueTypes[Type] | null> {
  const convert = type === column.type ? null : CONVERSIONS[column.type]?.[type];
  if (convert === undefined) throw new TickframeError('TYPE_MISMATCH', `Cannot reinterpret ${column.type} as ${type}`);
  return new ReinterpretedColumn(type, column, convert);
}
