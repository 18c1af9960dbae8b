import { type ColumnType, typeOfValue } from '@tickframe/values';
import { parseTypeSpec, unknownColumn } from '@tickframe/values/internal';
import { entriesOf } from '../arguments.js';
import type { Schema } from '../row-types.js';
import type { Field } from './field-writer.js';
import { checkRow, type DataShape } from './shapes.js';

/** An unsigned array takes the narrowest type that holds all of its range, or nearly all for 64 bits. */
const TYPED_ARRAYS: Record<string, ColumnType | undefined> = {
  Int8Array: 'int8',
  Int16Array: 'int16',
  Int32Array: 'int32',
  BigInt64Array: 'int64',
  Float32Array: 'float32',
  Float64Array: 'float64',
  Uint8Array: 'int16',
  Uint8ClampedArray: 'int16',
  Uint16Array: 'int32',
  Uint32Array: 'float64',
  BigUint64Array: 'int64',
};

export function fieldsOf(schema: Schema): Field[] {
  return entriesOf(schema, 'the schema').map(([name, spec]) => ({ name, ...parseTypeSpec(spec, name) }));
}

/**
 * The fields of some data, with `schema` in place of what is inferred. A schema that covers every column also sets
 * their order, and may add more. Mixed values make an `object` column, and nulls alone a `float64` one.
 */
export function inferFields(data: DataShape, schema: Schema = {}): Field[] {
  const declared = new Map(fieldsOf(schema).map((field) => [field.name, field]));
  const found = typesIn(data, declared);
  if ([...found.keys()].every((name) => declared.has(name))) return [...declared.values()];
  for (const name of declared.keys()) if (!found.has(name)) throw unknownColumn(name, found.keys());
  return [...found].map(([name, type]) => declared.get(name) ?? { name, type: type ?? 'float64', nullable: true });
}

function typesIn(data: DataShape, declared: ReadonlyMap<string, Field>): Map<string, ColumnType | null> {
  const types = new Map<string, ColumnType | null>();
  if (data.kind === 'table') {
    for (const [name, { type }] of data.node.columns) types.set(name, type);
  } else if (data.kind === 'columns') {
    for (const [name, values] of data.columns) types.set(name, declared.has(name) ? null : typeOfArray(values));
  } else {
    for (let index = 0; index < data.size; index++) {
      const row = data.rows[index];
      checkRow(row, index);
      for (const name in row) {
        const known = types.get(name);
        const type = widen(known ?? null, row[name]);
        if (type !== known) types.set(name, type);
      }
    }
  }
  return types;
}

function typeOfArray(values: ArrayLike<unknown>): ColumnType | null {
  if (!Array.isArray(values)) return TYPED_ARRAYS[(values as Int8Array)[Symbol.toStringTag]] ?? 'float64';
  return values.reduce<ColumnType | null>(widen, null);
}

function widen(known: ColumnType | null, value: unknown): ColumnType | null {
  if (value === null || value === undefined) return known;
  const type = typeOfValue(value);
  return known === null || known === type ? type : 'object';
}
