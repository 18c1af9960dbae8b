import { type Chunk, ChunkBuffer, type Lane, type WritableChunk } from '@tickframe/chunk';
import { setInt64 } from '@tickframe/chunk/internal';
import { type ColumnReader, ColumnSource } from '@tickframe/column-source';
import { KeyIndex } from '@tickframe/grouping';
import { type ColumnType, Decimal, isInteger, isNumeric, isTime, TickframeError } from '@tickframe/values';
import { describeValue, isOrdinaryNumber } from '@tickframe/values/internal';

/**
 * One of the two doubles that stand for a number or time of any type: the nearest double, or what that leaves out. Values
 * of different types then compare by value, exactly up to 30 digits, without a bigint for each row.
 */
class PartColumn extends ColumnSource {
  readonly type = 'float64';

  constructor(
    private readonly inner: ColumnSource,
    private readonly part: 0 | 1,
  ) {
    super();
  }

  reader(): ColumnReader {
    return convertingReader(this.inner, 'float64', (chunk, out) => {
      if (chunk.lane === 'int64') splitLongs(chunk, this.part, out.float64);
      else if (isOrdinaryNumber(this.inner.type) && this.part === 0) out.copyFrom(chunk);
      else if (isOrdinaryNumber(this.inner.type)) out.fill(0);
      else
        for (let i = 0; i < out.size; i++)
          out.float64[i] = chunk.isNull(i) ? 0 : this.split(chunk.get(i) as number | string);
      out.addNullsOf(chunk);
    });
  }

  /** A number here is a timestamp that meets a timestampNs. */
  private split(value: number | string): number {
    const exact = typeof value === 'number' ? new Decimal(BigInt(value) * 1_000_000n) : Decimal.from(value);
    const nearest = exact.toNumber();
    if (this.part === 0 || !Number.isFinite(nearest)) return this.part === 0 ? nearest : 0;
    return exact.minus(decimalOf(nearest)).toNumber();
  }
}

function splitLongs({ halves, size }: Chunk, part: 0 | 1, out: Float64Array): void {
  for (let i = 0; i < size; i++) {
    const high = halves[2 * i + 1] * 2 ** 32;
    const low = halves[2 * i] >>> 0;
    out[i] = part === 0 ? high + low : high - (high + low) + low;
  }
}

/** Narrower integers as int64. */
class LongColumn extends ColumnSource {
  readonly type = 'int64';

  constructor(private readonly inner: ColumnSource) {
    super();
  }

  reader(): ColumnReader {
    return convertingReader(this.inner, 'int64', (chunk, out) => {
      for (let i = 0, { halves, size } = out, values = chunk.float64; i < size; i++) setInt64(halves, i, values[i]);
      out.addNullsOf(chunk);
    });
  }
}

/** Numbers as the text that an equal decimal has. NaN and the infinities get text that no decimal has. */
class DigitsColumn extends ColumnSource {
  readonly type = 'decimal';

  constructor(private readonly inner: ColumnSource) {
    super();
  }

  reader(): ColumnReader {
    return convertingReader(this.inner, 'object', (chunk, out) => {
      for (let i = 0; i < out.size; i++) {
        const value = chunk.get(i) as number | bigint | null;
        out.set(i, value === null ? null : Number.isFinite(value) ? String(decimalOf(value as number)) : String(value));
      }
    });
  }
}

/** A fraction counts as its shortest digits, as in formulas, so the decimal 0.1 equals the float 0.1. */
function decimalOf(value: number): Decimal {
  return Decimal.from(Number.isInteger(value) ? BigInt(value) : value);
}

function convertingReader(
  column: ColumnSource,
  lane: Lane,
  convert: (chunk: Chunk, out: WritableChunk) => void,
): ColumnReader {
  const inner = column.reader();
  const buffer = new ChunkBuffer();
  return {
    getChunk(keys, previous) {
      const out = buffer.take(lane, keys.size);
      convert(inner.getChunk(keys, previous), out);
      return out;
    },
    close: () => [inner, buffer].forEach((part) => part.close()),
  };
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

/** An empty index in which two tables' keys meet, and the columns through which each side reads its own. */
export function sharedKeysOf(pairs: readonly ColumnPair[]): { index: KeyIndex; columns: Comparable } {
  const keys = pairs.map(asKeys);
  const index = new KeyIndex(
    keys.flatMap(([lefts], i) => lefts.map(({ type }) => ({ name: pairs[i].leftName, type }))),
  );
  return { index, columns: [keys.flatMap(([lefts]) => lefts), keys.flatMap(([, rights]) => rights)] };
}

/** For equality alone, which is exact for every pair of types. */
function asKeys(pair: ColumnPair): Comparable {
  const sides = [pair.left, pair.right];
  if (pair.left.type === pair.right.type) return [[pair.left], [pair.right]];
  if (sides.some(({ type }) => type === 'int64') && sides.every(({ type }) => isInteger(type))) {
    const [left, right] = sides.map((side) => (side.type === 'int64' ? side : new LongColumn(side)));
    return [[left], [right]];
  }
  if (!sides.some(({ type }) => type === 'decimal') || !sides.every(({ type }) => isNumeric(type)))
    return asNumbers(pair);
  const [left, right] = sides.map((side) => (side.type === 'decimal' ? side : new DigitsColumn(side)));
  return [[left], [right]];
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
  const partsOf = (column: ColumnSource) => ([0, 1] as const).map((part) => new PartColumn(column, part));
  return [partsOf(left), partsOf(right)];
}
