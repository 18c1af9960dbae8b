import { dictionaryPays } from '@tickframe/chunk/internal';
import { allocateCells, type CellArray, type ColumnSource, immutableColumn } from '@tickframe/column-source';
import type { ColumnType } from '@tickframe/values';

/** A column that grows by a value at a time. Text goes through a dictionary for as long as that pays. */
export class ColumnBuilder {
  size = 0;
  private values: CellArray;
  private nulls: Uint8Array | null = null;
  private codes: Map<string, number> | null;

  /** With `capacity` as the final size, the values are never copied. */
  constructor(
    readonly type: ColumnType,
    capacity = 16,
  ) {
    this.codes = type === 'string' ? new Map() : null;
    this.values = this.allocate(capacity);
  }

  /** Adds null, or a value in the stored form of the type, as `encodeValue` gives it. It is not checked. */
  push(stored: unknown): void {
    const row = this.size;
    if (row === this.values.length) this.resize(2 * row + 16);
    this.size++;
    if (stored === null) (this.nulls ??= new Uint8Array(this.values.length))[row] = 1;
    else if (this.codes === null) this.values[row] = stored;
    else this.putText(this.codes, row, stored as string);
  }

  /** The column, keyed from 0. Nothing may be pushed afterwards. */
  finish(): ColumnSource {
    if (this.size < this.values.length) this.resize(this.size);
    const entries = this.codes === null ? undefined : [null, ...this.codes.keys()];
    return immutableColumn(this.type, { values: this.values, nulls: this.nulls, entries });
  }

  private putText(codes: Map<string, number>, row: number, text: string): void {
    let code = codes.get(text);
    if (code === undefined) codes.set(text, (code = codes.size + 1));
    this.values[row] = code;
    if (dictionaryPays(codes.size, this.size)) return;
    const entries = [null, ...codes.keys()];
    this.values = Array.from(this.values as Int32Array, (each) => entries[each]);
    this.codes = null;
  }

  private resize(capacity: number): void {
    const { values, nulls, size } = this;
    this.values = this.allocate(capacity);
    if (Array.isArray(values)) for (let i = 0; i < size; i++) this.values[i] = values[i];
    else (this.values as Int8Array).set((values as Int8Array).subarray(0, size));
    if (nulls !== null) (this.nulls = new Uint8Array(capacity)).set(nulls.subarray(0, size));
  }

  private allocate(capacity: number): CellArray {
    return allocateCells(this.codes === null ? this.type : 'int32', capacity);
  }
}
