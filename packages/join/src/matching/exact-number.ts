import { type Chunk, ChunkBuffer } from '@tickframe/chunk';
import { type ColumnReader, ColumnSource } from '@tickframe/column-source';
import {
  type ColumnType,
  Decimal,
  describeValue,
  isNumeric,
  isOrdinaryNumber,
  isTime,
  TickframeError,
} from '@tickframe/values';

/**
 * One of the two doubles that stand for a number or time of any type: the nearest double, or what that leaves out. Values
 * of different types then compare by value, exactly up to 30 digits, without a bigint for each row.
 */
class PartColumn extends ColumnSource {
  readonly type = 'float64';

  constructor(
    private readonly inner: ColumnSource,
    private readonly part: 0 | 1,
    /** Nanoseconds, for a timestamp that meets a timestampNs. */
    private readonly inNanos: boolean,
  ) {
    super();
  }

  reader(): ColumnReader {
    const inner = this.inner.reader();
    const buffer = new ChunkBuffer();
    return {
      getChunk: (keys, previous) => {
        const chunk = inner.getChunk(keys, previous);
        const out = buffer.take('float64', keys.size);
        if (chunk.lane === 'int64') splitLongs(chunk, this.part, out.float64);
        else
          for (let i = 0; i < keys.size; i++)
            out.float64[i] = chunk.isNull(i) ? 0 : this.split(chunk.get(i) as number | string);
        out.addNullsOf(chunk);
        return out;
      },
      close: () => [inner, buffer].forEach((part) => part.close()),
    };
  }

  private split(value: number | string): number {
    if (typeof value === 'number' && !this.inNanos) return this.part === 0 ? value : 0;
    const exact = typeof value === 'number' ? new Decimal(BigInt(value) * 1_000_000n) : Decimal.from(value);
    const nearest = exact.toNumber();
    if (this.part === 0 || !Number.isFinite(nearest)) return this.part === 0 ? nearest : 0;
    // A fraction counts as its shortest digits, as in formulas, so the decimal 0.1 equals the float 0.1.
    return exact.minus(Decimal.from(Number.isInteger(nearest) ? BigInt(nearest) : nearest)).toNumber();
  }
}

function splitLongs({ halves, size }: Chunk, part: 0 | 1, out: Float64Array): void {
  for (let i = 0; i < size; i++) {
    const high = halves[2 * i + 1] * 2 ** 32;
    const low = halves[2 * i] >>> 0;
    out[i] = part === 0 ? high + low : high - (high + low) + low;
  }
}

/** A left and a right column that are matched with each other. */
export interface ColumnPair {
  readonly leftName: string;
  readonly rightName: string;
  readonly left: ColumnSource;
  readonly right: ColumnSource;
}

/** Columns for each side whose values are equal, and in order, just when those of the pair are. */
export type Comparable = readonly [left: readonly ColumnSource[], right: readonly ColumnSource[]];

export function asKeys(pair: ColumnPair): Comparable {
  const { left, right } = pair;
  return left.type === right.type ? [[left], [right]] : asNumbers(pair);
}

/** One float64 column a side, or two when one double cannot hold the values. */
export function asNumbers({ leftName, rightName, left, right }: ColumnPair): Comparable {
  const both = (test: (type: ColumnType) => boolean): boolean => test(left.type) && test(right.type);
  if (!both(isNumeric) && !both(isTime)) {
    const [a, b] = [
      `${describeValue(leftName)}, which is ${left.type}`,
      `${describeValue(rightName)}, which is ${right.type}`,
    ];
    const hint = left.type === right.type ? 'It must be a number or a time.' : 'Cast one of them with update.';
    throw new TickframeError('TYPE_MISMATCH', `Cannot match ${a}, with ${b}. ${hint}`);
  }
  if (both(isOrdinaryNumber) || both((type) => type === 'timestamp')) return [[left], [right]];
  const partsOf = (column: ColumnSource) =>
    ([0, 1] as const).map((part) => new PartColumn(column, part, column.type === 'timestamp'));
  return [partsOf(left), partsOf(right)];
}
