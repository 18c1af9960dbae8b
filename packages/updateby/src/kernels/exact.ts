import type { Chunk, ChunkBuffer, WritableChunk } from '@tickframe/chunk';
import {
  decimalText,
  decimalWord,
  MAX_SCALE,
  nearestWhole,
  placesIn,
  powerOfTen,
  UNITS_LIMIT,
} from '@tickframe/chunk/internal';
import { type ColumnType, Decimal, TickframeError } from '@tickframe/values';
import { fitsInt64 } from '@tickframe/values/internal';

/** Whether the type's arithmetic must lose nothing. */
export const isExact = (type: ColumnType): boolean => type === 'int64' || type === 'decimal';

/** An int64 or a decimal. While it has at most 15 digits it is a count of units in a double, and needs no bigint. */
export class Exact {
  private constructor(
    /** NaN when the number is `wide`. */
    readonly units: number,
    readonly scale: number,
    private readonly wide: Decimal | null,
  ) {}

  /** A row that is not null, of int64 values, decimal words or the text of decimals. */
  static at(chunk: Chunk, row: number): Exact {
    if (chunk.lane === 'int64') {
      const { halves } = chunk;
      const units = halves[2 * row + 1] * 4294967296 + (halves[2 * row] >>> 0);
      return Exact.narrow(units, 0) ?? Exact.of(new Decimal(chunk.int64[row]));
    }
    if (chunk.scale >= 0) {
      const exact = Exact.ofWord(chunk.float64[row], chunk.scale);
      if (exact !== null) return exact;
    }
    const text = chunk.get(row) as string;
    return Exact.ofWord(decimalWord(text), placesIn(text)) ?? Exact.of(Decimal.from(text));
  }

  static of(decimal: Decimal): Exact {
    return Exact.narrow(Number(decimal.units), decimal.scale) ?? new Exact(NaN, 0, decimal);
  }

  private static ofWord(word: number, scale: number): Exact | null {
    return scale <= MAX_SCALE ? Exact.narrow(nearestWhole(word * powerOfTen(scale)), scale) : null;
  }

  private static narrow(units: number, scale: number): Exact | null {
    return Math.abs(units) < UNITS_LIMIT && scale <= MAX_SCALE ? new Exact(units + 0, scale, null) : null;
  }

  /** NaN if it has none. */
  get word(): number {
    return this.units / powerOfTen(this.scale);
  }

  /** With a `sign` of −1 it subtracts. */
  plus(other: Exact, sign = 1): Exact {
    const scale = Math.max(this.scale, other.scale);
    const a = this.units * powerOfTen(scale - this.scale);
    const b = other.units * powerOfTen(scale - other.scale);
    const sum = Math.abs(a) + Math.abs(b) < 2 ** 53 ? Exact.narrow(a + sign * b, scale) : null;
    return sum ?? Exact.of(this.toDecimal()[sign > 0 ? 'plus' : 'minus'](other.toDecimal()));
  }

  times(other: Exact): Exact {
    const product = Exact.narrow(this.units * other.units, this.scale + other.scale);
    return product ?? Exact.of(this.toDecimal().times(other.toDecimal()));
  }

  compare(other: Exact): number {
    const gap = this.word - other.word;
    return gap === gap ? gap : this.toDecimal().compare(other.toDecimal());
  }

  toDecimal(): Decimal {
    return this.wide ?? new Decimal(BigInt(this.units), this.scale);
  }

  toString(): string {
    return this.wide?.toString() ?? decimalText(this.word);
  }

  /** What an operator gives for an `int64` or `decimal` column. `what` names it, should it not fit. */
  toResult(type: ColumnType, what: string): bigint | Exact {
    if (type === 'decimal') return this;
    if (this.wide === null) return BigInt(this.units);
    if (fitsInt64(this.wide.units)) return this.wide.units;
    throw new TickframeError('OVERFLOW', `${what}, ${this}, does not fit int64`);
  }
}

/** Decimal results, given as text or as `Exact`, in a form that can be stored: words if they all have one. */
export function storableDecimals(results: WritableChunk, buffer: ChunkBuffer): Chunk {
  const { size, objects } = results;
  const words = buffer.take('float64', size);
  words.scale = 0;
  let i = 0;
  for (; i < size; i++) {
    const value = objects[i];
    if (results.isNull(i)) {
      words.float64[i] = 0;
      words.setNull(i);
    } else if (value instanceof Exact && !Number.isNaN(value.units)) {
      words.float64[i] = value.word;
      words.scale = Math.max(words.scale, value.scale);
    } else {
      break;
    }
  }
  if (i === size) return words;
  for (i = 0; i < size; i++) if (objects[i] instanceof Exact) objects[i] = String(objects[i]);
  return results;
}
