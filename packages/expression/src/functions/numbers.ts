import type { WritableChunk } from '@tickframe/chunk';
import { MAX_SCALE, powerOfTen } from '@tickframe/chunk/internal';
import { type ColumnSource, laneOf } from '@tickframe/column-source';
import { comparatorOf, Decimal, encodeValue, isNumeric, isOrdered } from '@tickframe/values';
import { isOrdinaryNumber } from '@tickframe/values/internal';
import { onWords, roundingOnWords } from '../evaluation/decimal-kernels.js';
import { absInt64, extremeInt64 } from '../evaluation/int64-kernels.js';
import { mapChunks } from '../evaluation/kernel-column.js';
import { mapRows } from '../evaluation/map-rows.js';
import { doubles } from '../operators/arithmetic.js';
import type { Spot } from '../syntax/spot.js';
import { columnOf, constantOf, type Term, typeError } from '../term.js';
import { either } from '../typing/common-type.js';

/** A loop for each function, so that each is compiled with its function inline. */
const KERNELS: Record<string, (from: Float64Array, to: Float64Array, size: number) => void> = {
  abs: (from, to, size) => {
    for (let i = 0; i < size; i++) to[i] = Math.abs(from[i]);
  },
  sqrt: (from, to, size) => {
    for (let i = 0; i < size; i++) to[i] = Math.sqrt(from[i]);
  },
  exp: (from, to, size) => {
    for (let i = 0; i < size; i++) to[i] = Math.exp(from[i]);
  },
  log: (from, to, size) => {
    for (let i = 0; i < size; i++) to[i] = Math.log(from[i]);
  },
  floor: (from, to, size) => {
    for (let i = 0; i < size; i++) to[i] = Math.floor(from[i]);
  },
  ceil: (from, to, size) => {
    for (let i = 0; i < size; i++) to[i] = Math.ceil(from[i]);
  },
  round: (from, to, size) => {
    for (let i = 0; i < size; i++) to[i] = Math.round(from[i]);
  },
};

const MAX_PLACES = 100;

/** `sqrt`, `exp` and `log`, which give float64 whatever they take. */
export function inexact([value]: readonly Term[], name: string): ColumnSource {
  columnOf(value, name, 'float64', isNumeric);
  return mapChunks('float64', [doubles(value)], ([chunk], out) => {
    KERNELS[name](chunk.float64, out.float64, out.size);
    out.addNullsOf(chunk);
  });
}

export function abs(terms: readonly Term[], name: string, spot: Spot): ColumnSource {
  const { column } = terms[0];
  if (column.type === 'decimal') {
    const words = onWords((from, _, out) => (KERNELS.abs(from, out.float64, out.size), true));
    return mapRows('decimal', [column], (text: string) => text.replace('-', ''), { words });
  }
  if (column.type !== 'int64') return inexact(terms, name);
  const rule = (value: bigint): unknown => (value < 0n ? encodeValue('int64', -value, name) : value);
  return mapRows('int64', [column], rule, { spot, fast: absInt64 });
}

/** `floor`, `ceil` and `round`, to a number of decimal places. A half rounds up, as in `Math.round`. */
export function rounded(terms: readonly Term[], name: string, spot: Spot): ColumnSource {
  const column = columnOf(terms[0], name, 'float64', isNumeric);
  const { type } = column;
  const places = terms.length > 1 ? (constantOf(terms[1]) as number) : 0;
  if (!Number.isInteger(places) || Math.abs(places) > MAX_PLACES) {
    throw typeError(`The places must be a constant whole number from -${MAX_PLACES} to ${MAX_PLACES}.`, terms[1].spot);
  }
  if (isOrdinaryNumber(type) && places === 0) return inexact(terms, name);
  if (type === 'int64' && places >= 0) return column;
  const round = (value: string | number | bigint): Decimal => roundDecimal(Decimal.from(value), places, name);
  if (type === 'decimal') {
    return mapRows(type, [column], (text: string) => round(text).toString(), { words: roundingOnWords(name, places) });
  }
  if (type === 'int64') {
    return mapRows(type, [column], (value: bigint) => encodeValue(type, round(value).units, name), { spot });
  }
  // Rounding goes by the shortest digits, so that 1.005 rounds as it is written although the double is less.
  const rule = (value: number): number => (Number.isFinite(value) ? round(value).toNumber() : value);
  if (places < 0 || places > MAX_SCALE) return mapRows('float64', [column], rule);
  return mapChunks('float64', [column], ([chunk], out) => {
    out.addNullsOf(chunk);
    const [from, to] = [chunk.float64, out.float64];
    const direction = name === 'floor' ? -1 : name === 'ceil' ? 1 : 0;
    for (let i = 0; (i = roundDoubles(from, to, i, out.size, powerOfTen(places), direction)) < out.size; i++)
      to[i] = rule(from[i]);
  });
}

