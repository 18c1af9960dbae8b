import { checkArguments } from '@tickframe/values/internal';
import { WebSocket as NodeSocket } from 'ws';
import type { Port } from './channel.js';
import { connectWith } from './client/client.js';
import type { Client, ConnectOptions } from './client/types.js';

export type { AccessOptions } from './node/access.js';
export { listen, type Listener, type ListenOptions } from './node/listen.js';

/** As the main entry's `connect`, for versions of Node with and without a WebSocket of their own. */
export function connect(target: Port | string | URL, options: ConnectOptions = {}): Promise<Client> {
  checkArguments('connect', arguments, 2);
  // A snapshot is one message, of any size.
  return connectWith(target, options, (url) => new NodeSocket(url, { maxPayload: 0 }) as unknown as WebSocket);
}
