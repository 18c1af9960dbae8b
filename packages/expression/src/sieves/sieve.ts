import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import type { ColumnReader, ColumnSource } from '@tickframe/column-source';
import type { RowSequence } from '@tickframe/rowset';
import { type Bound, markRange, nextBelow } from './range-kernel.js';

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

/** How many rows to sift at a time. A comparison costs so little that with fewer, the calls would cost as much. */
export const siftSize = (): number => 4 * chunkSize();

export function sieveOf(column: ColumnSource): Sieve {
  return sieveMakers.get(column)?.() ?? new RangeSieve(column, 1, 1);
}

/**
 * For a column of numbers. A strict bound is the value next to it, so one kernel serves every operator. `verdicts` is the
 * whole comparison, for decimals that come as text.
 */
export function boundSieve(
  column: ColumnSource,
  operator: '==' | '<' | '<=' | '>' | '>=',
  bound: Bound,
  verdicts?: ColumnSource,
): Sieve {
  // The double next to a large one would pass over the int64s between the two.
  if (column.type === 'int64' && Number.isInteger(bound)) bound = BigInt(bound);
  const [below, above] = typeof bound === 'bigint' ? [bound - 1n, bound + 1n] : [nextBelow(bound), -nextBelow(-bound)];
  const low = operator[0] === '<' ? -Infinity : operator === '>' ? above : bound;
  const high = operator[0] === '>' ? Infinity : operator === '<' ? below : bound;
  return new RangeSieve(column, low, high, column.type === 'decimal' ? new RangeSieve(verdicts!, 1, 1) : null);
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
    if (this.isAnd && isEmpty(words, count)) return words;
    (this.isAnd ? keepBoth : keepEither)(words, this.right.sift(keys), count);
    return words;
  }

  close(): void {
    this.left.close();
    this.right.close();
  }
}

function isEmpty(words: Int32Array, count: number): boolean {
  for (let i = 0; i < count; i++) if (words[i] !== 0) return false;
  return true;
}

function keepBoth(words: Int32Array, others: Int32Array, count: number): void {
  for (let i = 0; i < count; i++) words[i] &= others[i];
}

function keepEither(words: Int32Array, others: Int32Array, count: number): void {
  for (let i = 0; i < count; i++) words[i] |= others[i];
}

class RangeSieve implements Sieve {
  private readonly reader: ColumnReader;
  private readonly buffer = new ChunkBuffer();

  constructor(
    column: ColumnSource,
    private readonly low: Bound,
    private readonly high: Bound,
    private readonly forText: Sieve | null = null,
  ) {
    this.reader = column.readerAs('keys');
  }

  sift(keys: RowSequence): Int32Array {
    const chunk = this.reader.getChunk(keys);
    if (chunk.lane === 'object') return this.forText!.sift(keys);
    const words = this.buffer.ints(wordsFor(keys.size));
    markRange(chunk, this.low, this.high, words);
    return words;
  }

  close(): void {
    this.reader.close();
    this.buffer.close();
    this.forText?.close();
  }
}

const wordsFor = (size: number): number => (size + 31) >> 5;
