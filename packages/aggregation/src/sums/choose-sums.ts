import { type ColumnType, isInteger, isNumeric, TickframeError } from '@tickframe/values';
import { describeValue, fitsInt64 } from '@tickframe/values/internal';
import { type OperatorInput, perGroup, type SpecContext, type SpecResult } from '../spec.js';
import { DecimalSums } from './decimal-sums.js';
import { FloatSums } from './float-sums.js';
import { Int64Sums } from './int64-sums.js';
import { ProductSums } from './product-sums.js';
import type { Sums, Term } from './sums.js';

export type SumType = 'float64' | 'int64' | 'decimal';

export function isSummable(type: ColumnType): boolean {
  return isNumeric(type) || type === 'bool';
}

/** As in formulas: int64 and decimal stay exact unless they meet a float. */
export function sumTypeOf(inputs: readonly OperatorInput[]): SumType {
  const types = inputs.map(({ column }) => column.type);
  if (types.includes('float64') || types.includes('float32')) return 'float64';
  return types.includes('decimal') ? 'decimal' : types.includes('int64') ? 'int64' : 'float64';
}

function isSmallWhole({ column: { type } }: OperatorInput): boolean {
  return type === 'bool' || (isInteger(type) && type !== 'int64');
}

/** The shared operator that suits the term and the types. */
export function sumsOf(context: SpecContext, term: Term, inputs: readonly OperatorInput[]): Sums {
  return context.operator(`sums of ${term}`, inputs, (): Sums => {
    const sumType = sumTypeOf(inputs);
    const { type } = inputs[0].column;
    if (term === 'product')
      return sumType === 'float64' ? new ProductSums(inputs.every(isSmallWhole)) : new DecimalSums(term);
    if (sumType !== 'float64' && type === 'decimal') return new DecimalSums(term);
    if (sumType !== 'float64' && type === 'int64') return new Int64Sums(term === 'magnitude');
    return new FloatSums(term === 'magnitude', isSmallWhole(inputs[0]));
  });
}

/** Sums, or means, as doubles. They are null where there are no terms. */
export function floatResult(sums: Sums, isMean: boolean): SpecResult {
  return { type: 'float64', read: (slots, out) => sums.readQuotients(slots, out, isMean) };
}

/** The sum of a term, in the type that its inputs call for. `column` is for the message of an overflow. */
export function bindSum(
  context: SpecContext,
  term: Term,
  inputs: readonly OperatorInput[],
  column: string,
): SpecResult {
  const sums = sumsOf(context, term, inputs);
  const type = sumTypeOf(inputs);
  if (type === 'float64') return floatResult(sums, false);
  const { name } = context;
  const result = perGroup(type, (slot) => {
    if (sums.count(slot) === 0) return null;
    const { finite } = sums.total(slot);
    if (type === 'decimal') return finite.toString();
    if (fitsInt64(finite.units)) return finite.units;
    const message = `Column ${describeValue(name)}: the sum of ${describeValue(column)}, ${finite}, does not fit int64`;
    throw new TickframeError('OVERFLOW', message);
  });
  const hasWords = sums instanceof Int64Sums || (sums instanceof DecimalSums && type === 'decimal');
  return hasWords ? { ...result, readWords: (slots, size, buffer) => sums.readWords(slots, size, buffer) } : result;
}
