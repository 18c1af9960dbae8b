import { once } from 'node:events';
import { createServer } from 'node:net';
import { UpdateValidator } from '@tickframe/testkit';
import { agg, table } from 'tickframe';
import { expect, onTestFinished, test, vi } from 'vitest';
import { followPrices, rawClient } from './raw-client.js';
import { relayTo } from './relay.js';
import { caughtUp, clientAt, listening, market, until, watch } from './serving.js';

const EVENTS = ['disconnect', 'reconnect', 'reconnectfailed', 'requestfailed'];
const reconnect = { delay: 5 };

async function started({ size = 12, ...options } = {}) {
  const made = market({ size });
  const totals = made.prices.rollup({ Price: agg.sum('Price') }, ['Sym', 'Id']);
  return { ...made, totals, listener: await listening(made.server.set('totals', totals), options) };
}

function heard(target) {
  const types = [];
  for (const name of EVENTS) target.addEventListener(name, ({ type }) => types.push(type));
  return types;
}

test('a restarted server is asked for every viewport, sort, filter, expansion and zoom', async () => {
  const first = await started();
  const client = await clientAt(first.listener.url, { reconnect });
  const prices = client.table('prices');
  const followed = await prices.follow();
  const validator = new UpdateValidator(followed);
  const seen = watch(prices.where('Sym != "A"').sort({ Price: 'desc' }), { start: 0, end: 2 });
  let points;
  const series = prices.series({ x: 'Id', y: ['Price'], width: 3 }, (columns) => (points = columns));
  const view = await client.tree('totals');
  const steerBefore = (each) => {
    each.setViewport(0, 30);
    each.expand({ node: ['A'] });
    each.expand({ node: ['C'] });
    each.applySort({ Price: 'desc' });
    each.applyFilter('Id > 2');
  };
  const steerMeanwhile = (each) => {
    each.collapse({ node: ['C'] });
    each.setViewport(1, 20, ['Price']);
  };
  steerBefore(view);
  await view.getViewportData();
  const events = [heard(client), heard(view)];

  await Promise.all([view.nextEvent('disconnect'), first.listener.close()]);
  expect([client.status, followed.size, view.size]).toEqual(['disconnected', 12, 10]);
  await expect(prices.describe()).rejects.toMatchObject({ code: 'IO_FAILED' });
  steerMeanwhile(view);
  seen.viewport.move(2, 5);
  series.zoom([10, 40]);
  const [second] = await Promise.all([started({ size: 300, port: first.listener.port }), view.nextEvent('reconnect')]);
  await caughtUp(client);
  second.write({ Id: 3, Price: 1e6 });

  const local = second.totals.view();
  steerBefore(local);
  steerMeanwhile(local);
  expect(await view.getViewportData()).toEqual(await local.getViewportData());
  expect(view.size).toBe(103);
  validator.check();
  expect(followed.toRows()).toEqual(second.prices.toRows());
  expect(seen.rows).toEqual(second.prices.where('Sym != "A"').sort({ Price: 'desc' }).toRows({ start: 2, end: 5 }));
  expect(points.Id).toEqual(
    second.prices.downsample({ x: 'Id', y: ['Price'], width: 3, range: [10, 40] }).toColumns().Id,
  );
  expect(events).toEqual(Array(2).fill(['disconnect', 'reconnect']));
});

test('the snapshots after a reconnection share one frame', async () => {
  const { server, write } = market();
  const raw = await rawClient(server);
  raw.send({ type: 'hello', version: 1 }, followPrices(1));
  await until(() => expect(server.stats().subscriptions).toBe(1));
  write({ Id: 0, Price: 1 });
  await new Promise((resolve) => setTimeout(resolve, 20));
  raw.send(followPrices(2), { type: 'ready' });
  await until(() => expect(raw.frames()[0].news).toHaveLength(2));
});

test('the waits double, and the last failure ends everything', async () => {
  const { listener } = await started();
  const client = await clientAt(listener.url, { reconnect: { attempts: 4, delay: 44 } });
  const [followed, view] = [await client.table('prices').follow(), await client.tree('totals')];
  const seen = watch(client.table('prices'), { start: 0, end: 1 });
  const events = heard(view);
  vi.spyOn(Math, 'random').mockReturnValue(0.5);
  const timers = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => void vi.restoreAllMocks());
  const failure = view.nextEvent('reconnectfailed');
  await listener.close();
  const refuser = createServer((socket) => socket.destroy());
  onTestFinished(() => void refuser.close());
  await once(refuser.listen(listener.port, '127.0.0.1'), 'listening');

  expect((await failure).detail.code).toBe('IO_FAILED');
  const waits = timers.mock.calls.map(([, wait]) => wait).filter((wait) => wait > 0 && wait < 1000);
  expect(waits).toEqual([33, 66, 132, 264]);
  expect(events).toEqual(['disconnect', 'reconnectfailed', 'requestfailed']);
  expect([client.status, followed.error.code, seen.error.code]).toEqual(['closed', 'IO_FAILED', 'IO_FAILED']);
});

test('a token that is no longer right is not tried again', async () => {
  const { listener, server } = await started({ token: 'old' });
  const client = await clientAt(listener.url, { token: 'old', reconnect: { ...reconnect, attempts: 1000 } });
  const failure = new Promise((resolve) => client.addEventListener('reconnectfailed', resolve));
  await listener.close();
  await listening(server, { port: listener.port, token: 'new' });
  expect((await failure).detail.message).toBe('The token is missing or wrong');
});

test('what a new server no longer has fails alone', async () => {
  const { listener, server, prices } = await started();
  server.set('changed', prices);
  const client = await clientAt(listener.url, { reconnect });
  const [kept, changed] = [await client.table('prices').follow(), await client.table('changed').follow()];
  const view = await client.tree('totals');
  const events = heard(client);
  const failure = view.nextEvent('requestfailed');
  await listener.close();
  server.set('changed', table({ Other: [1] })).delete('totals');
  await listening(server, { port: listener.port });
  expect((await failure).detail.code).toBe('MISSING_KEY');
  await caughtUp(client);
  expect(events).toEqual(['disconnect', 'reconnect', 'requestfailed']);
  expect([kept.size, changed.error.code]).toEqual([12, 'TYPE_MISMATCH']);
});

test('a server that falls silent counts as lost, and a quiet one does not', async () => {
  const relay = await relayTo((await started()).listener);
  const client = await clientAt(relay.url, { reconnect, timeout: 800 });
  const events = heard(client);
  await new Promise((resolve) => setTimeout(resolve, 1400));
  expect(events).toEqual([]);
  relay.stall();
  await expect(client.table('prices').describe()).rejects.toThrow('The server did not answer');
  await until(() => expect(events).toEqual(['disconnect', 'reconnect']));
});

test('a first connection is tried once, and a closed client stays closed', async () => {
  const { listener, server } = await started();
  const client = await clientAt(listener.url, { reconnect });
  client.addEventListener('disconnect', () => client.close());
  await listener.close();
  await expect(clientAt(listener.url)).rejects.toThrow('Cannot connect to the server');
  await listening(server, { port: listener.port });
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect([client.status, server.stats().clients]).toEqual(['closed', 0]);
});
