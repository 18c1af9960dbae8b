import { timingSafeEqual } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { Access } from '../src/node/access.js';
import { clientAt, listening, market } from './serving.js';

vi.mock('node:crypto', async (original) => {
  const crypto = await original();
  return { ...crypto, timingSafeEqual: vi.fn(crypto.timingSafeEqual) };
});

/** The status of a handshake with the test's own listener. Only the headers name other hosts. */
function statusOf({ url }, headers) {
  return new Promise((resolve) => {
    const socket = new WebSocket(url, { headers }).on('error', () => {});
    const done = (status) => {
      resolve(status);
      socket.terminate();
    };
    socket.on('open', () => done(101)).on('unexpected-response', (_, { statusCode }) => done(statusCode));
  });
}

test('listens on loopback, and lets in only known pages and host names', async () => {
  const listener = await listening(market().server, { origins: ['https://desk.test/'], hostNames: ['Tables.test'] });
  expect(listener.url).toBe(`ws://127.0.0.1:${listener.port}`);
  const cases = [
    [{}, 101],
    [{ Origin: 'http://localhost:5173' }, 101],
    [{ Origin: 'http://127.0.0.1:8080' }, 101],
    [{ Origin: 'http://[::1]:8080' }, 101],
    [{ Origin: 'https://desk.test' }, 101],
    [{ Origin: 'http://desk.test' }, 403],
    [{ Origin: 'https://desk.test:8443' }, 403],
    [{ Origin: 'http://localhost.other.test' }, 403],
    [{ Origin: 'http://127.0.0.1.other.test' }, 403],
    [{ Origin: 'null' }, 403],
    [{ Host: 'localhost:1' }, 101],
    [{ Host: 'tables.test' }, 101],
    [{ Host: 'other.test' }, 403],
    [{ Host: 'other.test', Origin: 'https://desk.test' }, 403],
  ];
  for (const [headers, status] of cases)
    expect([headers, await statusOf(listener, headers)]).toEqual([headers, status]);
});

// The rule is checked without listening, so that no test opens a port beyond loopback.
test.each(['0.0.0.0', '::', '192.0.2.1', 'tables.test', '127.0.0.1.other.test'])(
  '%s needs a token or an opt-out',
  (host) => {
    expect(() => new Access({ host })).toThrow('Give a token');
    expect(() => new Access({ host, insecure: 'no' })).toThrow('Give a token');
    expect(() => new Access({ host, token: '' })).toThrow('not empty');
    expect(new Access({ host, token: 'sesame' }).admits(undefined)).toBe(false);
    expect(new Access({ host, insecure: true }).admits(undefined)).toBe(true);
  },
);

test('a token of any length is compared in constant time', async () => {
  const { url } = await listening(market().server, { token: 'sesame' });
  for (const token of [undefined, '', 'sesam', 'sesamE', 'sesame!']) {
    await expect(clientAt(url, { token })).rejects.toThrow('The token is missing or wrong');
  }
  expect((await clientAt(url, { token: 'sesame' })).served).toHaveLength(1);
  expect(timingSafeEqual.mock.calls.map(([a, b]) => [a.length, b.length])).toEqual(Array(5).fill([32, 32]));
});

test('a port that is taken is a clear error', async () => {
  const { server } = market();
  const { port } = await listening(server);
  await expect(listening(server, { port })).rejects.toMatchObject({ code: 'IO_FAILED' });
});
