import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { checkOptions, invalidArgument } from '@tickframe/table/internal';
import { messageOf, TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { type WebSocket as NodeSocket, WebSocketServer } from 'ws';
import { type Channel, type ChannelListener, socketChannel } from '../channel.js';
import { MAX_FRAMES_IN_FLIGHT } from '../server/session.js';
import { TableServer } from '../server/table-server.js';
import { Access, type AccessOptions } from './access.js';

/** A peer that answers no ping for this many milliseconds is taken to be gone. */
const PING_INTERVAL = 30_000;

export interface ListenOptions extends AccessOptions {
  /** The default, 0, takes any free port. */
  readonly port?: number;
}

export interface Listener {
  /** What to give to `connect`. */
  readonly url: string;
  readonly port: number;
  /** Stops listening and drops its clients. The `TableServer` stays open. */
  close(): Promise<void>;
}

/** Lets clients reach `server` over WebSockets. */
export async function listen(server: TableServer, options: ListenOptions = {}): Promise<Listener> {
  checkArguments('listen', arguments, 2);
  if (!(server instanceof TableServer)) throw invalidArgument('The server', 'a TableServer', server);
  checkOptions(options, 'listen', ['port', 'host', 'token', 'insecure', 'origins', 'hostNames']);
  const access = new Access(options);
  const { port: wanted = 0 } = options;
  if (!Number.isInteger(wanted) || wanted < 0 || wanted > 65535)
    throw invalidArgument('port', 'from 0 to 65535', wanted);
  const http = createServer((_request, response) => response.writeHead(426).end('Connect with @tickframe/remote\n'));
  const sockets = new WebSocketServer({
    noServer: true,
    autoPong: false,
    maxPayload: server.limits.messageBytes,
    verifyClient({ req }, done) {
      const refusal = access.refusalOf(req.headers);
      done(refusal === null, 403, refusal ?? undefined);
    },
  });
  http.on('upgrade', (request, stream, head) =>
    sockets.handleUpgrade(request, stream, head, (socket) => {
      try {
        server.attach(
          (listener) => watchedChannel(socket, listener),
          (token) => access.admits(token),
        );
      } catch {
        // The server has been closed.
        socket.terminate();
      }
    }),
  );
  await once(http.listen(wanted, access.host), 'listening').catch((cause: unknown) => {
    throw new TickframeError('IO_FAILED', `Cannot listen: ${messageOf(cause)}`, { cause });
  });
  const { port } = http.address() as AddressInfo;
  return {
    url: `ws://${isIPv6(access.host) ? `[${access.host}]` : access.host}:${port}`,
    port,
    async close() {
      const stopped = [new Promise((done) => http.close(done)), new Promise((done) => sockets.close(done))];
      http.closeAllConnections();
      for (const socket of sockets.clients) socket.terminate();
      await Promise.all(stopped);
    },
  };
}

/** Drops a peer that has vanished, or that acknowledges frames which it has not read. */
function watchedChannel(socket: NodeSocket, listener: ChannelListener): Channel {
  let hasAnswered = true;
  let unwritten = 0;
  const pinger = setInterval(() => {
    if (hasAnswered) socket.ping();
    else socket.terminate();
    hasAnswered = false;
  }, PING_INTERVAL);
  // One answer at a time, or a peer that pings and never reads would pile them up.
  let isAnswering = false;
  socket.on('ping', (data) => {
    if (isAnswering) return;
    isAnswering = true;
    socket.pong(data, false, () => (isAnswering = false));
  });
  socket.on('pong', () => (hasAnswered = true)).on('close', () => clearInterval(pinger));
  return {
    close: socketChannel(socket as unknown as WebSocket, listener).close,
    send(bytes) {
      // The welcome and the farewell are not frames.
      if (++unwritten > MAX_FRAMES_IN_FLIGHT + 2) socket.terminate();
      else socket.send(bytes, () => unwritten--);
    },
  };
}
