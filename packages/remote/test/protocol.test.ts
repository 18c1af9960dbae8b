import { readFileSync } from 'node:fs';
import { Random } from '@tickframe/testkit';
import { decodeData, decodeUpdate, encodeData } from '@tickframe/wire';
import { agg, expr } from 'tickframe';
import { describe, expect, test } from 'vitest';
import { followPrices, rawClient } from './raw-client.js';
import { caughtUp, clientAt, clientOf, closing, market, portTo, TRANSPORTS, until, watch } from './serving.js';

describe.each(TRANSPORTS)('over a %s', (transport) => {
  test.each([
    ['bytes of no kind', Uint8Array.of(1, 2, 3)],
    ['a message cut short', encodeData(followPrices(2)).slice(0, -3)],
    ['a value with no type', encodeData([1])],
    ['an unknown type', encodeData({ type: 'constructor' })],
    ['a missing field', encodeData({ type: 'openTable', id: 2 })],
    ['a field of the wrong kind', encodeData({ type: 'close', id: '1' })],
    ['an id that is in use', encodeData(followPrices(1))],
    ['a second greeting', encodeData({ type: 'hello', version: 1 })],
  ])('%s closes that connection only', async (_, bytes) => {
    const { server, write } = market();
    const other = await clientOf(server, transport);
    const followed = await other.table('prices').follow();
    const raw = await rawClient(server, transport);
    raw.greet();
    raw.send(followPrices(1));
    raw.post(bytes);
    expect((await raw.farewell()).code).toBe('MALFORMED_INPUT');
    expect(server.stats()).toMatchObject({ clients: 1, subscriptions: 1 });
    write({ Id: 6 });
    await caughtUp(other);
    expect(followed.size).toBe(7);
  });

  test('another version is refused by name, and nothing is served before the greeting', async () => {
    const { server } = market();
    const [later, rude] = [await rawClient(server, transport), await rawClient(server, transport)];
    later.send({ type: 'hello', version: 2 });
    rude.send(followPrices(1));
    expect(await later.farewell()).toEqual({ code: 'UNSUPPORTED', message: 'The server speaks protocol 1, not 2' });
    expect((await rude.farewell()).code).toBe('MALFORMED_INPUT');
    expect([later.messages.length, rude.messages.length]).toEqual([1, 1]);
  });
});

test('text on a socket closes it', async () => {
  const raw = await rawClient(market().server, 'socket');
  raw.post('hello');
  expect((await raw.farewell()).code).toBe('MALFORMED_INPUT');
});

test('what a later release may ask is refused, and the connection stays', async () => {
  const raw = await rawClient(market().server);
  raw.send(
    { type: 'hello', version: 1, extra: true },
    { ...followPrices(1), extent: { kind: 'sample' } },
    { type: 'explain', call: 1 },
    { type: 'describe', call: 2, query: { name: 'prices', steps: [{ pivot: 'Sym' }] } },
    { type: 'ready' },
  );
  await until(() => expect(raw.frames()).toHaveLength(1));
  const [{ endings, replies }] = raw.frames();
  expect([...endings, ...replies].map(([, { error }]) => error.code)).toEqual(Array(3).fill('UNSUPPORTED'));
});

