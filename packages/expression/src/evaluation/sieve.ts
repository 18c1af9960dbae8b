import { ChunkBuffer } from '@tickframe/chunk';
import type { ColumnReader, ColumnSource } from '@tickframe/column-source';
import type { RowSequence } from '@tickframe/rowset';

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
  return sieveMakers.get(column)?.() ?? new ReadingSieve(column, null, 0, 0);
}

/** For a column on the float64 lane. Negating both sides turns `>` into `<`, so two loops serve four operators. */
export function boundSieve(column: ColumnSource, operator: '<' | '<=' | '>' | '>=', bound: number): Sieve {
  const sign = operator[0] === '<' ? 1 : -1;
  return new ReadingSieve(column, operator.length === 1 ? packBelow : packUpTo, sign, sign * bound);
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

class ReadingSieve implements Sieve {
  private readonly reader: ColumnReader;
  private readonly buffer = new ChunkBuffer();

  constructor(
    column: ColumnSource,
    /** Null for a bool column. */
    private readonly compare: typeof packBelow | null,
    private readonly sign: number,
    private readonly bound: number,
  ) {
    this.reader = column.reader();
  }

  sift(keys: RowSequence): Int32Array {
    const chunk = this.reader.getChunk(keys);
    const { size, nulls } = chunk;
    const count = wordsFor(size);
    const words = this.buffer.ints(count);
    for (let word = 0; word < count; word++) {
      const start = word << 5;
      const end = Math.min(size, start + 32);
      const bits = this.compare?.(chunk.float64, start, end, this.sign, this.bound) ?? pack(chunk.int32, start, end);
      words[word] = nulls === null ? bits : bits & ~pack(nulls, start, end);
    }
    return words;
  }

  close(): void {
    this.reader.close();
    this.buffer.close();
  }
}

const wordsFor = (size: number): number => (size + 31) >> 5;

// Each of these packs up to 32 rows. They go four at a time, as a loop's own checks cost more than a comparison.

function packBelow(values: Float64Array, start: number, end: number, sign: number, bound: number): number {
  let bits = 0;
  let i = start;
  for (; i + 4 <= end; i += 4) {
    const low = +(sign * values[i] < bound) | (+(sign * values[i + 1] < bound) << 1);
    bits |= (low | (+(sign * values[i + 2] < bound) << 2) | (+(sign * values[i + 3] < bound) << 3)) << i;
  }
  for (; i < end; i++) bits |= +(sign * values[i] < bound) << i;
  return bits;
}

function packUpTo(values: Float64Array, start: number, end: number, sign: number, bound: number): number {
  let bits = 0;
  let i = start;
  for (; i + 4 <= end; i += 4) {
    const low = +(sign * values[i] <= bound) | (+(sign * values[i + 1] <= bound) << 1);
    bits |= (low | (+(sign * values[i + 2] <= bound) << 2) | (+(sign * values[i + 3] <= bound) << 3)) << i;
  }
  for (; i < end; i++) bits |= +(sign * values[i] <= bound) << i;
  return bits;
}

/** Under a null, a flag may be more than 1. */
function pack(flags: Int32Array | Uint8Array, start: number, end: number): number {
  let bits = 0;
  let i = start;
  for (; i + 4 <= end; i += 4) {
    bits |= ((flags[i] & 1) | ((flags[i + 1] & 1) << 1) | ((flags[i + 2] & 1) << 2) | ((flags[i + 3] & 1) << 3)) << i;
  }
  for (; i < end; i++) bits |= (flags[i] & 1) << i;
  return bits;
}
