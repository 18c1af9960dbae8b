import { table } from '@tickframe/table';
import { select, sort, update } from '@tickframe/table-ops';
import { expect, test, vi } from 'vitest';
import { useRows, useViewport } from '../src/index.js';
import { frame, market, mount, strictly } from './mount.js';

test('waits for a table, and shows it without waiting for a frame', async () => {
  const hook = await mount(({ source }) => useRows(source));
  expect(hook.now).toEqual({ rows: [], status: 'loading', error: undefined });
  await hook.render({ source: table([{ A: 1 }]) });
  expect(hook.now).toEqual({ rows: [{ A: 1 }], status: 'ready', error: undefined });
});

test('many cycles and several hooks give one render a frame', async () => {
  const { prices, write } = market();
  const hook = await mount(() => [useRows(prices), useViewport(prices, { start: 0, end: 1 })]);
  const renders = hook.seen.length;
  for (let Price = 1; Price <= 20; Price++) write({ Id: 0, Price });
  expect(hook.seen).toHaveLength(renders);
  await frame();
  expect(hook.seen).toHaveLength(renders + 1);
  expect(hook.now.map(({ rows }) => rows[0].Price)).toEqual([20, 20]);
});

test('a change that is undone, or is in another column, renders nothing', async () => {
  const { prices, write } = market();
  const hook = await mount(() => useRows(prices, { columns: ['Sym'] }));
  const renders = hook.seen.length;
  write({ Id: 0, Sym: 'Z' });
  write({ Id: 0, Sym: 'A' }, { Id: 1, Price: 7 });
  await frame();
  expect(hook.seen).toHaveLength(renders);
});

test('follows random edits under a sort, and unchanged rows keep their identity as they move', async () => {
  const { graph, prices } = market(30);
  const sorted = select(sort(prices, 'Price'), ['Id', 'Sym', 'Time']);
  const hook = await mount(() => useRows(sorted), {}, strictly);
  let seed = 1;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  for (let round = 0; round < 150; round++) {
    const before = new Map(hook.now.rows.map((row) => [JSON.stringify(row), row]));
    for (let cycles = 1 + random(4); cycles > 0; cycles--) {
      prices.add([{ Id: random(60), Price: random(20) }]);
      prices.add([{ Id: random(60), Sym: 'ABC'[random(3)] }]);
      prices.remove([{ Id: random(60) }]);
      graph.tick();
    }
    await frame();
    expect(hook.now.rows).toEqual(sorted.toRows());
    for (const row of hook.now.rows) expect(row).toBe(before.get(JSON.stringify(row)) ?? row);
  }
});

test('reads only the rows that changed', async () => {
  const { prices, write } = market(1000);
  const hook = await mount(() => useRows(prices));
  const toRows = vi.spyOn(prices, 'toRows');
  write({ Id: 500, Price: -1 });
  await frame();
  expect(toRows.mock.results.flatMap(({ value }) => value)).toEqual([hook.now.rows[500]]);
});

test('a failure is a state, beside the last rows', async () => {
  const { prices, write } = market();
  const checked = update(prices, {
    Checked: ({ Price }) => {
      if (Price < 0) throw new Error('negative price');
      return Price;
    },
  });
  const hook = await mount(() => useRows(checked));
  write({ Id: 1, Price: 1 });
  write({ Id: 0, Price: -1 });
  await frame();
  expect(hook.now).toMatchObject({ status: 'error', error: checked.error, rows: { length: 5 } });
  expect((await mount(() => useRows(checked))).now).toMatchObject({ status: 'error', error: checked.error });
});

test('a misspelt column and a closed table are error states', async () => {
  const { prices, write } = market();
  const misspelt = await mount(() => useRows(prices, { columns: ['Prise'] }));
  write({ Id: 9 });
  await frame();
  expect(misspelt.now.error.message).toContain('Price');
  prices.close();
  expect((await mount(() => useRows(prices))).now.error.code).toBe('CLOSED');
});