describe('the golden conversation of version 1', () => {
  const FILE = new URL('fixtures/conversation-v1.json', import.meta.url);
  const golden = () => {
    const { client, server } = JSON.parse(readFileSync(FILE, 'utf8'));
    const bytesOf = (hex) => new Uint8Array(Buffer.from(hex, 'hex'));
    return { client: client.map(bytesOf), server: server.map(bytesOf) };
  };

  function served() {
    const made = market();
    made.server.set('prices', made.prices, { writable: true });
    made.server.set('totals', made.prices.rollup({ Price: agg.sum('Price') }, ['Sym']));
    return made;
  }

  /** Each step is one frame. The server ticks before the last. */
  async function converse(client, tick) {
    const prices = client.table('prices');
    const seen = watch(
      prices
        .where(expr`Price > ${5}`)
        .sort({ Price: 'desc' })
        .select(['Id']),
      { start: 0, end: 1 },
    );
    seen.viewport.move(0, 2);
    let points;
    prices.series({ x: 'Id', y: ['Price'], width: 10, range: [0, 9] }, (columns) => (points = columns));
    const [followed, view] = await Promise.all([prices.follow(), client.tree('totals')]);
    view.applyFilter('Id < 9');
    view.applySort({ Price: 'desc' });
    view.expand({ node: ['A'] });
    view.setViewport(0, 2);
    const [{ size }] = await Promise.all([
      prices.describe(),
      prices.add([{ Id: 0, Price: 99 }]),
      view.getViewportData(),
    ]);
    const updated = view.nextEvent('updated');
    tick();
    const { rows } = (await updated).detail;
    return [size, followed.toColumns().Price, seen.rows, points.Price, rows.map(({ values }) => values.Price)];
  }

  const PRICES = [99, 10, 20, 30, 40, 50];
  const RESULT = [6, PRICES, [{ Id: 0 }, { Id: 5 }], PRICES, [249, 129]];

  test('is still understood by the client', async () => {
    const { port1, port2 } = new MessageChannel();
    const { client: asked, server: answers } = golden();
    const sent = [];
    const answer = () => closing(port1).postMessage(answers.shift());
    port1.on('message', (bytes) => {
      const { type } = sent[sent.push(decodeData(bytes)) - 1];
      if (['hello', 'openTree', 'sync'].includes(type)) port1.postMessage(answers.shift());
    });
    expect(await converse(await clientAt(port2), answer)).toEqual(RESULT);
    expect(sent.slice(0, asked.length)).toMatchObject(asked.map(decodeData));
  });

  test('is still understood by the server', async () => {
    const { server, graph } = served();
    const raw = await rawClient(server);
    const { client: asked } = golden();
    const answered = () => raw.frames().flatMap(({ replies }) => replies);
    // A frame may go at any pause once the client is ready, so that comes last.
    for (const bytes of asked) if (!['ack', 'ready'].includes(decodeData(bytes).type)) raw.post(bytes);
    raw.send({ type: 'ready' });
    await until(() => expect(answered()).toHaveLength(7));
    expect(answered().filter(([, reply]) => 'error' in reply)).toEqual([]);
    graph.tick();
    raw.send({ type: 'ack' });
    const news = await until(() => {
      const last = new Map(raw.frames().at(-1).news);
      expect(decodeUpdate(last.get(3).update).modifiedRows.toColumns().Price).toEqual([99]);
      return last;
    });
    expect(decodeData(news.get(4).rows).rows.map(({ values }) => values.Price)).toEqual([249, 129]);
    expect(decodeUpdate(news.get(1).update).addedRows.toRows()).toEqual([{ Id: 0 }]);
    expect(raw.frames().flatMap(({ endings }) => endings)).toEqual([]);
  });

  test('harms nothing when its values are spoilt at random', async () => {
    const { server, graph, nodes } = served();
    const baseline = nodes();
    const random = new Random(1);
    const spoil = (value) => {
      if (random.chance(0.06)) return random.pick([null, undefined, -1, 1e300, NaN, 2n, '', 'Id', [], [[]], {}]);
      if (Array.isArray(value)) return value.map(spoil);
      if (typeof value !== 'object' || value === null) return value;
      return Object.fromEntries(
        Object.entries(value).map(([name, each]) => [name, name === 'type' ? each : spoil(each)]),
      );
    };
    const messages = golden()
      .client.map(decodeData)
      .filter(({ type }) => !['hello', 'ready', 'ack'].includes(type));
    for (let round = 0; round < 150; round++) {
      const raw = await rawClient(server);
      raw.send({ type: 'hello', version: 1 }, ...messages.map(spoil), { type: 'ready' });
      await until(() => expect(raw.messages.length).toBeGreaterThan(1));
      graph.tick();
      raw.send({ type: 'bye' });
    }
    await until(() => expect(server.stats().clients).toBe(0));
    expect(nodes()).toBe(baseline);
    expect((await caughtUp(await clientAt(portTo(server)))).columns).toHaveLength(3);
  });
});
