import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { type ColumnSource, ConstantColumn, laneOf } from '@tickframe/column-source';
import { comparatorOf, describeValue, encoderOf, isOrdered, isOrdinaryNumber, isTime } from '@tickframe/values';
import { KernelColumn, mapPairs, testValues } from '../kernel-column.js';
import type { Spot } from '../syntax/spot.js';
import { constantOf, type Term, typeError } from '../term.js';

type DoubleKernel = (a: Float64Array, b: Float64Array, out: Int32Array, size: number) => void;

/** A comparison turned into a number compiles without a branch, so the time does not depend on the data. */
const OPERATORS = {
  '==': {
    holds: (order) => order === 0,
    kernel: (a, b, out, size) => {
      for (let i = 0; i < size; i++) out[i] = +(a[i] === b[i]);
    },
  },
  '!=': {
    holds: (order) => order !== 0,
    kernel: (a, b, out, size) => {
      for (let i = 0; i < size; i++) out[i] = +(a[i] !== b[i]);
    },
  },
  '<': {
    holds: (order) => order < 0,
    kernel: (a, b, out, size) => {
      for (let i = 0; i < size; i++) out[i] = +(a[i] < b[i]);
    },
  },
  '<=': {
    holds: (order) => order <= 0,
    kernel: (a, b, out, size) => {
      for (let i = 0; i < size; i++) out[i] = +(a[i] <= b[i]);
    },
  },
  '>': {
    holds: (order) => order > 0,
    kernel: (a, b, out, size) => {
      for (let i = 0; i < size; i++) out[i] = +(a[i] > b[i]);
    },
  },
  '>=': {
    holds: (order) => order >= 0,
    kernel: (a, b, out, size) => {
      for (let i = 0; i < size; i++) out[i] = +(a[i] >= b[i]);
    },
  },
} satisfies Record<string, { holds: (order: number) => boolean; kernel: DoubleKernel }>;

export type ComparisonOperator = keyof typeof OPERATORS;

export function comparison(operator: ComparisonOperator, leftTerm: Term, rightTerm: Term, spot: Spot): ColumnSource {
  const left = adapt(leftTerm, rightTerm);
  const right = adapt(rightTerm, left);
  const { type } = left.column;
  const isEquality = operator === '==' || operator === '!=';
  if (type !== right.column.type && !(isOrdinaryNumber(type) && isOrdinaryNumber(right.column.type))) {
    throw typeError(`Cannot compare ${type} with ${right.column.type}.`, spot);
  }
  if (!isEquality && !isOrdered(type)) throw typeError(`Values of type ${type} have no order.`, spot);
  const { holds, kernel } = OPERATORS[operator];
  if (laneOf(type) === 'float64') {
    return new KernelColumn('bool', [left.column, right.column], ([a, b], out) => {
      kernel(a.float64, b.float64, out.int32, out.size);
      if (a.nulls === null && b.nulls === null) return;
      if (isEquality) return equateNulls(a, b, out, Number(operator === '!='));
      out.addNullsOf(a);
      out.addNullsOf(b);
    });
  }
  const compare = comparatorOf(type);
  const test = (a: unknown, b: unknown): boolean | null =>
    isEquality ? holds(Number(a !== b)) : a === null || b === null ? null : holds(compare(a, b));
  const [a, b] = [constantOf(left), constantOf(right)];
  if (b !== undefined) return testValues(left.column, (value) => test(value, b));
  if (a !== undefined) return testValues(right.column, (value) => test(a, value));
  return mapPairs('bool', left.column, right.column, test);
}

function equateNulls(a: Chunk, b: Chunk, out: WritableChunk, negate: number): void {
  for (let i = 0; i < out.size; i++) {
    if (a.isNull(i) || b.isNull(i)) out.int32[i] = Number(a.isNull(i) === b.isNull(i)) ^ negate;
  }
}

/** A literal in the type of the value that it is compared with. */
function adapt(term: Term, { column: { type } }: Term): Term {
  const value = constantOf(term);
  const as = (given: unknown): Term => ({ column: new ConstantColumn(type, given), spot: term.spot });
  if (value === null) return as(null);
  if (typeof value === 'string' && isTime(type)) {
    if (encoderOf(type)(value) === undefined) throw typeError(`${describeValue(value)} is not an ISO time.`, term.spot);
    return as(value);
  }
  if (term.digits !== undefined && type === 'decimal' && Number.isFinite(value)) return as(term.digits);
  return term.digits !== undefined && type === 'int64' && /^-?\d+$/.test(term.digits) ? as(BigInt(term.digits)) : term;
}