/**
 * Rounds from row `start` on, and gives the first that has too many digits. An edge of up to 15 digits has a double of its
 * own, so a value compares with that double as its shortest digits do with the edge.
 */
function roundDoubles(
  from: Float64Array,
  to: Float64Array,
  start: number,
  size: number,
  power: number,
  direction: number,
): number {
  for (let i = start; i < size; i++) {
    const value = from[i];
    const scaled = value * power;
    if (!(Math.abs(scaled) < 1e13)) return i;
    const units = Math.floor(direction === 0 ? scaled : scaled + 0.5);
    const edge = (direction === 0 ? units + 0.5 : units) / power;
    const step = direction === 0 ? +(value >= edge) : direction > 0 ? +(value > edge) : -(value < edge);
    to[i] = (units + step) / power + 0;
  }
  return size;
}

function roundDecimal(value: Decimal, places: number, name: string): Decimal {
  if (value.scale <= places) return value;
  const step = 10n ** BigInt(value.scale - places);
  const raised = value.units + (name === 'floor' ? 0n : name === 'ceil' ? step - 1n : step / 2n);
  return new Decimal(raised - (((raised % step) + step) % step), value.scale);
}

export function isNotANumber([value]: readonly Term[], name: string): ColumnSource {
  columnOf(value, name, 'float64', isNumeric);
  return mapChunks('bool', [doubles(value)], ([chunk], out) => {
    for (let i = 0, from = chunk.float64, { size, int32: to } = out; i < size; i++) to[i] = +(from[i] !== from[i]);
    out.addNullsOf(chunk);
  });
}

/** `min` and `max`, of any ordered type. As in arithmetic, a null gives null and a NaN gives NaN. */
export function extreme(terms: readonly Term[], name: string, spot: Spot): ColumnSource {
  for (const term of terms) columnOf(term, name, 'float64', isOrdered);
  const sign = name === 'min' ? -1 : 1;
  const combine = (left: ColumnSource, right: ColumnSource): ColumnSource => {
    const { type } = left;
    if (!isOrdinaryNumber(type) && type !== 'timestamp') {
      const compare = comparatorOf(type);
      return mapRows(type, [left, right], (a: unknown, b: unknown) => (sign * compare(a, b) >= 0 ? a : b), {
        fast: laneOf(type) === 'int64' ? (inputs, out) => extremeInt64(inputs, out, sign) : undefined,
        words: onWords((a, b, out) => extremeDoubles(a, b, out, sign)),
      });
    }
    return mapChunks(type, [left, right], ([a, b], out) => {
      extremeDoubles(a.float64, b.float64, out, sign);
      out.addNullsOf(a);
      out.addNullsOf(b);
    });
  };
  return terms.reduce((left, right) => either(left, right, spot, combine)).column;
}

function extremeDoubles(a: Float64Array, b: Float64Array, { float64: to, size }: WritableChunk, sign: number): boolean {
  for (let i = 0; i < size; i++) to[i] = sign * Math.max(sign * a[i], sign * b[i]);
  return true;
}
