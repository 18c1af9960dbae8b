import { Decimal } from './decimal.js';
import { describeValue, TickframeError } from './errors.js';
import { isDate } from './kinds.js';
import { suggest } from './suggestions.js';
import { MAX_EPOCH_MILLIS, NANOS_PER_MILLI, parseIsoTime } from './time.js';
import { COLUMN_TYPES, type ColumnType, isColumnType } from './types.js';

/**
 * The stored form of a value is the one that it reads as, except that a bool is 0 or 1 and a timestamp is epoch
 * milliseconds. An encoder gives that form for a value that is not null, or `undefined` when the type refuses it.
 */
export type Encoder = (value: unknown) => unknown;

export function fitsInt64(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

function integerEncoder(bits: number): Encoder {
  const unused = 32 - bits;
  return (value) => (typeof value === 'number' && (value << unused) >> unused === value ? value | 0 : undefined);
}

function encodeFloat32(value: unknown): number | undefined {
  if (typeof value !== 'number') return undefined;
  const rounded = Math.fround(value);
  return Number.isFinite(rounded) === Number.isFinite(value) ? rounded : undefined;
}

function encodeInt64(value: unknown): bigint | undefined {
  if (typeof value === 'bigint') return fitsInt64(value) ? value : undefined;
  return Number.isSafeInteger(value) ? BigInt(value as number) : undefined;
}

const CANONICAL_DECIMAL = /^(?!-0$)-?(?:0|[1-9]\d*)(?:\.\d*[1-9])?$/;

function encodeDecimal(value: unknown): string | undefined {
  const isText = typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
  if (!isText) return undefined;
  const text = String(value);
  return CANONICAL_DECIMAL.test(text) ? text : Decimal.parse(text)?.toString();
}

function encodeTimestamp(value: unknown): number | undefined {
  if (typeof value === 'string') {
    const time = parseIsoTime(value);
    return time?.nanos === 0 ? time.millis : undefined;
  }
  const millis = isDate(value) ? value.getTime() : value;
  return Number.isInteger(millis) && Math.abs(millis as number) <= MAX_EPOCH_MILLIS
    ? (millis as number) + 0
    : undefined;
}

function encodeTimestampNs(value: unknown): bigint | undefined {
  if (typeof value === 'bigint') return encodeInt64(value);
  const time = typeof value === 'string' ? parseIsoTime(value) : null;
  const millis = isDate(value) ? value.getTime() : time?.millis;
  if (millis === undefined || Number.isNaN(millis)) return undefined;
  return encodeInt64(BigInt(millis) * NANOS_PER_MILLI + BigInt(time?.nanos ?? 0));
}

function encodeList(value: unknown): readonly unknown[] | undefined {
  const isList = Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
  // Frozen, because every reader of the cell gets this same array.
  return isList ? Object.freeze(Array.from(value as ArrayLike<unknown>)) : undefined;
}

const TYPES: Record<ColumnType, { encode: Encoder; takes: string }> = {
  bool: { encode: (value) => (typeof value === 'boolean' ? Number(value) : undefined), takes: 'true or false' },
  int8: { encode: /* @__PURE__ */ integerEncoder(8), takes: 'whole numbers from -128 to 127' },
  int16: { encode: /* @__PURE__ */ integerEncoder(16), takes: 'whole numbers from -32768 to 32767' },
  int32: { encode: /* @__PURE__ */ integerEncoder(32), takes: 'whole numbers from -2147483648 to 2147483647' },
  int64: { encode: encodeInt64, takes: 'bigints of up to 64 bits, and safe integers' },
  float32: { encode: encodeFloat32, takes: 'numbers up to about 3.4e38' },
  float64: { encode: (value) => (typeof value === 'number' ? value : undefined), takes: 'numbers' },
  decimal: { encode: encodeDecimal, takes: 'decimal text, finite numbers and bigints' },
  string: { encode: (value) => (typeof value === 'string' ? value : undefined), takes: 'text' },
  timestamp: { encode: encodeTimestamp, takes: 'Dates, epoch milliseconds and ISO text, in whole milliseconds' },
  timestampNs: {
    encode: encodeTimestampNs,
    takes: 'epoch nanoseconds as bigints, Dates and ISO text, from 1678 to 2261',
  },
  list: { encode: encodeList, takes: 'arrays' },
  object: { encode: (value) => value, takes: 'any value' },
};

export function encoderOf(type: ColumnType): Encoder {
  return TYPES[type].encode;
}

/** The error for a value that an encoder refused. `place` says where it was, such as `Column "Size", row 3`. */
export function invalidValue(type: ColumnType, value: unknown, place: string): TickframeError {
  const isTooLarge = type === 'int64' && typeof value === 'bigint';
  const message = `${place}: ${describeValue(value)} is not a valid ${type}, which takes ${TYPES[type].takes}`;
  return new TickframeError(isTooLarge ? 'OVERFLOW' : 'INVALID_VALUE', message);
}

/** The stored form of a value, or null for null and `undefined`. Throws when the type refuses it. */
export function encodeValue(type: ColumnType, value: unknown, place = 'Value'): unknown {
  if (value === null || value === undefined) return null;
  const stored = TYPES[type].encode(value);
  if (stored === undefined) throw invalidValue(type, value, place);
  return stored;
}

/** What a stored value reads as. A list may be stored as any iterable, so that it costs nothing until it is read. */
export function decodeValue(type: ColumnType, stored: unknown): unknown {
  if (stored === null) return null;
  if (type === 'timestamp') return new Date(stored as number);
  if (type === 'list') return Array.isArray(stored) ? stored : [...(stored as Iterable<unknown>)];
  return type === 'bool' ? stored !== 0 : stored;
}

/** The column type that a JavaScript value suggests. */
export function typeOfValue(value: unknown): ColumnType {
  if (typeof value === 'number') return 'float64';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'bool';
  if (typeof value === 'bigint') return 'int64';
  if (isDate(value)) return 'timestamp';
  return Array.isArray(value) ? 'list' : 'object';
}

/** What other languages call our types. By spelling alone, `int` would be sent to `int8`. */
const FOREIGN_TYPES: readonly [names: RegExp, type: ColumnType][] = [
  [/^(number|float|double)$/i, 'float64'],
  [/^(int|integer)$/i, 'int32'],
  [/^(bigint|long)$/i, 'int64'],
  [/^(date|time|datetime)$/i, 'timestamp'],
  [/^(str|text|varchar)$/i, 'string'],
  [/^array$/i, 'list'],
];

/** Reads a schema entry such as `'float64!'`. */
export function parseTypeSpec(spec: unknown, column: string): { type: ColumnType; nullable: boolean } {
  const text = typeof spec === 'string' ? spec : '';
  const nullable = !text.endsWith('!');
  const type = nullable ? text : text.slice(0, -1);
  if (isColumnType(type)) return { type, nullable };
  const meant = FOREIGN_TYPES.find(([names]) => names.test(type))?.[1];
  const hint = suggest(meant ?? type, COLUMN_TYPES);
  const problem = `Column ${describeValue(column)} has the unknown type ${describeValue(spec)}.`;
  throw new TickframeError('INVALID_ARGUMENT', `${problem} ${hint}`);
}
