import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** Stands between clients and a listener, as a network that can stall or break. */
export async function relayTo(listener) {
  const pairs = [];
  const state = { bytesDown: 0, url: '' };
  const relay = createServer({ noDelay: true }, (near) => {
    const far = connect({ port: listener.port, host: '127.0.0.1', noDelay: true });
    pairs.push({ near, far });
    near.on('data', (bytes) => far.write(bytes));
    far.on('data', (bytes) => {
      state.bytesDown += bytes.length;
      near.write(bytes);
    });
    near.on('error', () => {}).on('close', () => far.destroy());
    far.on('error', () => {}).on('close', () => near.destroy());
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const cut = () => pairs.splice(0).forEach(({ near }) => near.destroy());
  onTestFinished(() => {
    cut();
    relay.close();
  });
  return Object.assign(state, {
    url: `ws://127.0.0.1:${relay.address().port}`,
    stall: () => pairs.forEach(({ far }) => far.pause()),
    resume: () => pairs.forEach(({ far }) => far.resume()),
    cut,
  });
}
