import { dictionaryPays, PROBE_BATCH, TextTable } from '@tickframe/chunk/internal';
import {
  allocateCells,
  type CellArray,
  type ColumnSource,
  immutableColumn,
  sparseColumn,
} from '@tickframe/column-source';
import type { ColumnType } from '@tickframe/values';

/** A column that grows by a value at a time. Text goes through a dictionary for as long as that pays. */
export class ColumnBuilder {
  size = 0;
  private values: CellArray;
  private nulls: Uint8Array | null = null;
  private texts: TextTable | null = null;
  /** The texts of the last rows, which have no codes yet. The table is quicker with a batch than with one text at a time. */
  private readonly uncoded: unknown[] = [];
  private coded = 0;

  /** With `capacity` as the final size, the values are never copied. */
  constructor(
    readonly type: ColumnType,
    capacity = 16,
  ) {
    // Code 0 is null.
    if (type === 'string') (this.texts = new TextTable()).idOf(null, true);
    this.values = this.allocate(capacity);
  }

  /** Adds null, or a value in the stored form of the type, as `encodeValue` gives it. It is not checked. */
  push(stored: unknown): void {
    const row = this.size;
    if (row === this.values.length) this.resize(2 * row + 16);
    this.size++;
    if (stored === null) (this.nulls ??= new Uint8Array(this.values.length))[row] = 1;
    if (this.texts !== null) {
      this.uncoded[row - this.coded] = stored;
      if (this.size - this.coded === PROBE_BATCH) this.encode(this.texts);
    } else if (stored !== null) {
      this.values[row] = stored;
    }
  }

  /** @internal The codes of all the texts that a column of text will have, few enough for a dictionary. */
  codesOf(texts: readonly string[]): Int32Array {
    const codes = new Int32Array(texts.length);
    this.texts!.lookUp(texts, null, null, texts.length, codes, true);
    return codes;
  }

  /** @internal In place of `push`, for every row of a builder that has room for them. 0 is null. */
  pushCode(code: number): void {
    if (code === 0) (this.nulls ??= new Uint8Array(this.values.length))[this.size] = 1;
    this.values[this.size] = code;
    this.coded = ++this.size;
  }

  /** The column, keyed from 0. Nothing may be pushed afterwards. */
  finish(): ColumnSource {
    if (this.texts !== null) this.encode(this.texts);
    if (this.size < this.values.length) this.resize(this.size);
    const entries = this.texts?.values as (string | null)[] | undefined;
    return immutableColumn(this.type, { values: this.values, nulls: this.nulls, entries });
  }

  /** @internal Like `finish`, for a column that has the values at these ascending keys and is null at all others. */
  finishAt(keys: Int32Array): ColumnSource {
    return sparseColumn(this.finish(), keys);
  }

  private encode(texts: TextTable): void {
    const { coded, size } = this;
    const codes = this.values as Int32Array;
    texts.lookUp(this.uncoded, null, null, size - coded, codes.subarray(coded, size), true);
    this.coded = size;
    if (dictionaryPays(texts.ids.size - 1, size)) return;
    this.texts = null;
    this.values = this.allocate(codes.length);
    for (let row = 0; row < size; row++) this.values[row] = texts.values[codes[row]];
  }

  private resize(capacity: number): void {
    const { values, nulls, size } = this;
    this.values = this.allocate(capacity);
    if (Array.isArray(values)) for (let i = 0; i < size; i++) this.values[i] = values[i];
    else (this.values as Int8Array).set((values as Int8Array).subarray(0, size));
    if (nulls !== null) (this.nulls = new Uint8Array(capacity)).set(nulls.subarray(0, size));
  }

  private allocate(capacity: number): CellArray {
    return allocateCells(this.texts === null ? this.type : 'int32', capacity);
  }
}
