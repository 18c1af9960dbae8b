import { once } from 'node:events';
import { decodeData, encodeData } from '@tickframe/wire';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { listening, portTo, until } from './serving.js';

/** Speaks the protocol by hand, and acknowledges nothing by itself. */
export async function rawClient(server, transport = 'port') {
  const raw = { messages: [], bytes: [], post: undefined, socket: undefined };
  const receive = (bytes) => {
    raw.bytes.push(new Uint8Array(bytes));
    raw.messages.push(decodeData(new Uint8Array(bytes)));
  };
  if (transport === 'port') {
    const port = portTo(server).on('message', receive);
    raw.post = (bytes) => port.postMessage(bytes);
  } else {
    raw.socket = new WebSocket((await listening(server)).url).on('message', receive);
    onTestFinished(() => raw.socket.terminate());
    await once(raw.socket, 'open');
    raw.post = (bytes) => raw.socket.send(bytes);
  }
  const send = (...messages) => messages.forEach((message) => raw.post(encodeData(message)));
  return {
    ...raw,
    send,
    greet: () => send({ type: 'hello', version: 1 }, { type: 'ready' }),
    frames: () => raw.messages.filter(({ type }) => type === 'frame'),
    farewell: () => until(() => raw.messages.find(({ type }) => type === 'bye').error),
  };
}

export const followPrices = (id) => ({
  type: 'openTable',
  id,
  query: { name: 'prices', steps: [] },
  extent: { kind: 'whole' },
});
