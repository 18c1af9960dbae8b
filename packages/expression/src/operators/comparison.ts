import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { type ColumnSource, laneOf } from '@tickframe/column-source';
import { type ColumnType, decodeValue, isOrdered, isTime } from '@tickframe/values';
import { isOrdinaryNumber } from '@tickframe/values/internal';
import { compareInt64, compareInt64ToDoubles } from '../evaluation/int64-kernels.js';
import { isConstant, type Kernel, mapChunks } from '../evaluation/kernel-column.js';
import { boundSieve, withSieve } from '../sieves/sieve.js';
import { mapRows } from '../evaluation/map-rows.js';
import type { Spot } from '../syntax/spot.js';
import { constant, constantOf, type Match, type Term, typeError } from '../term.js';
import { beside, orderOf, storedAs } from '../typing/by-value.js';
import { AGAINST_CONSTANT, BETWEEN_COLUMNS, type ComparisonOperator } from './comparison-kernels.js';

/** Bits 0 to 3 are the verdicts for less, equal, greater and unordered. */
const ACCEPTS = { '<': 0b001, '==': 0b010, '<=': 0b011, '>': 0b100, '!=': 0b1101, '>=': 0b110 };
const MIRRORED = { '<': '>', '==': '==', '<=': '>=', '>': '<', '!=': '!=', '>=': '<=' } as const;

export function comparison(operator: ComparisonOperator, leftTerm: Term, rightTerm: Term, spot: Spot): Term {
  if (adaptability(leftTerm) > adaptability(rightTerm))
    return comparison(MIRRORED[operator], rightTerm, leftTerm, spot);
  const left = leftTerm.column;
  const { type } = left;
  const isEquality = operator === '==' || operator === '!=';
  if (!isEquality && !isOrdered(type)) throw typeError(`Values of type ${type} have no order.`, spot);
  const other = beside(rightTerm, type);
  if (isEquality && rightTerm.isNull) {
    const column = mapChunks('bool', [left], ([{ nulls }], out) => {
      const unlessNull = Number(operator === '!=');
      if (nulls === null) out.fill(unlessNull);
      else for (let i = 0, { size, int32: to } = out; i < size; i++) to[i] = nulls[i] ^ unlessNull;
    });
    return { column, spot, match: matchOf(leftTerm, [null], operator === '!=') };
  }
  orderOf(type, other.column.type, spot);
  const stored = storedAs(other, type);
  const right = stored === undefined ? other.column : constant(type, decodeValue(type, stored), spot).column;
  const column = compare(operator, left, right, spot);
  if (!isEquality || !isConstant(right) || mayBeMalformed(type, right.type)) return { column, spot };
  return { column, spot, match: matchOf(leftTerm, stored === undefined ? [] : [stored], operator === '!=') };
}

/** The more adaptable operand goes on the right, and takes the type of the other. */
function adaptability(term: Term): number {
  if (term.isNull) return 5;
  if (constantOf(term) === undefined) return term.literal ? 1 : 0;
  const { type } = term.column;
  return term.literal || type === 'string' ? 4 : type === 'int64' ? 3 : 2;
}

export function matchOf({ name, column }: Term, stored: readonly unknown[], invert: boolean): Match | undefined {
  if (name === undefined) return undefined;
  return { column: name, values: stored.map((value) => decodeValue(column.type, value)), invert };
}

/** Text that is compared with a time has to be ISO, which only its rows can show. */
export function mayBeMalformed(a: ColumnType, b: ColumnType): boolean {
  return (a === 'string' && isTime(b)) || (isTime(a) && b === 'string');
}

function compare(operator: ComparisonOperator, left: ColumnSource, right: ColumnSource, spot: Spot): ColumnSource {
  if (isOrdinaryNumber(left.type) && right.type === 'int64') return compare(MIRRORED[operator], right, left, spot);
  const isMixed = left.type === 'int64' && isOrdinaryNumber(right.type);
  const isEquality = operator === '==' || operator === '!=';
  const negate = Number(operator === '!=');
  const accepts = ACCEPTS[operator];
  const lane = laneOf(left.type) === laneOf(right.type) ? laneOf(left.type) : null;
  if (lane === 'float64' && isConstant(right) && right.stored !== null) {
    const kernel = AGAINST_CONSTANT[operator];
    const value = right.stored as number;
    const column = mapChunks('bool', [left], ([a], out) => {
      const { nulls } = a;
      kernel(a.float64, value, out.int32, out.size);
      if (!isEquality) out.addNullsOf(a);
      else if (nulls !== null) for (let i = 0; i < out.size; i++) if (nulls[i] !== 0) out.int32[i] = negate;
    });
    return operator === '!=' ? column : withSieve(column, () => boundSieve(left, operator, value));
  }
  if (lane === 'float64' || lane === 'int64' || isMixed) {
    const kernel: Kernel = ([a, b], out) => {
      if (isMixed) compareInt64ToDoubles(a, b.float64, accepts, out.int32);
      else if (lane === 'int64') compareInt64(a.halves, b.halves, accepts, out.int32, out.size);
      else BETWEEN_COLUMNS[operator](a.float64, b.float64, out.int32, out.size);
      if (a.nulls === null && b.nulls === null) return;
      if (isEquality) return equateNulls(a, b, out, negate);
      out.addNullsOf(a);
      out.addNullsOf(b);
    };
    return mapChunks('bool', [left, right], kernel);
  }
  const order = orderOf(left.type, right.type, spot);
  const rule = (a: unknown, b: unknown): number => {
    if (a === null || b === null) return Number(a === b) ^ negate;
    const sign = order(a, b);
    return (accepts >> (Number.isNaN(sign) ? 3 : sign + 1)) & 1;
  };
  const options = { seesNull: isEquality, spot: mayBeMalformed(left.type, right.type) ? spot : undefined };
  return mapRows('bool', [left, right], rule, options);
}

function equateNulls(a: Chunk, b: Chunk, out: WritableChunk, negate: number): void {
  for (let i = 0; i < out.size; i++) {
    if (a.isNull(i) || b.isNull(i)) out.int32[i] = Number(a.isNull(i) === b.isNull(i)) ^ negate;
  }
}
