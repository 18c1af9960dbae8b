import type { Chunk } from '@tickframe/chunk';
import { CodeCache, decimalWord } from '@tickframe/chunk/internal';
import { markRange, nextBelow } from '@tickframe/expression/internal';
import { type ColumnType, type Comparator, comparatorOf } from '@tickframe/values';

/** A place in a column's ascending order: just before one of its values, or with `isAfter`, just after it. */
export class CutOff {
  private readonly compare: Comparator<unknown>;
  private readonly verdicts = new CodeCache();
  /** The value on the float64 lane. It is NaN for a decimal that has no word. */
  private readonly number: number;

  constructor(
    type: ColumnType,
    /** In its stored form, or null. */
    private readonly value: unknown,
    private readonly isAfter: boolean,
  ) {
    this.compare = comparatorOf(type);
    this.number = type === 'decimal' && value !== null ? decimalWord(value as string) : Number(value);
  }

  /** Sets a bit for each row that stands before the cut-off, and clears the others. */
  markBefore(chunk: Chunk, words: Int32Array): void {
    const { value, number, isAfter } = this;
    const { size, lane, nulls } = chunk;
    const isNumber = chunk.scale >= 0 ? number === number : lane !== 'object' && chunk.dictionary === null;
    if (value === null) words.fill(0, 0, (size + 31) >> 5);
    else if (lane === 'int64') markRange(chunk, -(2n ** 63n), (value as bigint) - BigInt(!isAfter), words);
    else if (!isNumber || (number !== number && isAfter)) this.markEach(chunk, words);
    else markRange(chunk, -Infinity, number !== number ? Infinity : isAfter ? number : nextBelow(number), words);
    if (nulls === null || (value === null && !isAfter)) return;
    for (let start = 0; start < size; start += 32) {
      let bits = 0;
      for (let i = start, end = Math.min(size, start + 32); i < end; i++) bits |= nulls[i] << i;
      words[start >> 5] |= bits;
    }
  }

  private markEach(chunk: Chunk, words: Int32Array): void {
    const { size, dictionary, int32: codes } = chunk;
    const known = dictionary && this.verdicts.entriesFor(dictionary);
    for (let start = 0; start < size; start += 32) {
      let bits = 0;
      for (let i = start, end = Math.min(size, start + 32); i < end; i++) {
        let verdict = known === null ? this.verdictOn(chunk.get(i)) : known[codes[i]];
        if (verdict < 0) verdict = this.verdicts.remember(codes[i], this.verdictOn(chunk.get(i)));
        bits |= verdict << i;
      }
      words[start >> 5] = bits;
    }
  }

  private verdictOn(other: unknown): number {
    const { value, isAfter, compare } = this;
    if (other === null) return 0;
    return +(isAfter ? compare(other, value) <= 0 : compare(other, value) < 0);
  }
}
