import { laneOf } from '@tickframe/column-source';
import type { FromColumn } from '@tickframe/table';
import { comparatorOf, isOrdered } from '@tickframe/values';
import { RunningExtremes, RunningNumberExtremes } from '../operators/running-extremes.js';
import { SortedValues } from '../operators/sorted-values.js';
import { type AggSpec, type SpecContext, type SpecResult, unsupportedType } from '../spec.js';

export function min<Column extends string>(column: Column): AggSpec<Column, FromColumn<Column, 'same'>> {
  return { bind: (context) => bindExtreme(context, 'min', column) };
}

export function max<Column extends string>(column: Column): AggSpec<Column, FromColumn<Column, 'same'>> {
  return { bind: (context) => bindExtreme(context, 'max', column) };
}

function bindExtreme(context: SpecContext, end: 'min' | 'max', column: string): SpecResult {
  const input = context.input(column);
  const { type } = input.column;
  if (!isOrdered(type)) throw unsupportedType(end, column, type);
  const extremes = context.removes
    ? context.operator('sortedValues', [input], () => new SortedValues(type))
    : context.operator('runningExtremes', [input], () =>
        laneOf(type) === 'float64' ? new RunningNumberExtremes() : new RunningExtremes(comparatorOf(type)),
      );
  return {
    type,
    read(slots, out) {
      for (let i = 0; i < out.size; i++) {
        const value = extremes[end](slots[i]);
        // The two zeros tie, so which one is held depends on the order of arrival. The result must not.
        out.set(i, value === 0 ? 0 : value);
      }
    },
  };
}
