import { invalidArgument, wholeNumber } from '@tickframe/table/internal';
import { type ErrorCode, TickframeError } from '@tickframe/values';
import { decodeData, encodeData } from '@tickframe/wire';
import type { Channel, OpenChannel } from '../channel.js';
import { errorFromData } from '../errors.js';
import { type Frame, GREETING_TIMEOUT, PROTOCOL_VERSION, type ServerMessage } from '../protocol.js';
import type { ConnectOptions } from './types.js';

const MAX_DELAY = 10_000;
const CHECKS_PER_TIMEOUT = 4;
/** After any other error, such as a refused token, another attempt would go the same way. */
const PASSING: readonly ErrorCode[] = ['IO_FAILED', 'CLOSED', 'TIMEOUT', 'LIMIT_EXCEEDED'];

const noAnswer = (): TickframeError => new TickframeError('TIMEOUT', 'The server did not answer');

export interface LinkListener {
  onWelcome(welcome: ServerMessage & { type: 'welcome' }): void;
  onFrame(frame: Frame): void;
  onDisconnect(error: Error): void;
  /** No attempt follows. */
  onFailure(error: Error): void;
}

/** Keeps a channel to the server open: greets it, and after a loss tries again with growing waits. */
export class Link {
  private channel: Channel | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;
  // Private at run time too, so that logging a query or a view does not print it.
  readonly #token: string | undefined;
  private readonly attempts: number;
  private readonly delay: number;
  /** Since the last welcome. Until the first one there are no second tries. */
  private failures = Infinity;
  private readonly timeout: number;
  private quietChecks = 0;
  private isClosed = false;

  constructor(
    private readonly open: OpenChannel,
    { token, timeout = 60_000, reconnect: { attempts = 20, delay = 250 } = {} }: ConnectOptions,
    private readonly listener: LinkListener,
  ) {
    if (token !== undefined && typeof token !== 'string')
      throw invalidArgument('The type of token', 'string', typeof token);
    this.#token = token;
    this.attempts = wholeNumber(attempts, 'attempts');
    this.delay = wholeNumber(delay, 'delay', 1);
    this.timeout = Math.min(wholeNumber(timeout, 'timeout'), 2 ** 31 - 1);
    this.dial();
  }

  send(bytes: Uint8Array<ArrayBuffer>): void {
    this.channel?.send(bytes);
  }

  close(): void {
    this.isClosed = true;
    this.hangUp();
  }

  private dial(): void {
    this.channel = this.open({
      onMessage: (bytes) => this.receive(bytes),
      onClose: (reason) => {
        const problem = this.failures === 0 ? 'The connection was lost' : 'Cannot connect to the server';
        this.lost(new TickframeError('IO_FAILED', reason ? `${problem}: ${reason}` : problem));
      },
    });
    this.timer = setTimeout(() => this.lost(noAnswer()), GREETING_TIMEOUT);
    this.send(encodeData({ type: 'hello', version: PROTOCOL_VERSION, token: this.#token }));
  }

  /** A server that vanishes closes nothing, so one that has been quiet is asked for an answer. */
  private checkLater(): void {
    this.timer = setTimeout(() => {
      // Checks are counted, not time, so that a page that slept does not blame the server.
      if (++this.quietChecks > CHECKS_PER_TIMEOUT) return this.lost(noAnswer());
      if (this.quietChecks === 2) this.send(encodeData({ type: 'sync', call: 0 }));
      this.checkLater();
    }, this.timeout / CHECKS_PER_TIMEOUT);
  }

  private hangUp(): void {
    clearTimeout(this.timer);
    // A port does not tell the other side that it is no longer heard.
    if (this.failures === 0) this.send(encodeData({ type: 'bye' }));
    this.channel?.close();
    this.channel = null;
  }

  private receive(bytes: Uint8Array): void {
    try {
      const message = decodeData(bytes) as ServerMessage;
      this.quietChecks = 0;
      if (message.type === 'bye') throw errorFromData(message.error);
      if (message.type === 'welcome') {
        clearTimeout(this.timer);
        this.failures = 0;
        if (this.timeout > 0) this.checkLater();
        this.listener.onWelcome(message);
        this.send(encodeData({ type: 'ready' }));
      } else if (message.type === 'frame') {
        this.listener.onFrame(message);
        this.send(encodeData({ type: 'ack' }));
      }
    } catch (error) {
      this.lost(error as TickframeError);
    }
  }

  private lost(error: TickframeError): void {
    this.hangUp();
    if (this.failures === 0) this.listener.onDisconnect(error);
    if (this.isClosed) return;
    if (this.failures >= this.attempts || !PASSING.includes(error.code)) return this.listener.onFailure(error);
    // Chance spreads out the clients of a server that has restarted.
    const wait = Math.min(MAX_DELAY, this.delay * 2 ** this.failures++) * (1 - Math.random() / 2);
    this.timer = setTimeout(() => this.dial(), wait);
  }
}
