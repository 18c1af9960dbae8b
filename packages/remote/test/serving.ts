import { inputTable, UpdateGraph } from 'tickframe';
import { onTestFinished, vi } from 'vitest';
import { TableServer } from '../src/index.js';
import { connect, listen } from '../src/node.js';

export const TRANSPORTS = ['port', 'socket'];

export const until = (check) => vi.waitFor(check, { timeout: 10_000, interval: 2 });

export function closing(resource) {
  onTestFinished(() => resource.close());
  return resource;
}

/** A server with a keyed table `prices`, in a manual graph. */
export function market({ limits = {}, size = 6 } = {}) {
  const graph = new UpdateGraph({ manual: true });
  const prices = inputTable({ Id: 'int32!', Sym: 'string', Price: 'float64' }, { keys: ['Id'], graph });
  const write = (...rows) => {
    prices.add(rows);
    graph.tick();
  };
  write(...Array.from({ length: size }, (_, Id) => ({ Id, Sym: 'ABC'[Id % 3], Price: Id * 10 })));
  const server = closing(new TableServer({ limits })).set('prices', prices);
  return { graph, prices, server, write, nodes: () => graph.stats().nodes.length };
}

export async function listening(server, options = {}) {
  return closing(await listen(server, options));
}

export async function clientAt(target, options = {}) {
  return closing(await connect(target, { graph: new UpdateGraph({ manual: true }), ...options }));
}

/** The client's end of a new channel to `server`. */
export function portTo(server) {
  const { port1, port2 } = new MessageChannel();
  server.accept(port1);
  return closing(port2);
}

export async function clientOf(server, transport = 'port', options = {}) {
  return clientAt(transport === 'port' ? portTo(server) : (await listening(server)).url, options);
}

/** Resolves once the client has all that the server had at the call, since a reply never overtakes news. */
export const caughtUp = (client) => client.table(client.served.find(({ kind }) => kind === 'table').name).describe();

/** Opens a viewport, and keeps what it last gave. */
export function watch(source, options) {
  const seen = { calls: 0 };
  seen.viewport = source.viewport(
    options,
    (rows, info) => Object.assign(seen, info, { rows, calls: seen.calls + 1 }),
    (error) => (seen.error = error),
  );
  return seen;
}
