import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { rawClient } from './raw-client.js';
import { market, until } from './serving.js';

function fake(...toFake) {
  vi.useFakeTimers({ toFake });
  onTestFinished(() => void vi.useRealTimers());
}

test('a socket that sends no greeting is closed', async () => {
  fake('setTimeout', 'clearTimeout');
  const raw = await rawClient(market().server, 'socket');
  vi.advanceTimersByTime(10_000);
  expect((await raw.farewell()).code).toBe('TIMEOUT');
});

test('a socket stays while it answers pings, and is dropped when it stops', async () => {
  fake('setInterval', 'clearInterval');
  const { server } = market();
  const { socket, greet } = await rawClient(server, 'socket');
  greet();
  for (let i = 0; i < 3; i++) {
    vi.advanceTimersByTime(30_000);
    await once(socket, 'ping');
    // The answer to this shows that the server has read the pong before it.
    socket.ping();
    await once(socket, 'pong');
  }
  expect(server.stats().clients).toBe(1);
  socket.pause();
  vi.advanceTimersByTime(60_000);
  await until(() => expect(server.stats().clients).toBe(0));
});
