import { ChunkBuffer } from '@tickframe/chunk';
import { type ColumnReader, type ColumnSource, StoredColumn } from '@tickframe/column-source';
import type { RowSequence } from '@tickframe/rowset';
import { markRange } from './range-kernel.js';

/**
 * Finds the rows in which a bool column is true, as bits. A filter need not tell false from null, so its `&&` and `||`
 * are one operation for 32 rows, and the bits go straight into a row set.
 */
export interface Sieve {
  /** Bit `i & 31` of word `i >> 5` is row `i`. The caller may write to the words, which last until the next call. */
  sift(keys: RowSequence): Int32Array;
  close(): void;
}

const sieveMakers = /* @__PURE__ */ new WeakMap<ColumnSource, () => Sieve>();

/** Registers a quicker way to sift `column` than reading it. */
export function withSieve(column: ColumnSource, make: () => Sieve): ColumnSource {
  sieveMakers.set(column, make);
  return column;
}

export function sieveOf(column: ColumnSource): Sieve {
  return sieveMakers.get(column)?.() ?? new RangeSieve(column, 1, 1);
}

/** For a column on the float64 lane. A strict bound is the double next to it, so one kernel serves every operator. */
export function boundSieve(column: ColumnSource, operator: '==' | '<' | '<=' | '>' | '>=', bound: number): Sieve {
  const low = operator[0] === '<' ? -Infinity : operator === '>' ? nextAbove(bound) : bound;
  const high = operator[0] === '>' ? Infinity : operator === '<' ? -nextAbove(-bound) : bound;
  return new RangeSieve(column, low, high);
}

/** NaN when there is none. */
function nextAbove(value: number): number {
  if (value === 0) return Number.MIN_VALUE;
  if (!(value < Infinity)) return NaN;
  const double = Float64Array.of(value);
  new BigInt64Array(double.buffer)[0] += value > 0 ? 1n : -1n;
  return double[0];
}

export class LogicSieve implements Sieve {
  constructor(
    private readonly left: Sieve,
    private readonly right: Sieve,
    private readonly isAnd: boolean,
  ) {}

  sift(keys: RowSequence): Int32Array {
    const count = wordsFor(keys.size);
    const words = this.left.sift(keys);
    let any = 0;
    for (let i = 0; i < count; i++) any |= words[i];
    if (any === 0 && this.isAnd) return words;
    const others = this.right.sift(keys);
    if (this.isAnd) for (let i = 0; i < count; i++) words[i] &= others[i];
    else for (let i = 0; i < count; i++) words[i] |= others[i];
    return words;
  }

  close(): void {
    this.left.close();
    this.right.close();
  }
}

class RangeSieve implements Sieve {
  private readonly reader: ColumnReader;
  private readonly buffer = new ChunkBuffer();

  constructor(
    column: ColumnSource,
    private readonly low: number,
    private readonly high: number,
  ) {
    this.reader = column instanceof StoredColumn ? column.narrowReader() : column.reader();
  }

  sift(keys: RowSequence): Int32Array {
    const words = this.buffer.ints(wordsFor(keys.size));
    markRange(this.reader.getChunk(keys), this.low, this.high, words);
    return words;
  }

  close(): void {
    this.reader.close();
    this.buffer.close();
  }
}

const wordsFor = (size: number): number => (size + 31) >> 5;
