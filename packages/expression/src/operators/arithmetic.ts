import { type ColumnSource, ConstantColumn } from '@tickframe/column-source';
import { isOrdinaryNumber } from '@tickframe/values';
import { KernelColumn } from '../kernel-column.js';
import type { Spot } from '../syntax/spot.js';
import { constantOf, type Term, typeError } from '../term.js';

type DoubleKernel = (a: Float64Array, b: Float64Array, out: Float64Array, size: number) => void;

const KERNELS = {
  '+': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = a[i] + b[i];
  },
  '-': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = a[i] - b[i];
  },
  '*': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = a[i] * b[i];
  },
  '/': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = a[i] / b[i];
  },
  '%': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = a[i] % b[i];
  },
  '**': (a, b, out, size) => {
    for (let i = 0; i < size; i++) out[i] = a[i] ** b[i];
  },
} satisfies Record<string, DoubleKernel>;

export type ArithmeticOperator = keyof typeof KERNELS;

export function arithmetic(operator: ArithmeticOperator, left: Term, right: Term, spot: Spot): ColumnSource {
  if (constantOf(left) === null || constantOf(right) === null) return new ConstantColumn('float64', null);
  for (const { column } of [left, right]) {
    if (!isOrdinaryNumber(column.type))
      throw typeError(`${operator} cannot take a value of type ${column.type}.`, spot);
  }
  const kernel = KERNELS[operator];
  return new KernelColumn('float64', [left.column, right.column], ([a, b], out) => {
    kernel(a.float64, b.float64, out.float64, out.size);
    out.addNullsOf(a);
    out.addNullsOf(b);
  });
}
