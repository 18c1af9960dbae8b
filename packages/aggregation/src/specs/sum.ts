import type { FromColumn } from '@tickframe/table';
import { Decimal, describeValue, fitsInt64, isNumeric, TickframeError } from '@tickframe/values';
import { DecimalSums } from '../operators/decimal-sums.js';
import { FloatSums } from '../operators/float-sums.js';
import { type AggSpec, type SpecContext, type SpecResult, unsupportedType } from '../spec.js';

/** The exact sum, rounded once. That of a bool column counts the trues. */
export function sum<Column extends string>(column: Column): AggSpec<Column, FromColumn<Column, 'sum'>> {
  return { bind: (context) => bindSum(context, 'sum', column) };
}

export function avg<Column extends string>(column: Column): AggSpec<Column, FromColumn<Column, 'mean'>> {
  return { bind: (context) => bindSum(context, 'avg', column) };
}

function bindSum(context: SpecContext, aggregate: 'sum' | 'avg', column: string): SpecResult {
  const input = context.input(column);
  const { type } = input.column;
  const isMean = aggregate === 'avg';
  if (!isNumeric(type) && type !== 'bool') throw unsupportedType(aggregate, column, type);
  if (type !== 'int64' && type !== 'decimal') {
    const sums = context.operator('floatSums', [input], () => new FloatSums());
    return {
      type: 'float64',
      read(slots, out) {
        for (let i = 0, { size, float64: results } = out; i < size; i++) {
          const count = sums.count(slots[i]);
          if (count === 0) out.setNull(i);
          else results[i] = sums.quotient(slots[i], isMean ? count : 1);
        }
      },
    };
  }
  const exact = context.operator('decimalSums', [input], () => new DecimalSums());
  const { name } = context;
  const finish = (total: Decimal, count: number): unknown => {
    const result = isMean ? total.dividedBy(new Decimal(BigInt(count))) : total;
    if (type === 'decimal') return result.toString();
    if (isMean) return result.toNumber();
    if (fitsInt64(total.units)) return total.units;
    throw new TickframeError(
      'OVERFLOW',
      `Column ${describeValue(name)}: the sum of ${describeValue(column)}, ${total}, does not fit int64`,
    );
  };
  return {
    type: isMean && type === 'int64' ? 'float64' : type,
    read(slots, out) {
      for (let i = 0; i < out.size; i++) {
        const count = exact.counts[slots[i]];
        out.set(i, count === 0 ? null : finish(exact.sums[slots[i]], count));
      }
    },
  };
}
