import { once } from 'node:events';
import { agg } from 'tickframe';
import { expect, test } from 'vitest';
import { TableServer } from '../src/index.js';
import { followPrices, rawClient } from './raw-client.js';
import { caughtUp, clientOf, market, until, watch } from './serving.js';

const past = (name) => expect.objectContaining({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining(name) });

async function limited(limits) {
  const made = market({ limits });
  made.server.set('prices', made.prices, { writable: true });
  made.server.set('totals', made.prices.rollup({ Rows: agg.count() }, ['Sym', 'Id']));
  const client = await clientOf(made.server, 'socket');
  return { ...made, client, remote: client.table('prices') };
}

test('the defaults are as documented, and a misspelt limit is refused', () => {
  expect(new TableServer().limits).toEqual({
    clients: 1000,
    messageBytes: 4 * 1024 * 1024,
    subscriptions: 100,
    viewportRows: 10_000,
    seriesWidth: 10_000,
    querySteps: 32,
    expansions: 10_000,
    requests: 1000,
  });
  expect(() => new TableServer({ limits: { client: 1 } })).toThrow('A limit must be');
  expect(() => new TableServer({ limits: { clients: 0 } })).toThrow('clients');
});

test('clients', async () => {
  const { server, client } = await limited({ clients: 1 });
  await expect(clientOf(server, 'socket')).rejects.toEqual(past('clients'));
  client.close();
  await until(() => expect(server.stats().clients).toBe(0));
  expect((await clientOf(server)).status).toBe('connected');
});

test('a client refuses what is past a limit, and carries on', async () => {
  const limits = { messageBytes: 500, subscriptions: 3, viewportRows: 5, seriesWidth: 9, querySteps: 2, expansions: 2 };
  const { client, remote } = await limited(limits);
  await expect(remote.add([{ Id: 1, Sym: 'x'.repeat(500) }])).rejects.toEqual(past('messageBytes'));
  await expect(remote.where('Id > 0', 'Id > 1').sort('Id').describe()).rejects.toEqual(past('querySteps'));
  expect(() => watch(remote, { start: 1, end: 7 })).toThrow(past('viewportRows'));
  expect(() => remote.series({ x: 'Id', y: ['Price'], width: 10 }, () => {})).toThrow(past('seriesWidth'));
  const seen = watch(remote.where('Id > 0').sort('Id'), { start: 0, end: 5 });
  remote.series({ x: 'Id', y: ['Price'], width: 9 }, () => {});
  const view = await client.tree('totals');
  expect(() => view.setViewport(0, 6)).toThrow(past('viewportRows'));
  for (const Sym of ['A', 'B', 'A']) view.expand({ node: [Sym] });
  expect(() => view.expand({ node: ['C'] })).toThrow(past('expansions'));
  view.setViewport(0, 5);
  expect((await view.getViewportData()).size).toBe(8);
  await expect(remote.follow()).rejects.toEqual(past('subscriptions'));
  seen.viewport.close();
  expect([seen.rows.length, (await remote.follow()).size]).toEqual([5, 6]);
});

test('the server keeps the limits whatever the client does', async () => {
  const { server } = await limited({ subscriptions: 2, viewportRows: 5, seriesWidth: 9, expansions: 1, querySteps: 1 });
  const raw = await rawClient(server);
  const change = (call, change) => ({ type: 'changeTree', call, id: 3, change });
  const expansion = (Sym) => ({ expansions: [{ node: [Sym], isExpanded: true, descendants: false }] });
  raw.send(
    { type: 'hello', version: 1 },
    { ...followPrices(1), extent: { kind: 'viewport', start: 0, end: 6 } },
    { ...followPrices(2), extent: { kind: 'series', x: 'Id', y: ['Price'], width: 10 } },
    { type: 'openTree', id: 3, name: 'totals' },
    followPrices(4),
    followPrices(5),
    change(1, { viewport: { start: 0, end: 6, columns: null, interval: 0, revision: 1 } }),
    change(2, expansion('A')),
    change(3, expansion('B')),
    change(4, { filters: ['Id > 0', 'Id > 1'] }),
    { type: 'ready' },
  );
  const { endings, replies } = await until(() => raw.frames()[0].type && raw.frames()[0]);
  expect(endings.map(([, { error }]) => error)).toEqual(['viewportRows', 'seriesWidth', 'subscriptions'].map(past));
  expect(replies.map(([, { error }]) => error)).toEqual([
    past('viewportRows'),
    undefined,
    past('expansions'),
    past('querySteps'),
  ]);
});

test('a message that is too large closes its connection', async () => {
  const { server, client } = await limited({ messageBytes: 500 });
  const [port, { socket }] = [await rawClient(server), await rawClient(server, 'socket')];
  port.post(new Uint8Array(501));
  expect(await port.farewell()).toEqual(past('messageBytes'));
  socket.send(new Uint8Array(501));
  expect((await once(socket, 'close'))[0]).toBe(1009);
  expect((await caughtUp(client)).size).toBe(6);
});

test('calls past the limit wait their turn, and a client that ignores it is closed', async () => {
  const { server, remote, graph, prices } = await limited({ requests: 3 });
  await Promise.all(Array.from({ length: 50 }, (_, i) => remote.add([{ Id: 100 + i }])));
  graph.tick();
  expect(prices.toColumns({ start: 6 }).Id).toEqual(Array.from({ length: 50 }, (_, i) => 100 + i));
  const raw = await rawClient(server);
  raw.send({ type: 'hello', version: 1 }, ...[1, 2, 3, 4, 5].map((call) => ({ type: 'sync', call })));
  expect(await raw.farewell()).toEqual(past('requests'));
});
