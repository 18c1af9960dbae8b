import { defaultGraph, UpdateGraph } from '@tickframe/update-graph';
import { invalidArgument } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { encodeData } from '@tickframe/wire';
import type { OpenChannel } from '../channel.js';
import { closed, errorFromData } from '../errors.js';
import { checkLimit, type Limits } from '../limits.js';
import type { Call, ClientMessage, Frame, ServedInfo, TableNews, TreeNews } from '../protocol.js';
import { Events, guarded } from './events.js';
import { Link } from './link.js';
import { Outbox } from './outbox.js';
import type { Client, ClientEventDetails, ConnectOptions } from './types.js';

/** The client's side of a feed. */
export interface Subscription<News = TableNews | TreeNews> {
  /** Asks the server for it as it now stands: at first, after a reconnection, and when its name is replaced. */
  open(id: number): void;
  /** Takes news in, without running a user's code. Returns whether the connection's graph needs a cycle. */
  receive(news: News): boolean;
  /** Tells the user, once the whole frame is in. */
  show(): void;
  /** It gets nothing more, and must not need a cycle to be run at once. Without an error, the client was closed. */
  end(error?: Error): void;
}

interface Waiting {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** Hands what the server sends to subscriptions and to calls that wait. */
export class Connection {
  status: Client['status'] = 'disconnected';
  served: readonly ServedInfo[] = [];
  limits!: Limits;
  readonly graph: UpdateGraph;
  readonly events = new Events<ClientEventDetails>([
    'served',
    'disconnect',
    'reconnect',
    'reconnectfailed',
    'requestfailed',
  ]);
  private readonly link: Link;
  private readonly subscriptions = new Map<number, Subscription>();
  private readonly calls = new Map<number, Waiting>();
  private outbox: Outbox | null = null;
  private lastId = 0;

  /** `reconnect` also fires for the first connection, and `reconnectfailed` if that fails. */
  constructor(open: OpenChannel, options: ConnectOptions) {
    this.graph = options.graph ?? defaultGraph;
    if (!(this.graph instanceof UpdateGraph)) throw invalidArgument('graph', 'an UpdateGraph', this.graph);
    this.link = new Link(open, options, {
      onWelcome: ({ limits, served }) => {
        this.status = 'connected';
        this.limits = limits;
        this.served = served;
        this.outbox = new Outbox(limits.requests, (bytes) => this.link.send(bytes));
        for (const id of this.subscriptions.keys()) this.reopen(id);
        this.events.emit('reconnect', undefined);
        this.events.emit('served', served);
      },
      onFrame: (frame) => this.apply(frame),
      onDisconnect: (cause) => {
        this.status = 'disconnected';
        this.rejectCalls(new TickframeError('IO_FAILED', `No answer came: ${cause.message}`, { cause }));
        this.events.emit('disconnect', undefined);
      },
      onFailure: (error) => {
        this.status = 'closed';
        this.events.emit('reconnectfailed', error);
        this.close(error);
      },
    });
  }

  subscribe<News>(subscription: Subscription<News>): number {
    if (this.status === 'closed') throw closed('client');
    checkLimit(this.limits, 'subscriptions', this.subscriptions.size + 1);
    const id = ++this.lastId;
    subscription.open(id);
    this.subscriptions.set(id, subscription as Subscription);
    return id;
  }

  unsubscribe(id: number): void {
    if (this.subscriptions.delete(id)) this.send({ type: 'close', id });
  }

  /** While disconnected it sends nothing: subscriptions ask for their whole state again. */
  send(message: ClientMessage): void {
    const bytes = encodeData(message);
    checkLimit(this.limits, 'messageBytes', bytes.length);
    if (this.status === 'connected') this.outbox!.send(bytes, 'call' in message);
  }

  call<Value = void>(message: Call): Promise<Value> {
    return new Promise((resolve, reject) => {
      if (this.status === 'closed') throw closed('client');
      if (this.status === 'disconnected') throw new TickframeError('IO_FAILED', 'The client is disconnected');
      const call = ++this.lastId;
      this.send({ ...message, call });
      this.calls.set(call, { resolve, reject });
    });
  }

  close(error?: Error): void {
    this.status = 'closed';
    this.link.close();
    this.rejectCalls(error ?? closed('client'));
    const subscriptions = [...this.subscriptions.values()];
    this.subscriptions.clear();
    for (const subscription of subscriptions) guarded(() => subscription.end(error));
  }

  private apply({ served, news, endings, replies }: Frame): void {
    this.served = served ?? this.served;
    const needsCycle = news.map(([id, item]) => this.subscriptions.get(id)?.receive(item));
    if (needsCycle.includes(true)) guarded(() => this.graph.tick());
    for (const [id] of news) guarded(() => this.subscriptions.get(id)?.show());
    for (const [id, ending] of endings) {
      if ('error' in ending) this.fail(id, errorFromData(ending.error));
      else this.reopen(id);
    }
    for (const [call, reply] of replies) {
      if ('error' in reply) this.calls.get(call)?.reject(errorFromData(reply.error));
      else this.calls.get(call)?.resolve(reply.value);
      if (this.calls.delete(call)) this.outbox!.answered();
    }
    if (served !== undefined) this.events.emit('served', served);
  }

  private reopen(id: number): void {
    try {
      this.subscriptions.get(id)?.open(id);
    } catch (error) {
      this.fail(id, error as Error);
    }
  }

  private fail(id: number, error: Error): void {
    const subscription = this.subscriptions.get(id);
    if (subscription === undefined) return;
    this.subscriptions.delete(id);
    guarded(() => subscription.end(error));
    this.events.emit('requestfailed', error);
  }

  private rejectCalls(error: Error): void {
    for (const { reject } of this.calls.values()) reject(error);
    this.calls.clear();
    this.outbox = null;
  }
}
