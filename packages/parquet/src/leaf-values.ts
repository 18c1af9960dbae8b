import {
  decimalValues,
  decodeText,
  mapValues,
  timeOfDayValues,
  timeValues,
  unsignedValues,
  unsupportedType,
  type Values,
} from '@tickframe/file-io/internal';
import type { SchemaElement } from 'hyparquet';
import { parseFloat16 } from 'hyparquet/src/convert.js';

/** Values as hyparquet decodes them, before their annotation gives them a meaning. */
export type Physical = ArrayLike<unknown>;

const UNITS: Record<string, number> = { MILLIS: 1e6, MICROS: 1e3, NANOS: 1 };
const DAY = 8.64e13;
const JULIAN_DAY_OF_1970 = 2_440_588n;

export function leafValues(element: SchemaElement, physical: Physical): Values {
  const { length } = physical;
  const counts = physical as ArrayLike<number | bigint>;
  const bytes = physical as ArrayLike<Uint8Array>;
  const annotation = annotationOf(element);
  const [name, detail] = annotation.split('_');
  switch (name) {
    case 'BOOLEAN':
      return mapValues('bool', length, null, (i) => Number(physical[i]));
    case 'INT32':
      return { type: 'int32', values: typed(Int32Array, physical) };
    case 'INT64':
      return { type: 'int64', values: typed(BigInt64Array, physical) };
    case 'INT':
      if (detail === '8') return { type: 'int8', values: typed(Int8Array, physical) };
      if (detail === '16') return { type: 'int16', values: typed(Int16Array, physical) };
      return leafValues({ name: element.name, type: element.type }, physical);
    case 'UINT':
      return unsignedValues(counts, Number(detail));
    case 'FLOAT16':
      return mapValues('float32', length, null, (i) => parseFloat16(bytes[i]));
    case 'FLOAT':
      return { type: 'float32', values: typed(Float32Array, physical) };
    case 'DOUBLE':
      return { type: 'float64', values: typed(Float64Array, physical) };
    case 'DECIMAL':
      return decimalValues(length, Number(detail), (i) => wholeOf(physical[i] as Uint8Array | bigint));
    case 'DATE':
      return timeValues(counts, DAY);
    case 'TIMESTAMP':
      return timeValues(counts, UNITS[detail]);
    case 'INT96':
      return timeValues(Array.from(physical as ArrayLike<bigint>, nanosOfInt96), 1);
    case 'TIME':
      return timeOfDayValues(counts, UNITS[detail]);
    case 'STRING':
    case 'UTF8':
    case 'ENUM':
    case 'JSON':
    case 'NULL':
      return mapValues('string', length, null, (i) => decodeText(bytes[i]));
    case 'UUID':
      return mapValues('string', length, null, (i) => uuidOf(bytes[i]));
    case 'BYTES':
    case 'BSON':
    case 'GEOMETRY':
    case 'GEOGRAPHY':
      return mapValues('object', length, null, (i) => bytes[i].slice());
    default:
      throw unsupportedType(`Parquet's ${annotation} type`);
  }
}

/** One name for the three ways in which a file can give a type, in the style of the oldest: `UINT_8`, `TIME_MICROS`. */
export function annotationOf({
  type,
  converted_type: converted,
  logical_type: logical,
  scale = 0,
}: SchemaElement): string {
  if (logical?.type === 'INTEGER') return `${logical.isSigned ? 'INT' : 'UINT'}_${logical.bitWidth}`;
  if (logical?.type === 'TIME' || logical?.type === 'TIMESTAMP') return `${logical.type}_${logical.unit}`;
  if (logical?.type === 'DECIMAL') return `DECIMAL_${logical.scale}`;
  if (converted === 'DECIMAL') return `DECIMAL_${scale}`;
  // Some writers mark an interval with the logical type of nulls.
  if (converted === 'INTERVAL') return converted;
  return logical?.type ?? converted ?? (type?.endsWith('BYTE_ARRAY') ? 'BYTES' : (type ?? 'empty group'));
}

function typed<T extends Values['values']>(Typed: new (items: never) => T, physical: Physical): T {
  return physical instanceof Typed ? physical : new Typed(physical as never);
}

/** Bytes are big-endian and signed. */
function wholeOf(value: Uint8Array | number | bigint): bigint {
  if (typeof value !== 'object') return BigInt(value);
  let whole = 0n;
  for (const byte of value) whole = (whole << 8n) | BigInt(byte);
  return BigInt.asIntN(8 * value.length, whole);
}

function nanosOfInt96(value: bigint): bigint {
  return ((value >> 64n) - JULIAN_DAY_OF_1970) * BigInt(DAY) + BigInt.asUintN(64, value);
}

function uuidOf(bytes: Uint8Array): string {
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
