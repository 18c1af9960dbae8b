import { agg, inputTable, type Table, type TreeTable } from 'tickframe';
import { expectTypeOf } from 'vitest';
import { connect, TableServer } from '../src/index.js';

type Trade = { Sym: string; Price: number | null };

const trades = inputTable({ Sym: 'string!', Price: 'float64' });
const server = new TableServer().set('trades', trades, { writable: true });
server.set('totals', trades.rollup({ Rows: agg.count() }, ['Sym']));
server.accept(new MessageChannel().port1);

const client = await connect(new Worker('engine.js'));
const remote = client.table<Trade>('trades');
expectTypeOf(await remote.where('Price > 1').sort('Sym').follow()).toEqualTypeOf<Table<Trade>>();
expectTypeOf((await remote.select(['Sym']).follow()).toRows()).toEqualTypeOf<{ Sym: string }[]>();
remote.viewport({ start: 0, end: 1, columns: ['Sym'] }, (rows) =>
  expectTypeOf(rows).toEqualTypeOf<{ Sym: string }[]>(),
);
remote.series({ x: 'Price', y: ['Price'], width: 1 }, ({ Price }) =>
  expectTypeOf(Price).toEqualTypeOf<(number | null)[]>(),
);
client.addEventListener('reconnectfailed', ({ detail }) => expectTypeOf(detail).toEqualTypeOf<Error>());

const view = await client.tree<{ Rows: number }, string[], Trade>('totals');
expectTypeOf(view).toExtend<TreeTable<{ Rows: number }, string[], Trade, true>>();
expectTypeOf((await view.getViewportData()).rows[0].node).toEqualTypeOf<string[]>();

// @ts-expect-error There is no such column.
remote.sort('Prise');
// @ts-expect-error A callback cannot travel.
remote.where((row: Trade) => row.Sym === 'A');
// @ts-expect-error There is no such event.
client.addEventListener('disconnected', () => {});
// @ts-expect-error Rows are not a table.
server.set('rows', [{ Sym: 'A' }]);
