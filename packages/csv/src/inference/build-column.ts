import { allocateCells, type ColumnSource, immutableColumn } from '@tickframe/column-source';
import { ColumnBuilder } from '@tickframe/file-io';
import { FIXED, INT, TEXT, TIME } from '../scanning/forms.js';
import type { TypedReading } from './reading.js';
import type { ScannedColumn } from './scanned-column.js';

/** Throws for a row whose cell the column cannot hold. */
export type Refuse = (row: number) => never;

export function buildText(column: ScannedColumn, refuse: Refuse): ColumnSource {
  const { raw, size, entries, field } = column;
  if (column.forms.some((form) => form !== TEXT)) {
    const builder = new ColumnBuilder('string', size);
    for (let row = 0; row < size; row++) builder.push(column.textAt(row) ?? (field.nullable ? null : refuse(row)));
    return builder.finish();
  }
  const codes = fitted(raw.ints, size);
  const firstNull = codes.indexOf(0);
  if (firstNull >= 0 && !field.nullable) refuse(firstNull);
  const nulls = firstNull < 0 ? null : new Uint8Array(size);
  if (nulls !== null) for (let row = firstNull; row < size; row++) nulls[row] = codes[row] === 0 ? 1 : 0;
  if (raw.texts.isDistinct) return immutableColumn('string', { values: codes, nulls, entries });
  const values: (string | null)[] = [];
  for (let row = 0; row < size; row++) values.push(entries[codes[row]]);
  return immutableColumn('string', { values, nulls });
}

/** Where the scanner's own array suits the type, it becomes the column, and only the other cells are converted. */
export function buildTyped(column: ScannedColumn, reading: TypedReading, refuse: Refuse): ColumnSource {
  const { raw, size, field } = column;
  const { kind, type, choice } = reading;
  const { forms, ints, floats } = raw;
  const usesFloats = floats.length > 0 && (type === 'float64' || type === 'timestamp');
  const values = type === 'int32' ? fitted(ints, size) : usesFloats ? fitted(floats, size) : allocateCells(type, size);
  const stored = [null, ...reading.values.map((value) => (value === null ? null : kind.encode(value, type)))];
  const pointIsMark = choice !== ',';
  const isInPlace = (form: number): boolean => {
    if (type === 'int32') return form === INT;
    // A time that is too fine for the type is among the column's texts, where it did not encode.
    if (type === 'timestamp') return form >= TIME && !stored.includes(undefined);
    return type === 'float64' && (form === FIXED || (form > FIXED && pointIsMark));
  };
  const needsWork = new Uint8Array(256);
  for (const form of column.forms) needsWork[form] = isInPlace(form) ? 0 : 1;
  if (!needsWork.includes(1)) return immutableColumn(type, { values });

  let nulls: Uint8Array | null = null;
  for (let row = 0; row < size; row++) {
    const form = forms[row];
    if (needsWork[form] === 0) continue;
    let value: unknown;
    if (form === TEXT) value = stored[ints[row]];
    else if (type === 'float64' && form === INT) value = ints[row];
    else if (type === 'int64' && form <= FIXED) value = BigInt(form === INT ? ints[row] : floats[row]);
    else if (type === 'timestampNs' && form >= TIME) value = BigInt(floats[row]) * 1_000_000n + BigInt(ints[row]);
    else {
      const parsed = kind.parse(raw.plainText(row), choice ?? '.', true);
      value = parsed === undefined ? undefined : kind.encode(parsed, type);
    }
    if (value === undefined || (value === null && !field.nullable)) refuse(row);
    if (value === null) (nulls ??= new Uint8Array(size))[row] = 1;
    else values[row] = value;
  }
  return immutableColumn(type, { values, nulls });
}

/** The first `size` items, copied only when that frees much. */
function fitted<Items extends Int32Array | Float64Array>(items: Items, size: number): Items {
  return (items.length > 1.125 * size ? items.slice(0, size) : items.subarray(0, size)) as Items;
}
