import { agg } from '@tickframe/aggregation';
import { rollup } from '@tickframe/hierarchical';
import type { Client } from '@tickframe/remote';
import { inputTable } from '@tickframe/table';
import { where } from '@tickframe/table-ops';
import { expectTypeOf } from 'vitest';
import { useQuery, useRows, useSeries, useTree, useViewport } from '../src/index.js';

const trades = inputTable({ Sym: 'string!', Price: 'float64' });
const range = { start: 0, end: 10 };

const { value: dear } = useQuery(() => where(trades, 'Price > 1'), []);
expectTypeOf(useRows(dear).rows[0]).toEqualTypeOf<{ Sym: string; Price: number | null }>();
expectTypeOf(useRows(dear, { columns: ['Sym'] }).rows[0]).toEqualTypeOf<{ Sym: string }>();
expectTypeOf(useViewport(dear, range).rows[0]).toEqualTypeOf<{ Sym: string; Price: number | null }>();
expectTypeOf(useViewport(dear, { ...range, columns: ['Sym'] }).rows[0]).toEqualTypeOf<{ Sym: string }>();
expectTypeOf(useQuery(async () => trades, []).value).toEqualTypeOf<typeof trades | undefined>();

const { value: view } = useQuery(() => rollup(trades, { Rows: agg.count() }, ['Sym']).view(), []);
expectTypeOf(useTree(view, range).rows[0].values).toEqualTypeOf<{ Sym: string | null; Rows: number }>();

// @ts-expect-error There is no such column.
useRows(dear, { columns: ['Prise'] });
// @ts-expect-error There is no such column.
useSeries(dear, { x: 'Price', y: ['Prise'], width: 100 });

declare const client: Client;
type Trade = { Sym: string; Price: number };
const remote = client.table<Trade>('trades');
expectTypeOf(useViewport(remote, range).rows[0]).toEqualTypeOf<Trade>();
expectTypeOf(useViewport(remote, { ...range, columns: ['Sym'] }).rows[0]).toEqualTypeOf<{ Sym: string }>();
expectTypeOf(useRows(useQuery(() => remote.follow(), []).value).rows[0]).toEqualTypeOf<Trade>();
expectTypeOf(useTree(await client.tree<Trade>('totals'), range).rows[0].values).toEqualTypeOf<Trade>();
// @ts-expect-error There is no such column.
useSeries(remote, { x: 'Price', y: ['Prise'], width: 100 });
