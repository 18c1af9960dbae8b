import type { HierarchicalTable } from '@tickframe/hierarchical';
import type { Table } from '@tickframe/table';
import { checkOptions } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { type OpenChannel, type Port, portChannel } from '../channel.js';
import { closed } from '../errors.js';
import { type Limits, limitsOf } from '../limits.js';
import { Catalog } from './catalog.js';
import { runQuery } from './query.js';
import { type Admit, Session, type SessionHost } from './session.js';
import { SharedQueries } from './shared-queries.js';

export interface ServerOptions {
  readonly limits?: Partial<Limits>;
}

export interface ServerStats {
  readonly clients: number;
  /** Those that get nothing more until they have caught up. */
  readonly clientsBehind: number;
  readonly subscriptions: number;
}

/** Named tables and hierarchies, and the clients that follow them. */
export class TableServer implements Disposable {
  readonly limits: Limits;
  readonly #host: SessionHost;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isClosed = false;

  constructor(options: ServerOptions = {}) {
    checkOptions(options, 'TableServer', ['limits']);
    const { limits = {} } = options;
    this.limits = limitsOf(limits);
    // A timer, since views of hierarchies report in microtasks, and a frame must not go before they have.
    const requestFlush = (): void => void (this.#timer ??= setTimeout(() => this.#flush()));
    const catalog = new Catalog();
    const queries = new SharedQueries((query) => runQuery(query, catalog, this.limits));
    this.#host = { catalog, queries, limits: this.limits, sessions: new Set(), requestFlush };
  }

  /** Serves `source` through a handle of the server's own. If the name was in use, its subscribers move over. */
  set<Row extends object, Node, Source extends object>(
    name: string,
    source: Table<Row> | HierarchicalTable<Row, Node, Source>,
    options: { readonly writable?: boolean } = {},
  ): this {
    checkArguments('set', arguments, 3);
    if (this.#isClosed) throw closed('server');
    checkOptions(options, 'set', ['writable']);
    this.#host.catalog.set(name, source as unknown as Table | HierarchicalTable, options.writable === true);
    for (const session of this.#host.sessions) session.nameChanged(name, true);
    return this;
  }

  /** Whether the name was served. Its subscriptions fail. */
  delete(name: string): boolean {
    checkArguments('delete', arguments, 1);
    if (!this.#host.catalog.delete(name)) return false;
    for (const session of this.#host.sessions) session.nameChanged(name, false);
    return true;
  }

  /** Serves the one client at the other end of a port. Returns the function that sends it away. */
  accept(port: Port): () => void {
    return this.attach((listener) => portChannel(port, listener));
  }

  /** @internal */
  attach(open: OpenChannel, admit?: Admit): () => void {
    if (this.#isClosed) throw closed('server');
    const session = new Session(this.#host, open, admit);
    return () => session.close(new TickframeError('CLOSED', 'The server closed the connection'));
  }

  stats(): ServerStats {
    const sessions = [...this.#host.sessions];
    return {
      clients: sessions.length,
      clientsBehind: sessions.filter((session) => session.isBehind).length,
      subscriptions: sessions.reduce((sum, session) => sum + session.subscriptions.feeds.size, 0),
    };
  }

  /** Sends every client away, and lets go of all that is served. */
  close(): void {
    const { sessions, catalog } = this.#host;
    this.#isClosed = true;
    for (const session of sessions) session.close(closed('server'));
    for (const { name } of catalog.list()) catalog.delete(name);
    clearTimeout(this.#timer);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #flush(): void {
    this.#timer = undefined;
    for (const session of this.#host.sessions) {
      try {
        session.flush();
      } catch (error) {
        session.close(error);
      }
    }
  }
}
