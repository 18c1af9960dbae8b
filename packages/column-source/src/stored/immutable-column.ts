import type { ColumnType } from '@tickframe/values';
import type { ColumnSource } from '../column-source.js';
import type { CellArray } from './cell-arrays.js';
import { StoredColumn } from './stored-column.js';

/** A whole column in its stored form. */
export interface ColumnData {
  /** The array that `allocateCells` gives for the type, or an `Int32Array` of codes when there are `entries`. */
  readonly values: CellArray;
  /** 1 where the row is null. */
  readonly nulls?: Uint8Array | null;
  /** The text for each code, without repeats. Entry 0 is null, and null rows have code 0. */
  readonly entries?: readonly (string | null)[];
  /** @internal Set when the values are a `Float64Array` of decimal words with at most this many places. */
  readonly scale?: number;
}

/** A column at keys 0, 1, 2… over arrays that are taken as they are, unchecked, and must never change. */
export function immutableColumn<T = unknown>(type: ColumnType, input: ColumnData): ColumnSource<T> {
  const { values, nulls, entries, scale } = input;
  const dictionary = entries ? { entries, generation: 0, hashes: new Int32Array(entries.length) } : null;
  return new StoredColumn<T>(type).adopt(values, nulls ?? null, dictionary, scale);
}
