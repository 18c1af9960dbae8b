import type { Chunk, Dictionary } from '@tickframe/chunk';
import { decimalWord } from '@tickframe/chunk/internal';
import { markRange, nextBelow } from '@tickframe/expression/internal';
import { type ColumnType, type Comparator, comparatorOf } from '@tickframe/values';

/** A place in a column's ascending order: just before one of its values, or with `isAfter`, just after it. */
export class CutOff {
  private readonly compare: Comparator<unknown>;
  /** By code, for a dictionary that has no more entries than the rows that have been asked about. */
  private known: { dictionary: Dictionary; generation: number; rowsSeen: number; verdicts: Uint8Array } | null = null;
  /** The value on the float64 lane. It is NaN for a decimal that has no word. */
  private readonly number: number;

  constructor(
    private readonly type: ColumnType,
    /** In its stored form, or null. */
    private readonly value: unknown,
    private readonly isAfter: boolean,
    /** How many rows are about to be marked. */
    private expectedRows: number,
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
    if (nulls !== null && (value !== null || isAfter)) markNulls(nulls, words, size);
  }

  private markEach(chunk: Chunk, words: Int32Array): void {
    const { size, dictionary } = chunk;
    const verdicts = dictionary && this.verdictsOn(dictionary, size);
    if (verdicts !== null) return markCodes(chunk.int32, verdicts, words, size);
    words.fill(0, 0, (size + 31) >> 5);
    if (this.type === 'string' && dictionary === null)
      return markTexts(chunk, this.value as string, this.isAfter, words);
    for (let i = 0; i < size; i++) words[i >> 5] |= this.verdictOn(chunk.get(i)) << i;
  }

  /** Null until working them all out is likely to pay. */
  private verdictsOn(dictionary: Dictionary, size: number): Uint8Array | null {
    const { entries, generation } = dictionary;
    if (this.known?.dictionary !== dictionary || this.known.generation !== generation)
      this.known = { dictionary, generation, rowsSeen: 0, verdicts: new Uint8Array(0) };
    const { known } = this;
    if (known.verdicts.length >= entries.length) return known.verdicts;
    if (entries.length > Math.max(this.expectedRows, (known.rowsSeen += size))) return null;
    known.rowsSeen = this.expectedRows = 0;
    known.verdicts = new Uint8Array(entries.length);
    judgeTexts(entries, this.value as string, this.isAfter, known.verdicts);
    // A code that is free now can be given to any text, with no change of generation.
    if (entries.includes(null, 1)) this.known = null;
    return known.verdicts;
  }

  private verdictOn(other: unknown): number {
    const { value, isAfter, compare } = this;
    if (other === null) return 0;
    return +(isAfter ? compare(other, value) <= 0 : compare(other, value) < 0);
  }
}

function judgeTexts(texts: readonly (string | null)[], value: string, isAfter: boolean, verdicts: Uint8Array): void {
  for (let i = 0; i < texts.length; i++) {
    const text = texts[i];
    if (text !== null) verdicts[i] = +(isAfter ? text <= value : text < value);
  }
}

function markTexts({ objects, nulls, size }: Chunk, value: string, isAfter: boolean, words: Int32Array): void {
  for (let i = 0, texts = objects as string[]; i < size; i++)
    if (nulls === null || nulls[i] === 0) words[i >> 5] |= +(isAfter ? texts[i] <= value : texts[i] < value) << i;
}

function markCodes(codes: Int32Array, verdicts: Uint8Array, words: Int32Array, size: number): void {
  for (let start = 0; start < size; start += 32) {
    let bits = 0;
    for (let i = start, end = Math.min(size, start + 32); i < end; i++) bits |= verdicts[codes[i]] << i;
    words[start >> 5] = bits;
  }
}

function markNulls(nulls: Uint8Array, words: Int32Array, size: number): void {
  let i = 0;
  for (; i < size - 3; i += 4)
    words[i >> 5] |= (nulls[i] | (nulls[i | 1] << 1) | (nulls[i | 2] << 2) | (nulls[i | 3] << 3)) << i;
  for (; i < size; i++) words[i >> 5] |= nulls[i] << i;
}
