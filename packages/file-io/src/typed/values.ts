import { decimalText } from '@tickframe/chunk/internal';
import { allocateCells, type ColumnData } from '@tickframe/column-source';
import { type ColumnType, decodeValue } from '@tickframe/values';

/** Some values of one type in stored form: a page, a batch, a dictionary or a whole column. */
export interface Values extends ColumnData {
  readonly type: ColumnType;
  /** Set when the values are decimal words, to the most places that one has. */
  readonly scale?: number;
}

export function storedAt({ values, nulls, entries, scale }: Values, index: number): unknown {
  if (nulls?.[index]) return null;
  if (scale !== undefined) return decimalText(values[index] as number);
  return entries === undefined ? values[index] : entries[values[index] as number];
}

/** One value as it reads inside a list or an object. */
export function valueAt(values: Values, index: number): unknown {
  return decodeValue(values.type, storedAt(values, index));
}

/** Values from a function that gives each in stored form, or null. It is not called for those in `skipped`. */
export function mapValues(
  type: ColumnType,
  length: number,
  skipped: Values['nulls'],
  storedOf: (index: number) => unknown,
): Values {
  const values = allocateCells(type, length);
  let nulls: Uint8Array | null = null;
  for (let i = 0; i < length; i++) {
    const stored = skipped?.[i] ? null : storedOf(i);
    if (stored === null) (nulls ??= new Uint8Array(length))[i] = 1;
    else values[i] = stored;
  }
  return { type, values, nulls };
}

/** Values `start` up to `end` as a list, which is frozen because every reader of the cell gets this same array. */
export function listValues(values: Values, start: number, end: number): readonly unknown[] {
  const list: unknown[] = [];
  for (let i = start; i < end; i++) list.push(valueAt(values, i));
  return Object.freeze(list);
}
