import { agg } from '@tickframe/aggregation';
import { rollup } from '@tickframe/hierarchical';
import { TableServer } from '@tickframe/remote';
import { connect, listen } from '@tickframe/remote/node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { useQuery, useRows, useSeries, useTree, useViewport } from '../src/index.js';
import { frame, market, mount, strictly } from './mount.js';

const range = { start: 0, end: 10 };
const sums = ({ rows }) => rows.map(({ values }) => values.Sum);

/** Runs frames until `check` passes. */
const shown = (check) => vi.waitFor(() => frame().then(check), { timeout: 10_000, interval: 5 });

async function served() {
  const made = market();
  const server = new TableServer().set('prices', made.prices);
  server.set('totals', rollup(made.prices, { Sum: agg.sum('Price') }, ['Sym']));
  let listener = await listen(server);
  const { url, port } = listener;
  onTestFinished(() => listener.close());
  return {
    ...made,
    server,
    url,
    stop: () => listener.close(),
    restart: async () => (listener = await listen(server, { port })),
    async connect(reconnect = { delay: 5 }) {
      const client = await connect(url, { reconnect });
      onTestFinished(() => client.close());
      return client;
    },
  };
}

function useAll(client) {
  const prices = useQuery(() => client?.table('prices'), [client]).value;
  return {
    all: useRows(useQuery(() => prices?.follow(), [prices]).value),
    viewport: useViewport(prices, range),
    tree: useTree(useQuery(() => client?.tree('totals'), [client]).value, range),
    series: useSeries(prices, { x: 'Time', y: ['Price'], width: 50 }),
  };
}

const statuses = (hook) => Object.values(hook.now).map(({ status }) => status);
const firstPrices = ({ now: { all, viewport, tree, series } }) => [
  all.rows[0].Price,
  viewport.rows[0].Price,
  sums(tree)[0] - 100,
  series.data[1][0],
];

test('every hook follows a server, keeps unchanged rows, and leaks nothing in Strict Mode', async () => {
  const { server, url, write, nodes } = await served();
  const baseline = nodes();
  const hook = await mount(() => useAll(useQuery(() => connect(url), []).value), {}, strictly);
  await shown(() => expect(statuses(hook)).toEqual(Array(4).fill('ready')));
  await shown(() => expect(server.stats()).toMatchObject({ clients: 1, subscriptions: 4 }));
  const before = hook.now;
  write({ Id: 0, Price: 7 });
  await shown(() => expect(firstPrices(hook)).toEqual([7, 7, 7, 7]));
  for (const name of ['all', 'viewport', 'tree']) expect(hook.now[name].rows[2]).toBe(before[name].rows[2]);
  await hook.unmount();
  await shown(() => expect(server.stats().clients).toBe(0));
  expect(nodes()).toBe(baseline);
});

test('the last data stays while the server is away, and catches up when it is back', async () => {
  const { connect, stop, restart, write } = await served();
  const client = await connect();
  const hook = await mount(() => useAll(client));
  await shown(() => expect(statuses(hook)).toEqual(Array(4).fill('ready')));
  const view = await client.tree('totals');
  await stop();
  await shown(() => expect(statuses(hook)).toEqual(['ready', ...Array(3).fill('disconnected')]));
  write({ Id: 0, Price: 7 });
  expect(firstPrices(hook)).toEqual([0, 0, 0, 0]);
  const prices = client.table('prices');
  const late = await mount(() => [useTree(view, range), useViewport(prices, range)]);
  await shown(() => expect(statuses(late)).toEqual(['disconnected', 'disconnected']));

  await restart();
  await shown(() => expect(firstPrices(hook)).toEqual([7, 7, 7, 7]));
  await shown(() => expect([...statuses(hook), ...statuses(late)]).toEqual(Array(6).fill('ready')));
});

test('a client that gives up is an error in every hook', async () => {
  const { connect, stop } = await served();
  const client = await connect({ attempts: 0 });
  const hook = await mount(() => useAll(client));
  await shown(() => expect(statuses(hook)).toEqual(Array(4).fill('ready')));
  await stop();
  await shown(() =>
    expect(Object.values(hook.now).map(({ error }) => error?.code)).toEqual(Array(4).fill('IO_FAILED')),
  );
  expect(firstPrices(hook)).toEqual([0, 0, 0, 0]);
});

test('a refused filter stays an error through ticks and scrolls, until another is applied', async () => {
  const { connect, write } = await served();
  const view = await (await connect()).tree('totals');
  const hook = await mount((given) => useTree(view, given), range, strictly);
  view.applyFilter('Prise > 1');
  await shown(() => expect(hook.now.error.code).toBe('UNKNOWN_COLUMN'));
  write({ Id: 0, Price: 7 });
  await hook.render({ start: 1, end: 3 });
  await shown(() => expect(sums(hook.now)).toEqual([67, 40]));
  expect(hook.now).toMatchObject({ status: 'error', error: { code: 'UNKNOWN_COLUMN' } });

  view.applyFilter('Price >');
  view.applyFilter('Price > 35');
  await shown(() => expect(sums(hook.now)).toEqual([40]));
  expect(hook.now).toMatchObject({ status: 'ready', error: undefined });
});

test("a viewport's refused query is an error, and another query starts afresh", async () => {
  const client = await (await served()).connect();
  const useFiltered = ({ filter }) =>
    useViewport(useQuery(() => client.table('prices').where(filter), [filter]).value, range);
  const hook = await mount(useFiltered, { filter: 'Price >' });
  await shown(() => expect(hook.now.error.code).toBe('FORMULA_SYNTAX'));
  await hook.render({ filter: 'Price > 15' });
  await shown(() => expect(hook.now).toMatchObject({ status: 'ready', size: 3 }));
});
