import { setTimeout as sleep } from 'node:timers/promises';
import { UpdateValidator } from '@tickframe/testkit';
import { agg } from 'tickframe';
import { describe, expect, test } from 'vitest';
import { followPrices, rawClient } from './raw-client.js';
import { relayTo } from './relay.js';
import { caughtUp, clientAt, clientOf, listening, market, portTo, TRANSPORTS, until, watch } from './serving.js';

const sumOf = (rows) => rows.reduce((sum, { Price }) => sum + Price, 0);

async function holdEverything(client) {
  const prices = client.table('prices');
  const followed = await prices.where('Price > 5').follow();
  const { viewport } = watch(prices.sort({ Price: 'desc' }), { start: 0, end: 3 });
  viewport.move(1, 4);
  const series = prices.series(
    { x: 'Id', y: ['Price'], width: 10 },
    () => {},
    () => {},
  );
  series.zoom([1, 3]);
  const view = await client.tree('totals');
  view.applyFilter('Price < 50');
  view.applySort({ Price: 'desc' });
  view.setViewport(0, 10);
  return [followed, viewport, series, view, await view.getTotalsTable(), await view.selectDistinct(['Sym'])];
}

describe.each(TRANSPORTS)('over a %s', (transport) => {
  test('tables, viewports and views show the same cycle', async () => {
    const { prices, server, write } = market();
    server.set('sum', prices.aggBy({ Price: agg.sum('Price') }));
    server.set('totals', prices.rollup({ Price: agg.sum('Price') }, ['Sym']));
    const client = await clientOf(server, transport);
    const [all, sum] = [await client.table('prices').follow(), await client.table('sum').follow()];
    const view = await client.tree('totals');
    view.setViewport(0, 1);
    await view.getViewportData();
    const gaps = [];
    const compare = (total) => gaps.push(total - sumOf(all.toRows()), total - sumOf(sum.toRows()));
    all.subscribe(() => compare(sumOf(all.toRows())));
    view.addEventListener('updated', ({ detail }) => compare(detail.rows[0].values.Price));
    client.table('prices').viewport({ start: 0, end: 10 }, (rows) => compare(sumOf(rows)));
    for (let i = 1; i <= 90; i++) {
      write({ Id: i % 6, Price: 1000 + i });
      if (i % 3 === 0) await (i % 2 ? sleep(1) : caughtUp(client));
    }
    expect(gaps.length).toBeGreaterThan(60);
    expect(new Set(gaps)).toEqual(new Set([0]));
  });

  test.each(['closes each', 'leaves'])('a client that %s frees all that it held', async (how) => {
    const { prices, server, nodes } = market();
    server.set('totals', prices.rollup({ Price: agg.sum('Price') }, ['Sym']));
    const baseline = nodes();
    const client = await clientOf(server, transport);
    const held = await holdEverything(client);
    await expect(client.table('prices').where('Price > 1').sort('Nothing').follow()).rejects.toThrow('Nothing');
    expect(server.stats()).toEqual({ clients: 1, clientsBehind: expect.any(Number), subscriptions: 6 });
    expect(nodes()).toBeGreaterThan(baseline + 5);
    for (const each of how === 'leaves' ? [client] : held) each.close();
    await until(() => expect(server.stats()).toMatchObject({ clients: how === 'leaves' ? 0 : 1, subscriptions: 0 }));
    expect(nodes()).toBe(baseline);
  });

  test('a client that vanishes frees all that it held', async () => {
    const { prices, server, nodes } = market();
    server.set('totals', prices.rollup({ Price: agg.sum('Price') }, ['Sym']));
    const baseline = nodes();
    const way = transport === 'port' ? portTo(server) : await relayTo(await listening(server));
    const client = await clientAt(way.url ?? way, { reconnect: { attempts: 0 } });
    const [followed] = await holdEverything(client);
    if (transport === 'port') way.close();
    else way.cut();
    await until(() => expect([server.stats().clients, client.status]).toEqual([0, 'closed']));
    expect(nodes()).toBe(baseline);
    expect(followed.error.code).toBe('IO_FAILED');
  });
});

