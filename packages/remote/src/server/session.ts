import { type InputNode, invalidArgument, nodeOf } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { describeValue, isBytes } from '@tickframe/values/internal';
import { decodeBatch, encodeData } from '@tickframe/wire';
import type { Channel, OpenChannel } from '../channel.js';
import { errorToData, malformed, unknownToServer } from '../errors.js';
import { checkLimit, type Limits } from '../limits.js';
import {
  type Call,
  type ClientMessage,
  GREETING_TIMEOUT,
  PROTOCOL_VERSION,
  type Reply,
  type ServerMessage,
} from '../protocol.js';
import type { Catalog } from './catalog.js';
import { readMessage } from './read-message.js';
import type { SharedQueries } from './shared-queries.js';
import { Subscriptions } from './subscriptions.js';

/** Frames that a client may have yet to acknowledge. Past this, its feeds fold their changes together. */
export const MAX_FRAMES_IN_FLIGHT = 2;

export interface SessionHost {
  readonly catalog: Catalog;
  readonly queries: SharedQueries;
  readonly limits: Limits;
  readonly sessions: Set<Session>;
  /** Asks for `flush` to be called soon, between cycles. */
  requestFlush(): void;
}

/** Whether a client with this token may come in. */
export type Admit = (token: unknown) => boolean;

/** The server's side of one connection. */
export class Session {
  readonly subscriptions: Subscriptions;
  private readonly channel: Channel;
  private readonly greetingTimer: ReturnType<typeof setTimeout> | undefined;
  private isGreeted = false;
  private isReady = false;
  private isCatalogStale = false;
  private framesInFlight = 0;
  private replies: [number, Reply][] = [];

  /** Without `admit` the other side is trusted, and may take its time to greet. */
  constructor(
    private readonly host: SessionHost,
    open: OpenChannel,
    private readonly admit?: Admit,
  ) {
    this.subscriptions = new Subscriptions(host.catalog, host.queries, host.limits, host.requestFlush);
    this.channel = open({ onMessage: (bytes) => this.receive(bytes), onClose: () => this.close() });
    host.sessions.add(this);
    const timeOut = (): void => this.close(new TickframeError('TIMEOUT', 'The client sent no greeting'));
    this.greetingTimer = admit && setTimeout(timeOut, GREETING_TIMEOUT);
  }

  get isBehind(): boolean {
    return this.framesInFlight >= MAX_FRAMES_IN_FLIGHT;
  }

  nameChanged(name: string, isReplaced: boolean): void {
    this.isCatalogStale = this.isGreeted;
    this.subscriptions.nameChanged(name, isReplaced);
    this.host.requestFlush();
  }

  flush(): void {
    if (!this.isReady || this.isBehind) return;
    const { news, endings } = this.subscriptions.take();
    const { replies, isCatalogStale } = this;
    if (news.length + endings.length + replies.length === 0 && !isCatalogStale) return;
    this.replies = [];
    this.isCatalogStale = false;
    this.framesInFlight++;
    this.send({ type: 'frame', served: isCatalogStale ? this.host.catalog.list() : undefined, news, endings, replies });
  }

  close(reason?: unknown): void {
    if (!this.host.sessions.delete(this)) return;
    clearTimeout(this.greetingTimer);
    for (const id of this.subscriptions.feeds.keys()) this.subscriptions.close(id);
    if (reason !== undefined) this.send({ type: 'bye', error: errorToData(reason) });
    this.channel.close();
  }

  private send(message: ServerMessage): void {
    this.channel.send(encodeData(message));
  }

  private receive(bytes: Uint8Array): void {
    const { limits } = this.host;
    try {
      checkLimit(limits, 'messageBytes', bytes.length);
      const message = readMessage(bytes);
      if (this.isGreeted) this.handle(message);
      else this.greet(message);
      // One more than the limit may be the client's check that the server is still there.
      checkLimit(
        limits,
        'requests',
        Math.max(this.replies.length - 1, this.subscriptions.endings.size - limits.subscriptions),
      );
    } catch (error) {
      this.close(error);
    }
  }

  private greet(message: ClientMessage): void {
    const { catalog, limits, sessions } = this.host;
    if (message.type !== 'hello') throw malformed('the first one is not a greeting');
    if (message.version !== PROTOCOL_VERSION) {
      const asked = describeValue(message.version);
      throw new TickframeError('UNSUPPORTED', `The server speaks protocol ${PROTOCOL_VERSION}, not ${asked}`);
    }
    if (this.admit?.(message.token) === false) {
      throw new TickframeError('INVALID_ARGUMENT', 'The token is missing or wrong');
    }
    checkLimit(limits, 'clients', [...sessions].filter((session) => session.isGreeted).length + 1);
    clearTimeout(this.greetingTimer);
    this.isGreeted = true;
    this.send({ type: 'welcome', version: PROTOCOL_VERSION, limits, served: catalog.list() });
  }

  private handle(message: ClientMessage): void {
    switch (message.type) {
      case 'hello':
        throw malformed('it is a second greeting');
      case 'ready':
        this.isReady = true;
        return this.host.requestFlush();
      case 'ack':
        if (this.framesInFlight-- === 0) throw malformed('it acknowledges a frame that was not sent');
        return this.host.requestFlush();
      case 'bye':
        return this.close();
      case 'openTable':
        return this.subscriptions.openTable(message.id, message.query, message.extent);
      case 'openTree':
        return this.subscriptions.openTree(message.id, message.name);
      case 'move':
        return this.subscriptions.move(message.id, message.extent);
      case 'close':
        return this.subscriptions.close(message.id);
      default:
        this.replies.push([message.call, this.reply(message)]);
        return this.host.requestFlush();
    }
  }

  private reply(call: Call): Reply {
    try {
      return { value: this.answer(call) };
    } catch (error) {
      return { error: errorToData(error) };
    }
  }

  private answer(call: Call): unknown {
    const { catalog, queries } = this.host;
    switch (call.type) {
      case 'sync':
        return;
      case 'changeTree':
        return this.subscriptions.changeTree(call.id, call.change);
      case 'describe': {
        const { table, release } = queries.lease(call.query);
        try {
          return { columns: table.columns, size: table.size };
        } finally {
          release();
        }
      }
      case 'write': {
        const { name, action, data } = call;
        const input = nodeOf(catalog.writableTable(name)) as InputNode;
        if (action === 'clear') return input.clear();
        if (action !== 'add' && action !== 'remove') throw invalidArgument('A write', 'add, remove or clear', action);
        return input[action](isBytes(data) ? decodeBatch(data) : data);
      }
      default:
        throw unknownToServer('request');
    }
  }
}
