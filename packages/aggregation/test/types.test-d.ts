import { agg, aggBy, type GroupedRows, lastBy, type RemovingOperator, selectDistinct } from '@tickframe/aggregation';
import { inputTable, type Table } from '@tickframe/table';
import { expectTypeOf } from 'vitest';

const t = inputTable({ K: 'string!', X: 'float64!', N: 'int32', L: 'int64!', D: 'decimal!', T: 'timestamp!' });
declare function rowOf<Row extends object>(table: Table<Row>): Row;

const results = aggBy(
  t,
  {
    Rows: agg.countWhere((row) => row.X.toFixed() === row.K),
    Abs: agg.absSum('L'),
    Wsum: agg.wsum('X', 'N'),
    Wavg: agg.wavg('L', 'X'),
    Exact: agg.wavg('D', 'D'),
    Var: agg.var('X'),
    Median: agg.median('L'),
    Nearest: agg.percentile('T', 0.9),
    Linear: agg.percentile('L', 0.9, { method: 'linear' }),
    Top: agg.sortedLast('T', ['X', 'N']),
    Set: agg.distinct('N'),
    WithNull: agg.distinct('N', { nulls: true }),
    One: agg.unique('X'),
    All: agg.group('N'),
    Range: agg.formula(['X'], (xs) => Math.max(...xs) - Math.min(...xs)),
    Text: agg.formula(['K', 'T'], (keys, times) => keys[0] + times[0].getTime(), 'string!'),
  },
  ['K'],
);
expectTypeOf(rowOf(results)).toEqualTypeOf<{
  K: string;
  Rows: number;
  Abs: bigint;
  Wsum: number | null;
  Wavg: number;
  Exact: string | null;
  Var: number | null;
  Median: number;
  Nearest: Date;
  Linear: number;
  Top: Date;
  Set: number[];
  WithNull: (number | null)[];
  One: number | null;
  All: (number | null)[];
  Range: number | null;
  Text: string;
}>();

const specs = {
  Rows: agg.count(),
  Some: agg.countWhere('X > 1'),
  Sum: agg.sum('X'),
  All: agg.group('X'),
  First: agg.formula(['X'], (xs: number[]) => xs[0]),
};
type Totals<Sum> = { K: string; Rows: number; Some: number; Sum: Sum; All: number[]; First: number | null };
expectTypeOf(rowOf(aggBy(t, specs, ['K'], { preserveEmpty: false }))).toEqualTypeOf<Totals<number>>();
expectTypeOf(rowOf(aggBy(t, specs, ['K'], { preserveEmpty: true }))).toEqualTypeOf<Totals<number | null>>();
expectTypeOf(rowOf(aggBy(t, specs, ['K'], { initialGroups: t }))).toEqualTypeOf<Totals<number | null>>();
expectTypeOf(rowOf(selectDistinct(t, ['K']))).toEqualTypeOf<{ K: string }>();
expectTypeOf(rowOf(lastBy(t, ['K']))).toEqualTypeOf(rowOf(t));

declare const counter: RemovingOperator & { counts: bigint[] };
const custom = agg.custom({
  columns: ['X'],
  type: 'int64!',
  create: () => counter,
  result: (c, slot) => c.counts[slot],
});
expectTypeOf(rowOf(aggBy(t, { C: custom }))).toEqualTypeOf<{ C: bigint }>();

// @ts-expect-error: no such weight
aggBy(t, { A: agg.wavg('X', 'Size') });
// @ts-expect-error: no such column in the row
aggBy(t, { A: agg.countWhere((row) => row.Size > 1) });
// @ts-expect-error: the lists hold text
aggBy(t, { A: agg.formula(['K'], (keys) => keys[0]) });
// @ts-expect-error: an initial group needs its key
aggBy(t, {}, ['K'], { initialGroups: [{ X: 1 }] });
// @ts-expect-error: no such key
lastBy(t, ['Sym']);
// @ts-expect-error: an operator that says it removes must have the method
export const addsOnly: RemovingOperator = { grow() {}, add(_rows: GroupedRows) {}, release() {} };
