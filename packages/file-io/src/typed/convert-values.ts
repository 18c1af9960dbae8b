import { type ColumnType, decodeValue, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { Arena } from './arena.js';
import { convertValue } from './convert-value.js';
import { decodeText } from './decode-text.js';
import { cleanHalves, doublesToHalves, halvesToDoubles, int64sOf, multiply } from './halves.js';
import { MILLISECOND } from './time-values.js';
import { mapValues, storedAt, type Values } from './values.js';

/** The values in another type. Throws at the first that the type would change. */
export function convertValues(piece: Values, type: ColumnType, arena: Arena): Values {
  if (piece.type === type) return piece;
  const values = convertNumbers(piece, type, arena);
  if (values !== null) return { type, values, nulls: piece.nulls };
  return mapValues(type, piece.values.length, piece.nulls, (i) => {
    const stored = storedAt(piece, i);
    // Impala, older Hive and others write text as plain bytes, and only the user can say that it is text.
    if (stored instanceof Uint8Array && type !== 'list') return convertStored(textOf(stored, type), 'string', type);
    return convertStored(stored, piece.type, type);
  });
}

function convertStored(stored: unknown, from: ColumnType, to: ColumnType): unknown {
  const converted = convertValue(stored, from, to);
  if (converted !== undefined) return converted;
  const value = describeValue(decodeValue(from, stored));
  throw new TickframeError('INVALID_VALUE', `${value}, of type ${from}, is not a valid ${to}`);
}

function textOf(bytes: Uint8Array, wanted: ColumnType): string {
  try {
    return decodeText(bytes);
  } catch {
    throw new TickframeError('INVALID_VALUE', `Bytes that are not UTF-8 text are not a valid ${wanted}`);
  }
}

/** The usual changes between kinds of number, an array at a time. Null for any other, or if a value may not fit. */
function convertNumbers(
  { type: from, values, nulls, scale }: Values,
  to: ColumnType,
  arena: Arena,
): Values['values'] | null {
  const { length } = values;
  if (to === 'float64' && scale !== undefined) return values;
  if (from === 'timestamp' && to === 'timestampNs') {
    const halves = doublesToHalves(values as Float64Array, arena.take(Int32Array, 2 * length));
    return multiply(halves, MILLISECOND, halves) ? int64sOf(halves) : null;
  }
  if ((from !== 'int32' && from !== 'int64') || (to !== 'int32' && to !== 'int64' && to !== 'float64')) return null;
  const halves = cleanHalves(values as Int32Array, nulls, arena);
  if (to === 'int64') return int64sOf(halves);
  const doubles = arena.take(Float64Array, length);
  const greatest = halvesToDoubles(halves, doubles);
  if (to === 'float64') return doubles;
  if (greatest >= 2 ** 31) return null;
  const ints = arena.take(Int32Array, length);
  ints.set(doubles);
  return ints;
}
