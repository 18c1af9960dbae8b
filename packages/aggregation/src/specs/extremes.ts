import { isOrdered } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { runningExtremesOf } from '../operators/running-extremes.js';
import { sortedValuesOf } from '../operators/sorted-values.js';
import type { Same } from '../result-types.js';
import { type AggSpec, checkedInput, perGroup, type SpecContext, type SpecResult } from '../spec.js';

export function min<Column extends string>(column: Column): AggSpec<Column, Same<Column>> {
  checkArguments('agg.min', arguments, 1);
  return { bind: (context) => bindExtreme(context, 'min', column), combine: min };
}

export function max<Column extends string>(column: Column): AggSpec<Column, Same<Column>> {
  checkArguments('agg.max', arguments, 1);
  return { bind: (context) => bindExtreme(context, 'max', column), combine: max };
}

function bindExtreme(context: SpecContext, end: 'min' | 'max', column: string): SpecResult {
  const input = checkedInput(context, end, column, isOrdered);
  const { type } = input.column;
  const extremes = context.removes
    ? sortedValuesOf(context, input, 'ends')
    : context.operator('runningExtremes', [input], () => runningExtremesOf(type));
  return perGroup(type, end === 'min' ? (slot) => extremes.min(slot) : (slot) => extremes.max(slot));
}
