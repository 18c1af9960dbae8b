import type { FromColumn } from '@tickframe/table';
import { checkOptions, invalidArgument } from '@tickframe/table/internal';
import { type ColumnType, isNumeric, isOrdered } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { sortedValuesOf } from '../operators/sorted-values.js';
import { Digests } from '../operators/t-digest.js';
import { interpolate, interpolateExactly } from '../operators/interpolate.js';
import type { Same } from '../result-types.js';
import { type AggSpec, checkedInput, perGroup, type SpecContext, type SpecResult } from '../spec.js';

type Method = 'nearest' | 'linear';

/** The middle value, or the mean of the middle two. */
export function median<Column extends string>(column: Column): AggSpec<Column, FromColumn<Column, 'mean'>> {
  checkArguments('agg.median', arguments, 1);
  return { bind: (context) => bindPercentile(context, 'median', column, 0.5, 'linear') };
}

/** The value at rank (n − 1) × `p`. Between two values, `nearest` rounds the rank and `linear` interpolates. */
export function percentile<Column extends string, M extends Method = 'nearest'>(
  column: Column,
  p: number,
  options: { readonly method?: M } = {},
): AggSpec<Column, NoInfer<M extends 'linear' ? FromColumn<Column, 'mean'> : Same<Column>>> {
  checkArguments('agg.percentile', arguments, 3);
  checkOptions(options, 'agg.percentile', ['method']);
  const method: Method = options.method ?? 'nearest';
  checkFraction(p);
  if (method !== 'nearest' && method !== 'linear') throw invalidArgument('method', "'nearest' or 'linear'", method);
  return { bind: (context) => bindPercentile(context, 'percentile', column, p, method) };
}

/** An estimate of the linear percentile, in bounded memory. The table fails if a row is removed or its value changes. */
export function approxPercentile<Column extends string>(column: Column, p: number): AggSpec<Column, number | null> {
  checkArguments('agg.approxPercentile', arguments, 2);
  checkFraction(p);
  return {
    bind(context) {
      const input = checkedInput(context, 'approxPercentile', column, isNumeric);
      const digests = context.operator('digests', [input], () => new Digests());
      return perGroup('float64', (slot) => digests.percentile(slot, p));
    },
  };
}

function checkFraction(p: number): void {
  if (typeof p !== 'number' || !(p >= 0 && p <= 1)) throw invalidArgument('A percentile', 'a number from 0 to 1', p);
}

function bindPercentile(
  context: SpecContext,
  aggregate: string,
  column: string,
  p: number,
  method: Method,
): SpecResult {
  const input = checkedInput(context, aggregate, column, method === 'linear' ? isNumeric : isOrdered);
  const { type } = input.column;
  const { sets } = sortedValuesOf(context, input, 'ranks');
  const resultType: ColumnType = method === 'nearest' || type === 'decimal' ? type : 'float64';
  return perGroup(resultType, (slot) => {
    const lastRank = sets.size(slot) - 1;
    if (lastRank < 0) return null;
    if (sets.hasNaN(slot)) return NaN;
    if (method === 'nearest') return sets.at(slot, Math.round(lastRank * p));
    const rank = Math.floor(lastRank * p);
    const below = sets.at(slot, rank) as number | bigint | string;
    const above = sets.at(slot, Math.min(rank + 1, lastRank)) as number | bigint | string;
    if (typeof below === 'number') return interpolate(below, above as number, lastRank * p - rank);
    return interpolateExactly(below, above as bigint | string, lastRank, p);
  });
}
