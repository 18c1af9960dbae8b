import { inspect } from 'node:util';
import { TableServer } from '@tickframe/remote';
import { connect, listen } from '@tickframe/remote/node';
import { agg, table } from 'tickframe';
import { afterAll, expect, test } from 'vitest';

const t = table({ K: ['a', 'b'], X: [1, 2] });
const server = new TableServer().set('t', t).set('totals', t.rollup({ S: agg.sum('X') }, ['K']));
const listener = await listen(server, { token: 'open sesame' });
const client = await connect(listener.url, { token: 'open sesame' });

afterAll(async () => {
  client.close();
  server.close();
  await listener.close();
});

test.each([
  [() => listen(server, { tokn: 'secret' }), 'listen has no option "tokn". Did you mean "token"?'],
  [() => listen(server, 0), 'The options of listen must be an object with port'],
  [() => listen(t), 'The server must be a TableServer'],
  [() => new TableServer({ clients: 1 }), 'TableServer has no option "clients"'],
  [() => server.set('u', t, { writeable: true }), 'Did you mean "writable"?'],
  [() => connect(listener.url, 'open sesame'), 'The options of connect must be an object, such as { token }'],
  [() => connect(listener.url, { reconnect: false }), 'The options of reconnect must be an object with attempts'],
  [() => client.table('t').sort('X', 'desc'), "or { A: 'desc' }"],
  [() => client.table('t').select('K', 'X'), 'select takes its columns as one argument'],
  [async () => (await client.tree('totals')).applySort('S', 'desc'), "or { A: 'desc' }"],
  [async () => (await client.tree('totals')).applyFilter('X > 0', 'X > 1'), 'its filters as one argument'],
])('%s is refused', async (call, message) => {
  await expect((async () => call())()).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining(message),
  });
});

test('the token shows in neither a log nor a message', async () => {
  expect(inspect(client.table('t'), { depth: 4 })).not.toContain('sesame');
  expect(await connect(listener.url, 'open sesame').catch((error) => error.message)).not.toContain('sesame');
});
