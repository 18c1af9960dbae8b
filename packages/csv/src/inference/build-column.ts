import { allocateCells, type CellArray, type ColumnSource, immutableColumn, laneOf } from '@tickframe/column-source';
import { ColumnBuilder } from '@tickframe/file-io';
import type { ColumnType } from '@tickframe/values';
import { Form } from '../scanning/forms.js';
import type { RawColumn } from '../scanning/raw-column.js';
import type { TypedReading } from './reading.js';
import type { ScannedColumn } from './scanned-column.js';

/** So many stay in the nearest cache between two passes. */
const WIDENED_ROWS = 2048;

/** Throws for a row whose cell the column cannot hold. */
export type Refuse = (row: number) => never;

export function buildText(column: ScannedColumn, refuse: Refuse): ColumnSource {
  const { raw, size, entries, field } = column;
  if (column.forms.some((form) => form !== Form.Text)) {
    const builder = new ColumnBuilder('string', size);
    for (let row = 0; row < size; row++) builder.push(column.textAt(row) ?? (field.nullable ? null : refuse(row)));
    return builder.finish();
  }
  const codes = fitted(raw.ints, size);
  const firstNull = raw.mayHaveNulls ? codes.indexOf(0) : -1;
  if (firstNull >= 0 && !field.nullable) refuse(firstNull);
  const nulls = firstNull < 0 ? null : new Uint8Array(size);
  if (nulls !== null) for (let row = firstNull; row < size; row++) nulls[row] = codes[row] === 0 ? 1 : 0;
  if (raw.texts.isDistinct) return immutableColumn('string', { values: codes, nulls, entries });
  const values: (string | null)[] = [];
  for (let row = 0; row < size; row++) values.push(entries[codes[row]]);
  return immutableColumn('string', { values, nulls });
}

/** Where the scanner's own array suits the type, it becomes the column, and the cells are converted a form at a time. */
export function buildTyped(column: ScannedColumn, reading: TypedReading, refuse: Refuse): ColumnSource {
  const { raw, size, field } = column;
  const { kind, type, choice } = reading;
  const { forms, ints, floats } = raw;
  const values = cellsFor(type, raw, size);
  const stored = [null, ...reading.values.map((value) => (value === null ? null : kind.encode(value, type)))];
  let nulls: Uint8Array | null = null;

  function convert(form: number, valueAt: (row: number) => unknown): void {
    for (let row = forms.indexOf(form); row < size; row++) {
      if (forms[row] !== form) continue;
      const value = valueAt(row);
      if (value === undefined || (value === null && !field.nullable)) refuse(row);
      if (value === null) (nulls ??= new Uint8Array(size))[row] = 1;
      else values[row] = value;
    }
  }

  function reparse(row: number): unknown {
    const parsed = kind.parse(raw.plainText(row), choice ?? '.', true);
    return parsed === undefined ? undefined : kind.encode(parsed, type);
  }

  function isInPlace(form: number): boolean {
    if (type === 'int32') return form === Form.Int;
    // A time that is too fine for the type is among the column's texts, where it did not encode.
    if (type === 'timestamp') return form >= Form.Time && !stored.includes(undefined);
    return type === 'float64' && (form === Form.Fixed || (form > Form.Fixed && choice !== ','));
  }

  for (const form of column.forms) {
    if (form === Form.Text) convert(form, (row) => stored[ints[row]]);
    else if (type === 'float64' && form === Form.Int) widenInts(raw, values as Float64Array);
    else if (type === 'int64' && form <= Form.Fixed) widenToInt64(column, form, values as BigInt64Array);
    else if (type === 'timestampNs' && form >= Form.Time)
      convert(form, (row) => BigInt(floats[row]) * 1_000_000n + BigInt(ints[row]));
    else if (!isInPlace(form)) convert(form, reparse);
  }
  return immutableColumn(type, { values, nulls });
}

function cellsFor(type: ColumnType, { ints, floats }: RawColumn, size: number): CellArray {
  if (type === 'int32' && ints.length > 0) return fitted(ints, size);
  if (floats.length === 0) return allocateCells(type, size);
  if (type === 'float64' || type === 'timestamp') return fitted(floats, size);
  return laneOf(type) === 'int64' ? new BigInt64Array(fitted(floats, size).buffer, 0, size) : allocateCells(type, size);
}

function widenInts({ forms, ints }: RawColumn, values: Float64Array): void {
  for (let row = 0; row < values.length; row++) if (forms[row] === Form.Int) values[row] = ints[row];
}

/**
 * Makes no bigint. Adding 1.5 × 2^52 to a whole number of up to 15 digits leaves it in the low bits of the float, as two's
 * complement, so that taking the bits of 1.5 × 2^52 away again gives the int64.
 */
function widenToInt64({ raw, size, forms: occurring }: ScannedColumn, form: number, values: BigInt64Array): void {
  const { forms, ints, floats } = raw;
  const halves = new Int32Array(values.buffer);
  const sums = new Float64Array(values.buffer);
  // Floats of one form are in `values` already, and most of the time would go on asking each row for its form.
  if (form === Form.Fixed && occurring.length === 1) {
    for (let row = 0; row < size; row += WIDENED_ROWS) widenAll(sums, halves, row, Math.min(size, row + WIDENED_ROWS));
    return;
  }
  for (let row = 0; row < size; row++) {
    if (forms[row] !== form) continue;
    sums[row] = (form === Form.Int ? ints[row] : floats[row]) + 1.5 * 2 ** 52;
    halves[2 * row + 1] -= 0x43380000;
  }
}

function widenAll(floats: Float64Array, halves: Int32Array, from: number, to: number): void {
  for (let row = from; row < to; row++) floats[row] += 1.5 * 2 ** 52;
  for (let at = 2 * from + 1, end = 2 * to; at < end; at += 2) halves[at] -= 0x43380000;
}

/** The first `size` items, copied only when that frees much. */
function fitted<Items extends Int32Array | Float64Array>(items: Items, size: number): Items {
  return (items.length > 1.25 * size ? items.slice(0, size) : items.subarray(0, size)) as Items;
}
