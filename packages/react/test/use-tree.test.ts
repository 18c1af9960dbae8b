import { agg } from '@tickframe/aggregation';
import { rollup } from '@tickframe/hierarchical';
import { expect, test } from 'vitest';
import { useTree } from '../src/index.js';
import { frame, market, mount, strictly } from './mount.js';

test('follows ticks, sorts, expansion and scrolling, and keeps unchanged rows', async () => {
  const { prices, write } = market();
  const view = rollup(prices, { Sum: agg.sum('Price') }, ['Sym', 'Id']).view();
  const hook = await mount((range) => useTree(view, range), { start: 0, end: 10 }, strictly);
  await frame();
  const { rows } = hook.now;
  expect(rows.map(({ values }) => values.Sum)).toEqual([100, 60, 40]);

  write({ Id: 1, Price: 110 });
  view.applySort({ Sum: 'desc' });
  await frame();
  expect(hook.now.rows.map(({ values }) => values.Sum)).toEqual([200, 140, 60]);
  expect(hook.now.rows[2]).toBe(rows[1]);

  view.expand(hook.now.rows[1]);
  await hook.render({ start: 2, end: 4 });
  await frame();
  expect(hook.now).toMatchObject({ start: 2, size: 5, rows: [{ node: ['B', 1] }, { node: ['B', 3] }] });
});

test('a closed view is an error state', async () => {
  const view = rollup(market().prices, { Rows: agg.count() }, ['Sym']).view();
  view.close();
  expect((await mount(() => useTree(view, { start: 0, end: 1 }))).now.error.code).toBe('CLOSED');
});
