import { type ColumnSource, ConstantColumn, laneOf } from '@tickframe/column-source';
import { type ColumnType, Decimal, decodeValue, isInteger, isNumeric, isTime, TickframeError } from '@tickframe/values';
import {
  describeValue,
  encoderOf,
  formatNanos,
  isOrdinaryNumber,
  nanosToMillis,
  shortestFloat32,
} from '@tickframe/values/internal';
import { wholesToWords } from '../evaluation/decimal-kernels.js';
import { mapChunks } from '../evaluation/kernel-column.js';
import { mapRows } from '../evaluation/map-rows.js';
import { type Term, typeError } from '../term.js';
import { castKernelOf } from './cast-kernels.js';

/** From one stored form to another, or to `undefined` for a value that the new type does not hold. */
type Converter = (stored: unknown) => unknown;

/** The term's values in another type. One that does not fit is an error, which points at `spot`. */
export function cast(term: Term, to: ColumnType, spot = term.spot): ColumnSource {
  if (term.isNull) return new ConstantColumn(to, null);
  const isExact = to === 'decimal' || laneOf(to) === 'int64';
  const column = isExact && term.literal ? term.literal.exact() : term.column;
  const from = column.type;
  if (from === to) return column;
  const convert = converterOf(from, to);
  if (convert === null) throw typeError(`A value of type ${from} cannot become ${to}.`, spot);
  const isSafe = alwaysFits(from, to);
  if (isSafe && isOrdinaryNumber(to) && laneOf(from) === 'float64' && to !== 'float32') {
    return mapChunks(to, [column], ([chunk], out) => out.copyFrom(chunk), { words: ([chunk]) => chunk });
  }
  const rule = (stored: unknown): unknown => convert(stored) ?? refuse(from, to, stored);
  const words = to === 'decimal' && isInteger(from) ? wholesToWords : undefined;
  return mapRows(to, [column], rule, { spot: isSafe ? undefined : spot, fast: castKernelOf(from, to), words });
}

/** Null when no value of the one type can become the other. */
export function converterOf(from: ColumnType, to: ColumnType): Converter | null {
  const encode = encoderOf(to);
  if (from === to) return (stored) => stored;
  if (from === 'object' || to === 'object') return (stored) => encode(decodeValue(from, stored));
  if (from === 'list' || to === 'list') return null;
  if (to === 'string') return (stored) => format(from, stored);
  if (from === 'float32' && to === 'decimal') return (stored) => encode(shortestFloat32(stored as number));
  if (to === 'bool') {
    if (from === 'string') return (text) => (text === 'true' ? 1 : text === 'false' ? 0 : undefined);
    return isTime(from) ? null : (stored) => Number(from === 'decimal' ? stored !== '0' : Boolean(stored));
  }
  if (isTime(to)) {
    if (from === 'string') return encode;
    if (from === 'timestamp') return (millis) => encode(new Date(millis as number));
    if (from === 'timestampNs') return (nanos) => nanosToMillis(nanos as bigint);
    // An ordinary number cannot hold today's epoch nanoseconds, so it is more likely to be milliseconds by mistake.
    if (from === 'bool' || (to === 'timestampNs' && isOrdinaryNumber(from))) return null;
  }
  const isWide = laneOf(to) === 'int64';
  if (to === 'decimal' || laneOf(from) === 'float64' || from === 'bool') return encode;
  if (laneOf(from) === 'int64') return isWide ? encode : (whole) => encode(Number(whole));
  return (stored) => {
    const text = stored as string;
    const decimal = Decimal.parse(text);
    if (to === 'float64' || to === 'float32') {
      return decimal !== null || /^(NaN|[+-]?Infinity)$/.test(text) ? encode(Number(text)) : undefined;
    }
    const digits = decimal?.toString();
    return digits === undefined || digits.includes('.') ? undefined : encode(isWide ? BigInt(digits) : Number(digits));
  };
}

function format(type: ColumnType, stored: unknown): string {
  if (type === 'timestamp') return new Date(stored as number).toISOString();
  if (type === 'float32') return String(shortestFloat32(stored as number));
  return type === 'timestampNs' ? formatNanos(stored as bigint) : String(decodeValue(type, stored));
}

const INTEGERS: readonly ColumnType[] = ['bool', 'int8', 'int16', 'int32', 'int64', 'decimal'];

/** Whether `to` holds every value of `from`, if need be by rounding. */
export function alwaysFits(from: ColumnType, to: ColumnType): boolean {
  if (from === 'object') return false;
  if (to === 'string' || to === 'object') return true;
  if (to === 'float64' || to === 'bool') return from !== 'string';
  if (to === 'timestamp') return from === 'timestampNs';
  return INTEGERS.includes(from) && INTEGERS.indexOf(from) <= INTEGERS.indexOf(to);
}

function refuse(from: ColumnType, to: ColumnType, stored: unknown): never {
  const shown = from === 'decimal' ? (stored as string) : describeValue(decodeValue(from, stored));
  const hasFraction = isNumeric(from) && (from === 'decimal' ? shown.includes('.') : Number(stored) % 1 !== 0);
  const hint = hasFraction && isInteger(to) ? ', which takes whole numbers: use floor, ceil or round' : '';
  const isOverflow = (isNumeric(from) || isTime(from)) && !hasFraction && laneOf(to) === 'int64';
  throw new TickframeError(isOverflow ? 'OVERFLOW' : 'INVALID_VALUE', `${shown} does not fit ${to}${hint}`);
}
