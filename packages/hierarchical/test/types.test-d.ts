import { agg } from '@tickframe/aggregation';
import { inputTable } from '@tickframe/table';
import { expectTypeOf } from 'vitest';
import { rollup, tree } from '../src/index.js';

const trades = inputTable({ Id: 'int32!', Parent: 'int32', Sym: 'string!', Size: 'int32!' });

const totals = rollup(trades, { Volume: agg.sum('Size'), Rows: agg.count() }, ['Sym'], {
  derive: { Mean: (row) => row.Volume / row.Rows },
});
expectTypeOf(totals.snapshot().rows[0].values).toEqualTypeOf<{
  Sym: string | null;
  Volume: number;
  Rows: number;
  Mean: number;
}>();
expectTypeOf(totals.snapshotColumns({ columns: ['Rows'] }).values).toEqualTypeOf<{ Rows: number[] }>();
expectTypeOf(totals.view().selectDistinct(['Id']).toRows()).toEqualTypeOf<{ Id: number }[]>();
totals.snapshot({ expansions: trades });
totals.view().applyFilter((row) => row.Size > 1);

const opened = rollup(trades, { Kinds: agg.countDistinct('Sym') }, [], { constituents: true }).snapshot().rows[0];
expectTypeOf(opened.values.Kinds).toEqualTypeOf<number | string | null>();
expectTypeOf(opened.values.Size).toEqualTypeOf<number | undefined>();

const nodes = tree(trades, { id: 'Id', parent: 'Parent' });
expectTypeOf(nodes.snapshot().rows[0].node).toEqualTypeOf<number>();

// @ts-expect-error A misspelt input.
rollup(trades, { Volume: agg.sum('Sise') }, ['Sym']);
// @ts-expect-error A misspelt key.
rollup(trades, {}, ['Sim']);
// @ts-expect-error A formula sees the aggregates, not the source.
rollup(trades, { Rows: agg.count() }, ['Sym'], { derive: { Twice: (row) => 2 * row.Size } });
// @ts-expect-error A misspelt parent.
tree(trades, { id: 'Id', parent: 'Parnet' });
// @ts-expect-error A node of the wrong type.
nodes.snapshot({ expansions: [{ node: 'a', action: 'expand' }] });
// @ts-expect-error A column that the rollup does not have.
totals.view().applySort({ Size: 'asc' });
// @ts-expect-error A misspelt column in an attribute.
nodes.withAttributes({ sortableColumns: ['Sise'] });
