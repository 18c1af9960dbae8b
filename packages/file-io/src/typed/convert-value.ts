import { type ColumnType, Decimal, decodeValue, isNumeric, isTime } from '@tickframe/values';
import { encoderOf, formatNanos, shortestFloat32 } from '@tickframe/values/internal';

const FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NOT_FINITE = /^(?:NaN|-?Infinity)$/;
const BOOLEANS = /* @__PURE__ */ new Map(Object.entries({ false: 0, true: 1, 0: 0, 1: 1 }));

/**
 * A stored value that is not null, in the stored form of another type, or `undefined` when that would change it. Only
 * the float types round. A number that becomes a time counts that type's unit from 1970.
 */
export function convertValue(stored: unknown, from: ColumnType, to: ColumnType): unknown {
  if (from === to) return stored;
  const encode = encoderOf(to);
  if (from === 'list' || from === 'object' || to === 'list' || to === 'object')
    return encode(decodeValue(from, stored));
  if (isNumeric(from) && to !== 'decimal' && to !== 'timestampNs' && from !== 'decimal') {
    const number = Number(stored);
    const quick = typeof stored === 'number' || Number.isSafeInteger(number) ? encode(number) : undefined;
    if (quick !== undefined) return quick;
  }
  const isPrinted = from === 'float32' && (to === 'string' || to === 'decimal');
  const text = textOf(isPrinted ? shortestFloat32(stored as number) : stored, from);
  if (to === 'string') return text;
  if (to === 'bool') return BOOLEANS.get(text.toLowerCase());
  if (to === 'decimal' || (isTime(to) && !isNumeric(from))) return encode(text);
  if (to === 'float32' || to === 'float64') {
    const number = Number(text);
    return NOT_FINITE.test(text) || (FLOAT.test(text) && Number.isFinite(number)) ? encode(number) : undefined;
  }
  const digits = Decimal.parse(text)?.toString();
  if (digits === undefined || digits.includes('.')) return undefined;
  return encode(to === 'int64' || to === 'timestampNs' ? BigInt(digits) : Number(digits));
}

function textOf(stored: unknown, type: ColumnType): string {
  if (type === 'timestamp') return new Date(stored as number).toISOString();
  return type === 'timestampNs' ? formatNanos(stored as bigint) : String(decodeValue(type, stored));
}
