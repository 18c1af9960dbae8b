import { agg } from '@tickframe/aggregation';
import { rollup } from '@tickframe/hierarchical';
import { sort, where } from '@tickframe/table-ops';
import { Activity, createElement, Suspense, use } from 'react';
import { renderToString } from 'react-dom/server';
import { expect, test } from 'vitest';
import { useQuery, useRows, useSeries, useTree, useViewport } from '../src/index.js';
import { frame, market, mount, strictly } from './mount.js';

function useEverything(prices, filter = 'Price > 0') {
  const sorted = useQuery(() => sort(where(prices, filter), 'Id'), [prices, filter]);
  const view = useQuery(() => rollup(prices, { Rows: agg.count() }, ['Sym']).view(), [prices]);
  return [
    sorted,
    useRows(sorted.value),
    useViewport(sorted.value, { start: 0, end: 2 }),
    useSeries(sorted.value, { x: 'Id', y: 'Price', width: 10 }),
    useTree(view.value, { start: 0, end: 2 }),
  ];
}

const statuses = (states) => [...new Set(states.map(({ status }) => status))];

test('Strict Mode and new dependencies leave no node behind', async () => {
  const { prices, nodes } = market();
  const before = nodes();
  const plain = await mount(() => useEverything(prices));
  const mounted = nodes();
  expect(mounted).toBeGreaterThan(before);
  await plain.unmount();

  const hook = await mount(({ filter }) => useEverything(prices, filter), {}, strictly);
  await hook.render({ filter: 'Price > 20' });
  await frame();
  expect(hook.now[1].rows.map(({ Id }) => Id)).toEqual([3, 4]);
  expect(statuses(hook.seen.flat())).toEqual(['loading', 'ready']);
  expect(statuses(hook.now)).toEqual(['ready']);
  expect(nodes()).toBe(mounted);
  await hook.unmount();
  expect(nodes()).toBe(before);
});

test('an abandoned render makes nothing', async () => {
  const { prices, nodes } = market();
  const before = nodes();
  const never = new Promise(() => {});
  let renders = 0;
  function useSuspended() {
    useEverything(prices);
    useSeries(prices, { x: 'Id', y: 'Price', width: 10 });
    renders++;
    use(never);
  }
  await mount(useSuspended, {}, (probe) => createElement(Suspense, null, probe));
  expect(renders).toBeGreaterThan(0);
  expect(nodes()).toBe(before);
});

test('a hidden component frees its query, and has a current one when it is shown', async () => {
  const { prices, nodes, write } = market();
  const before = nodes();
  const wrap = (probe, { mode }) => createElement(Activity, { mode }, probe);
  const hook = await mount(() => useEverything(prices), { mode: 'visible' }, wrap);
  await hook.render({ mode: 'hidden' });
  expect(nodes()).toBe(before);
  write({ Id: 9, Price: 1 });
  await hook.render({ mode: 'visible' });
  await frame();
  expect(statuses(hook.now)).toEqual(['ready']);
  expect(hook.now[1].rows).toHaveLength(5);
});

test('the server renders the loading state, and makes nothing', () => {
  const { prices, nodes } = market();
  const before = nodes();
  const Page = () => statuses([...useEverything(prices), useRows(prices)]).join();
  expect(renderToString(createElement(Page))).toBe('loading');
  expect(nodes()).toBe(before);
});

test('a mistake is an error state, and frees the steps before it', async () => {
  const { prices, nodes } = market();
  const before = nodes();
  const hook = await mount(({ filter }) => useQuery(() => where(sort(prices, 'Price'), filter), [filter]), {
    filter: 'Prise > 1',
  });
  expect(hook.now).toMatchObject({ status: 'error', value: undefined, error: { code: 'UNKNOWN_COLUMN' } });
  expect(nodes()).toBe(before);
  await hook.render({ filter: 'Price > 1' });
  expect(hook.now.value.size).toBe(4);
});

test('a table that the query only passes on stays open', async () => {
  const { prices } = market();
  const hook = await mount(() => useQuery(() => prices, []));
  expect(hook.now.value).toBe(prices);
  await hook.unmount();
  expect(prices.isClosed).toBe(false);
});

test('an async query is closed on unmount, or when it arrives after that', async () => {
  const { prices, nodes } = market();
  const before = nodes();
  const gates = [];
  async function make(own) {
    await new Promise((resolve) => gates.push(resolve));
    return sort(own(where(prices, 'Price > 0')), 'Price');
  }
  const hook = await mount(() => useQuery(make, []), {}, strictly);
  expect(hook.now.status).toBe('loading');
  for (const open of gates.reverse()) open();
  await frame();
  expect(gates).toHaveLength(2);
  expect(hook.now.value.size).toBe(4);
  await hook.unmount();
  expect(nodes()).toBe(before);
});

test('a rejection is an error state', async () => {
  const hook = await mount(() => useQuery(() => Promise.reject('refused'), []));
  expect(hook.now).toMatchObject({ status: 'error', error: new Error('refused', { cause: 'refused' }) });
});
