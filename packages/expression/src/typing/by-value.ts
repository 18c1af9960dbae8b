import { type ColumnType, isNumeric, isTime, TickframeError } from '@tickframe/values';
import { compareDecimals, describeValue, encoderOf, parseIsoTime } from '@tickframe/values/internal';
import type { Spot } from '../syntax/spot.js';
import { constant, constantOf, type Term, textOf, typeError } from '../term.js';
import { cast, converterOf } from './casts.js';

/** −1, 0 or 1 for two stored values that are not null, or NaN when they are unequal and have no order. */
export type Order = (a: unknown, b: unknown) => number;

/** JavaScript compares a bigint with a number exactly. */
const natural: Order = (a, b) => (a! < b! ? -1 : a! > b! ? 1 : a! <= b! ? 0 : NaN);

/** How values of two types compare. Throws when they cannot. */
export function orderOf(left: ColumnType, right: ColumnType, spot: Spot): Order {
  if (left === right && left !== 'list') {
    if (left === 'object') return (a, b) => (a === b ? 0 : NaN);
    return left === 'decimal' ? (compareDecimals as Order) : natural;
  }
  if (isNumeric(left) && isNumeric(right)) {
    if (left === 'decimal') return againstDecimal;
    return right === 'decimal' ? (a, b) => -againstDecimal(b, a) : natural;
  }
  if ([left, right].every((type) => isTime(type) || type === 'string')) {
    return (a, b) => natural(nanosOf(a), nanosOf(b));
  }
  throw typeError(`Cannot compare ${left} with ${right}.`, spot);
}

/** A whole float counts as its exact value, and any other as its shortest digits, so that 0.1 is one tenth. */
function againstDecimal(decimal: unknown, number: unknown): number {
  if (typeof number === 'number' && !Number.isFinite(number)) return natural(0, number);
  const digits = encoderOf('decimal')(Number.isInteger(number) ? BigInt(number as number) : number);
  return compareDecimals(decimal as string, digits as string);
}

function nanosOf(time: unknown): bigint {
  if (typeof time === 'bigint') return time;
  const parsed = typeof time === 'number' ? { millis: time, nanos: 0 } : parseIsoTime(time as string);
  if (parsed === null) throw new TickframeError('INVALID_VALUE', `${describeValue(time)} is not an ISO time`);
  return BigInt(parsed.millis) * 1_000_000n + BigInt(parsed.nanos);
}

/** What a term means beside a value of `type`. Null, literals and constants in the form that `type` accepts adapt. */
export function beside(term: Term, type: ColumnType): Term {
  const { spot, column, literal } = term;
  const value = constantOf(term);
  if (term.isNull) return constant(type, null, spot);
  // A float with a fraction lies between the same two integers as the digits that it came from.
  const needsDigits = type === 'decimal' || (type === 'int64' && (value === undefined || Number.isInteger(value)));
  if (literal && needsDigits) return { column: literal.exact(), spot };
  const text = textOf(term);
  if (text !== undefined && (isTime(type) || type === 'decimal')) {
    const choices: ColumnType[] = isTime(type) ? [type, 'timestamp', 'timestampNs'] : [type];
    const fitting = choices.find((choice) => encoderOf(choice)(text) !== undefined);
    if (fitting !== undefined) return constant(fitting, text, spot);
    throw typeError(`${describeValue(text)} is not ${isTime(type) ? 'an ISO time' : 'a decimal number'}.`, spot);
  }
  const isEpoch = type === 'timestamp' ? literal !== undefined : type === 'timestampNs' && column.type === 'int64';
  return value !== undefined && (isEpoch || type === 'object') ? { column: cast(term, type), spot } : term;
}

/** The stored value of `type` that equals a constant, or `undefined` when there is none or the term is not constant. */
export function storedAs(term: Term, type: ColumnType): unknown {
  const value = constantOf(term);
  if (value === undefined || value === null) return value;
  const order = orderOf(type, term.column.type, term.spot);
  // Many texts spell the same time.
  if (type === 'string' && term.column.type !== type) return undefined;
  const isWholeFloat = term.column.type !== 'timestamp' && Number.isInteger(value) && isNumeric(type);
  const stored = isWholeFloat
    ? converterOf('decimal', type)?.(String(BigInt(value as number)))
    : converterOf(term.column.type, type)?.(value);
  return stored !== undefined && order(stored, value) === 0 ? stored : undefined;
}
