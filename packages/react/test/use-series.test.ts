import { expect, test } from 'vitest';
import { useSeries } from '../src/index.js';
import { frame, market, mount } from './mount.js';

test('gives numbers for a chart, with gaps, once the chart has a width', async () => {
  const { prices, write } = market(2);
  const hook = await mount(({ width }) => useSeries(prices, { x: 'Time', y: ['Price', 'Id'], width }), { width: 0 });
  expect(hook.now).toMatchObject({ status: 'loading', data: [[], [], []] });
  await hook.render({ width: 100 });
  write({ Id: 2, Time: 2000 }, { Id: 3, Price: 1 });
  await frame();
  expect(hook.now.data).toEqual([
    [0, 1000, 2000],
    [0, 10, null],
    [0, 1, 2],
  ]);
});

test('downsamples, counts the source, and zooms without going blank', async () => {
  const { prices, write } = market(5000);
  const hook = await mount(({ range }) => useSeries(prices, { x: 'Id', y: 'Price', width: 20, range }));
  expect(hook.now.data[0].length).toBeLessThan(240);
  expect(hook.now.data[0]).not.toContain(1003);
  const renders = hook.seen.length;
  await hook.render({ range: [1000, 1010] });
  write({ Id: 5000, Price: 0 });
  await frame();
  expect(hook.now.data[0]).toContain(1003);
  expect(hook.now.sourceSize).toBe(5001);
  expect(hook.seen.slice(renders).map(({ status }) => status)).toEqual(['ready', 'ready']);

  const { data } = hook.now;
  await hook.render({ range: [1000, 1010] });
  write({ Id: 1003, Sym: 'Z' });
  await frame();
  expect(hook.now.data).toBe(data);
});

test('a bad zoom stays an error through ticks, until a good one comes', async () => {
  const { prices, write, nodes } = market();
  const before = nodes();
  const hook = await mount(({ width }) => useSeries(prices, { x: 'Id', y: 'Price', width }), { width: 10 });
  await hook.render({ width: -1 });
  write({ Id: 5 });
  await frame();
  expect(hook.now).toMatchObject({ status: 'error', sourceSize: 5 });
  expect(nodes()).toBe(before);
  await hook.render({ width: 20 });
  await frame();
  expect(hook.now).toMatchObject({ status: 'ready', sourceSize: 6 });
});
