import { inspect } from 'node:util';
import { agg, blinkTable, expr, FormulaError, inputTable, table } from 'tickframe';
import { describe, expect, test } from 'vitest';
import { caughtUp, clientAt, clientOf, market, TRANSPORTS, until, watch } from './serving.js';

describe.each(TRANSPORTS)('writes over a %s', (transport) => {
  test('are refused unless the table is marked writable', async () => {
    const { server, graph, prices } = market();
    const remote = (await clientOf(server, transport)).table('prices');
    for (const write of [remote.add([{ Id: 9 }]), remote.remove([{ Id: 0 }]), remote.clear()].map((each) =>
      each.catch((error) => error),
    )) {
      expect(await write).toMatchObject({ code: 'UNSUPPORTED', message: expect.stringContaining('read-only') });
    }
    graph.tick();
    expect(prices.size).toBe(6);
    expect(() => server.set('dear', prices.where('Price > 1'), { writable: true })).toThrow('Only an input table');
  });

  test('take rows, columns and tables, whole or not at all', async () => {
    const { server, graph, prices } = market({ size: 2 });
    const remote = (await clientOf(server.set('prices', prices, { writable: true }), transport)).table('prices');
    await remote.add([{ Id: 0, Price: 5 }]);
    await remote.add({ Id: Int32Array.of(2), Price: Float64Array.of(NaN) });
    await remote.add(table([{ Id: 3, Sym: 'T' }]));
    await remote.remove([{ Id: 1 }]);
    await expect(remote.add([{ Id: 4 }, { Id: 5, Price: 'dear' }])).rejects.toThrow('Price');
    await expect(remote.where('Id > 2').clear()).rejects.toThrow('not to a query');
    graph.tick();
    expect(prices.toColumns()).toEqual({ Id: [0, 2, 3], Sym: ['A', null, 'T'], Price: [5, NaN, null] });
    await remote.clear();
    graph.tick();
    expect(prices.size).toBe(0);
  });
});

test('mistakes come back with their codes', async () => {
  const { server, graph, prices } = market();
  server.set('fixed', prices.withAttributes({ sortableColumns: ['Id'] }));
  server.set('blink', blinkTable({ N: 'int32' }, { graph }));
  server.set('things', table({ Thing: [new Map()] }, { schema: { Thing: 'object' } }));
  const client = await clientOf(server);
  const remote = client.table('prices');
  const error = await remote
    .where('Price > > 1')
    .describe()
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FormulaError);
  expect(() => prices.where('Price > > 1')).toThrow(
    expect.objectContaining({ message: error.message, start: error.start }),
  );
  await expect(client.table('price').follow()).rejects.toThrow(/Did you mean .prices./);
  await expect(client.tree('prices')).rejects.toMatchObject({ code: 'TYPE_MISMATCH' });
  await expect(client.table('blink').follow()).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  await expect(client.table('things').follow()).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  for (const sort of ['Price', ['Id', 'Price'], { Price: 'asc' }, [['Price', 'desc']]]) {
    await expect(client.table('fixed').select(['Id', 'Price']).sort(sort).describe()).rejects.toThrow('sortable');
  }
  expect(() => remote.where((row) => row.Price > 1)).toThrow('callbacks cannot travel');
  expect(() => client.table(7)).toThrow('A name must be text');
  await expect(clientAt('http://127.0.0.1')).rejects.toThrow('ws://');
  expect(
    (
      await client
        .table('fixed')
        .sort({ Id: 'desc' })
        .where(expr`Sym == ${'A'}`)
        .describe()
    ).size,
  ).toBe(2);
  expect(server.stats().subscriptions).toBe(0);
});

test('a view prints as a local one does', async () => {
  const { server, prices } = market();
  const totals = prices.rollup({ Price: agg.sum('Price') }, ['Sym']);
  const view = await (await clientOf(server.set('totals', totals))).tree('totals');
  expect(inspect(view)).toBe('[tree view: no rows have arrived]');
  using local = totals.view();
  for (const each of [view, local]) each.setViewport(1, 3, ['Price']);
  await view.getViewportData();
  expect(inspect(view)).toBe(inspect(local));
  expect(inspect(view)).toContain('(2 of 4 rows, from row 1)');
  view.close();
  expect(inspect(view)).toBe('[closed tree view]');
});

test('a view undoes a refused change, and goes on', async () => {
  const { server, prices } = market();
  const client = await clientOf(server.set('totals', prices.rollup({ Price: agg.sum('Price') }, ['Sym'])));
  const view = await client.tree('totals');
  const refusals = [];
  view.addEventListener('requestfailed', ({ detail }) => refusals.push(detail.code));
  expect(view.size).toBe(-1);
  view.setViewport(0, 10);
  view.applyFilter('Price >');
  view.applyFilter('Price > 20');
  view.applySort('Sym');
  await caughtUp(client);
  expect(view.applyFilter('Prise > 1')).toEqual(['Price > 20']);
  expect(view.applySort('Nothing')).toBe('Sym');
  expect((await view.getViewportData()).rows.map(({ values }) => values.Price)).toEqual([120, 30, 40, 50]);
  expect([refusals, view.filter, view.sort]).toEqual([['UNKNOWN_COLUMN', 'UNKNOWN_COLUMN'], ['Price > 20'], 'Sym']);

  view.collapse(0);
  expect(view.isExpanded(0)).toBe(false);
  expect((await view.getTotalsTable()).toRows()).toMatchObject([{ Price: 120 }]);
  expect((await view.getGrandTotalsTable()).toRows()).toMatchObject([{ Price: 150 }]);
  expect((await view.copy()).filter).toEqual([]);
  view.close();
  expect(() => view.expandAll()).toThrow('closed');
});

test('subscribers move to what replaces a name, and fail when it goes', async () => {
  const { server, prices } = market();
  const client = await clientOf(server.set('shown', prices));
  const followed = await client.table('shown').follow();
  const seen = watch(client.table('shown'), { start: 0, end: 9 });
  await caughtUp(client);
  server.set('shown', prices.head(2));
  await until(() => expect([followed.size, seen.size]).toEqual([2, 2]));
  server.delete('shown');
  await until(() => expect([followed.error?.code, seen.error?.code]).toEqual(['CLOSED', 'CLOSED']));
  expect(client.served.map(({ name }) => name)).toEqual(['prices']);
});

test('a table that fails on the server fails only its own subscribers', async () => {
  const { server, graph, prices, write } = market();
  const names = inputTable({ Id: 'int32' }, { graph });
  const client = await clientOf(server.set('joined', prices.naturalJoin(names, { on: ['Id'] })));
  const [joined, sound] = [await client.table('joined').follow(), await client.table('prices').follow()];
  names.add({ Id: [1, 1] });
  write({ Id: 6 });
  await caughtUp(client);
  expect([joined.error.code, sound.size]).toEqual(['DUPLICATE_KEY', 7]);
});
