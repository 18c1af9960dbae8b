import { checkOptions, invalidArgument } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { type OpenChannel, type Port, portChannel, socketChannel } from '../channel.js';
import { nameOf } from './arguments.js';
import { Connection } from './connection.js';
import { ServedTable } from './remote-table.js';
import { openTree } from './remote-tree.js';
import type { Client, ConnectOptions } from './types.js';

/** Connects to a `TableServer`, through a port or by a `ws:` or `wss:` address. */
export function connect(target: Port | string | URL, options: ConnectOptions = {}): Promise<Client> {
  checkArguments('connect', arguments, 2);
  return connectWith(target, options, (url) => {
    if (typeof WebSocket === 'function') return new WebSocket(url);
    throw new TickframeError('UNSUPPORTED', 'There is no WebSocket here: import connect from @tickframe/remote/node');
  });
}

export async function connectWith(
  target: Port | string | URL,
  options: ConnectOptions,
  openSocket: (url: string) => WebSocket,
): Promise<Client> {
  // Text here is likely to be a token, which the usual message would quote.
  if (typeof options === 'string')
    throw new TickframeError('INVALID_ARGUMENT', 'The options of connect must be an object, such as { token }');
  checkOptions(options, 'connect', ['token', 'graph', 'timeout', 'reconnect']);
  if (options.reconnect !== undefined) checkOptions(options.reconnect, 'reconnect', ['attempts', 'delay']);
  if (typeof target === 'object' && target !== null && 'postMessage' in target) {
    return greet((listener) => portChannel(target, listener), { ...options, timeout: 0, reconnect: { attempts: 0 } });
  }
  const url = String(target);
  if (!/^wss?:\/\/./i.test(url)) throw invalidArgument('The server', 'a port, or a ws:// or wss:// address', target);
  return greet((listener) => socketChannel(openSocket(url), listener), options);
}

async function greet(open: OpenChannel, options: ConnectOptions): Promise<Client> {
  const connection = new Connection(open, options);
  await new Promise((resolve, reject) => {
    connection.events.add('reconnect', resolve);
    connection.events.add('reconnectfailed', ({ detail }) => reject(detail));
  });
  const close = (): void => connection.close();
  const client: Client = {
    get status() {
      return connection.status;
    },
    get served() {
      return connection.served;
    },
    get limits() {
      return connection.limits;
    },
    // Row types are the caller's word: nothing here can know them.
    table: (name) => new ServedTable(client, connection, { name: nameOf(name), steps: [] }) as never,
    tree: async (name) => (await openTree(client, connection, nameOf(name))) as never,
    addEventListener: (name, listener) => connection.events.add(name, listener),
    close,
    [Symbol.dispose]: close,
  };
  return client;
}