test('a stalled client gets what it missed as one update, and holds up no other', async () => {
  const { prices, server, graph, write } = market({ size: 100 });
  const listener = await listening(server);
  const relay = await relayTo(listener);
  const [slow, quick] = [await clientAt(relay.url), await clientAt(listener.url)];
  const [late, current] = [await slow.table('prices').follow(), await quick.table('prices').follow()];
  const validator = new UpdateValidator(late);
  relay.stall();
  const before = relay.bytesDown;
  for (let cycle = 0; cycle < 100; cycle++) {
    prices.remove([{ Id: 1000 + cycle - 1 }]);
    write(...Array.from({ length: 100 }, (_, Id) => ({ Id, Price: cycle + Id })), { Id: 1000 + cycle, Sym: 'N' });
    await caughtUp(quick);
  }
  expect(current.toRows()).toEqual(prices.toRows());
  expect(server.stats().clientsBehind).toBe(1);
  expect(graph.stats().cycles).toBe(101);

  relay.resume();
  await caughtUp(slow);
  validator.check();
  expect(late.toRows()).toEqual(prices.toRows());
  expect(validator.updates).toBeLessThanOrEqual(3);
  expect(relay.bytesDown - before).toBeLessThan(4 * 1500);
});

test('the memory for a stalled client does not grow with what it misses', async () => {
  const { prices, server, write } = market({ size: 500 });
  const raw = await rawClient(server);
  raw.greet();
  raw.send(followPrices(1), { ...followPrices(2), query: { name: 'prices', steps: [{ sort: 'Price' }] } });
  await until(() => expect(server.stats().subscriptions).toBe(2));
  let cycle = 0;
  async function memoryAfter(cycles) {
    for (const end = cycle + cycles; cycle < end; cycle++) {
      prices.remove([{ Id: 1000 + cycle - 1 }]);
      write({ Id: (cycle * 7) % 500, Price: (cycle * 7919) % 5000 }, { Id: 1000 + cycle, Price: cycle % 5000 });
      if (cycle % 200 === 0) await sleep(2);
    }
    for (let i = 0; i < 3; i++) globalThis.gc();
    return process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  }
  const warm = await memoryAfter(1500);
  // Keeping these updates, even without their values, would take several megabytes.
  expect((await memoryAfter(3000)) - warm).toBeLessThan(1e6);
  expect(raw.frames()).toHaveLength(2);
});

test('a change costs bytes by its own size, and a viewport by what it shows', async () => {
  const { server, write } = market({ size: 20_000 });
  const relay = await relayTo(await listening(server));
  const client = await clientAt(relay.url);
  const bytesOf = async (action) => {
    const before = relay.bytesDown;
    await action();
    await caughtUp(client);
    return relay.bytesDown - before;
  };
  expect(await bytesOf(() => watch(client.table('prices'), { start: 9000, end: 9020 }))).toBeLessThan(1000);
  expect(await bytesOf(() => client.table('prices').follow())).toBeGreaterThan(200_000);
  expect(await bytesOf(() => write({ Id: 9005, Price: 1 }))).toBeLessThan(600);
});

test('a followed table is held by what is derived from it', async () => {
  const { server, write } = market();
  const client = await clientOf(server);
  const followed = await client.table('prices').follow();
  const top = followed.aggBy({ Top: agg.max('Price') });
  followed.close();
  write({ Id: 0, Price: 99 });
  await caughtUp(client);
  expect(top.toRows()).toEqual([{ Top: 99 }]);
  top.close();
  await until(() => expect(server.stats().subscriptions).toBe(0));
});

test('clients with the same query share its work, until the last one leaves', async () => {
  const { server, write, nodes } = market();
  const baseline = nodes();
  const clients = [await clientOf(server), await clientOf(server)];
  const rank = (client) => client.table('prices').where('Price > 5').sort({ Price: 'desc' }).follow();
  await rank(clients[0]).then((first) => first.subscribe(() => {}));
  const withOne = nodes();
  const second = await rank(clients[1]);
  expect(nodes()).toBe(withOne);
  clients[0].close();
  await until(() => expect(server.stats().clients).toBe(1));
  write({ Id: 0, Price: 99 });
  await caughtUp(clients[1]);
  expect(second.toColumns().Id).toEqual([0, 5, 4, 3, 2, 1]);
  clients[1].close();
  await until(() => expect(nodes()).toBe(baseline));
});
