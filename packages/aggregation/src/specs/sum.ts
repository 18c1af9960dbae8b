import type { FromColumn } from '@tickframe/table';
import { checkArguments } from '@tickframe/values/internal';
import { type AggSpec, checkedInput, perGroup } from '../spec.js';
import { bindSum, floatResult, isSummable, sumsOf } from '../sums/choose-sums.js';
import { wholeDecimal } from '../sums/rounding.js';

/** The exact sum, rounded once. That of a bool column counts the trues. */
export function sum<Column extends string>(column: Column): AggSpec<Column, FromColumn<Column, 'sum'>> {
  checkArguments('agg.sum', arguments, 1);
  return { bind: (context) => bindSum(context, 'value', [checkedInput(context, 'sum', column, isSummable)], column) };
}

/** The sum of the absolute values. */
export function absSum<Column extends string>(column: Column): AggSpec<Column, FromColumn<Column, 'sum'>> {
  checkArguments('agg.absSum', arguments, 1);
  return {
    bind: (context) => bindSum(context, 'magnitude', [checkedInput(context, 'absSum', column, isSummable)], column),
  };
}

export function avg<Column extends string>(column: Column): AggSpec<Column, FromColumn<Column, 'mean'>> {
  checkArguments('agg.avg', arguments, 1);
  return {
    bind(context) {
      const input = checkedInput(context, 'avg', column, isSummable);
      const sums = sumsOf(context, 'value', [input]);
      if (input.column.type !== 'decimal') return floatResult(sums, true);
      return perGroup('decimal', (slot) => {
        const count = sums.count(slot);
        return count === 0 ? null : sums.total(slot).finite.dividedBy(wholeDecimal(count)).toString();
      });
    },
  };
}
