import { connect } from '@tickframe/remote/node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { file, run, start } from './running.js';

file('trades.csv', 'Sym,Size\nA,1\nB,2\nA,3\n');
file('trades.jsonl', '{"Sym":"C"}\n');
file('quotes.csv', 'Bid\n1.5\n');

async function serving(...args) {
  const state = start(['serve', ...args, '--port', '0']);
  const url = await vi.waitFor(() => /ws:\S+/.exec(state.out)[0], 20_000);
  return { state, url };
}

async function clientOf(url, options = {}) {
  const client = await connect(url, options);
  onTestFinished(() => client.close());
  return client;
}

test('serves each file by its name, on loopback and read-only', async () => {
  const { state, url } = await serving('trades.csv', 'trades.jsonl', 'quotes.csv');
  expect(state.out).toMatch(/^Serving on ws:\/\/127\.0\.0\.1:\d+\n {2}trades.csv: 3 rows\n/);
  const client = await clientOf(url);
  expect(client.served.map(({ name }) => name)).toEqual(['trades.csv', 'trades.jsonl', 'quotes']);
  const large = await client.table('trades.csv').where('Size > 1').follow();
  expect(large.toColumns()).toEqual({ Sym: ['B', 'A'], Size: [2, 3] });
  await expect(client.table('quotes').clear()).rejects.toThrow('read-only');

  const second = await run(['serve', 'quotes.csv', '--port', new URL(url).port]);
  expect(second).toMatchObject({ status: 1, err: expect.stringContaining('Cannot listen') });
});

test('replays live, to those who have the token', async () => {
  const { url } = await serving('trades.csv', '--replay', '1', '--token', 'sesame');
  await expect(connect(url)).rejects.toThrow('token');
  const client = await clientOf(url, { token: 'sesame' });
  expect(client.served[0].isLive).toBe(true);
  const trades = await client.table('trades').follow();
  await vi.waitFor(() => expect(trades.size).toBe(3), 5000);
});

test.each([
  [[], 'A file is needed'],
  [['quotes.csv', '--port', '70000'], 'port must be'],
  [['quotes.csv', '--port', '0', '--origin', 'nowhere'], 'An origin must be'],
])('refuses %j', async (args, message) => {
  expect(await run(['serve', ...args])).toMatchObject({ status: 2, err: expect.stringContaining(message) });
});
