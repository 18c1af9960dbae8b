import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { decimalWord } from '@tickframe/chunk/internal';
import { type ColumnSource, laneOf } from '@tickframe/column-source';
import { type ColumnType, decodeValue, isNumeric, isOrdered, isTime } from '@tickframe/values';
import { compareInt64, compareInt64ToDoubles } from '../evaluation/int64-kernels.js';
import { isConstant, mapChunks } from '../evaluation/kernel-column.js';
import type { Bound } from '../sieves/range-kernel.js';
import { boundSieve, withSieve } from '../sieves/sieve.js';
import { type FastKernel, mapRows } from '../evaluation/map-rows.js';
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
  const areNumbers = isNumeric(left.type) ? isNumeric(right.type) : isTime(left.type) && left.type === right.type;
  const column = comparedColumn(operator, left, right, areNumbers, spot);
  const bound = areNumbers && !isConstant(left) ? boundOf(left.type, right) : undefined;
  if (bound === undefined || operator === '!=') return column;
  return withSieve(column, () => boundSieve(left, operator, bound, column));
}

/** A constant as a range kernel takes it for a column of this type, if it can. */
function boundOf(type: ColumnType, constant: ColumnSource): Bound | undefined {
  const value = isConstant(constant) ? (constant.stored as Bound | string | null) : null;
  if (value === null || (typeof value === 'bigint' && laneOf(type) !== 'int64')) return undefined;
  if (typeof value !== 'string') return value;
  return Number.isNaN(decimalWord(value)) ? undefined : decimalWord(value);
}

function comparedColumn(
  operator: ComparisonOperator,
  left: ColumnSource,
  right: ColumnSource,
  areNumbers: boolean,
  spot: Spot,
): ColumnSource {
  const isEquality = operator === '==' || operator === '!=';
  const negate = Number(operator === '!=');
  const accepts = ACCEPTS[operator];
  // A decimal's word compares with other numbers as the decimal does.
  const fast: FastKernel = ([a, b], out) => {
    if (a.lane === 'object' || b.lane === 'object') return false;
    const { int32: verdicts, size } = out;
    if (a.lane === 'int64' && b.lane === 'int64') compareInt64(a.halves, b.halves, accepts, verdicts, size);
    else if (a.lane === 'int64') compareInt64ToDoubles(a, b.float64, accepts, verdicts);
    else if (b.lane === 'int64') compareInt64ToDoubles(b, a.float64, ACCEPTS[MIRRORED[operator]], verdicts);
    else if (isConstant(right)) AGAINST_CONSTANT[operator](a.float64, b.float64[0], verdicts, size);
    else BETWEEN_COLUMNS[operator](a.float64, b.float64, verdicts, size);
    if (isEquality && (a.nulls !== null || b.nulls !== null)) equateNulls(a, b, out, negate);
    return true;
  };
  const order = orderOf(left.type, right.type, spot);
  const rule = (a: unknown, b: unknown): number => {
    if (a === null || b === null) return Number(a === b) ^ negate;
    const sign = order(a, b);
    return (accepts >> (Number.isNaN(sign) ? 3 : sign + 1)) & 1;
  };
  return mapRows('bool', [left, right], rule, {
    seesNull: isEquality,
    spot: mayBeMalformed(left.type, right.type) ? spot : undefined,
    fast: areNumbers ? fast : undefined,
    test:
      left.type === 'string' && right.type === 'string' && isConstant(right) && right.stored !== null
        ? textTest(accepts, right.stored as string)
        : undefined,
  });
}

function textTest(accepts: number, other: string): (text: string) => boolean {
  const [ifLess, ifEqual, ifGreater] = [1, 2, 4].map((bit) => (accepts & bit) !== 0);
  return (text) => (text === other ? ifEqual : ifLess === ifGreater || text < other ? ifLess : ifGreater);
}

function equateNulls(a: Chunk, b: Chunk, out: WritableChunk, negate: number): void {
  for (let i = 0; i < out.size; i++) {
    if (a.isNull(i) || b.isNull(i)) out.int32[i] = Number(a.isNull(i) === b.isNull(i)) ^ negate;
  }
}
