import { AckPolicy, type Consumer, DeliverPolicy, JetStreamApiCodes } from '@nats-io/jetstream';
import { nanos, nuid } from '@nats-io/nats-core';
import { TickframeError } from '@tickframe/values';
import { hasCode, type Log } from './log.js';
import { pause, retry, RETRY_MILLIS } from './retry.js';

const FETCH_BYTES = 2 ** 21;
const FETCH_MILLIS = 1000;
/** The server forgets a consumer that has not fetched for this long. */
const CONSUMER_MILLIS = 30_000;
/** A server that has just started may briefly deny a stream, or know only its beginning. */
const DOUBTS_ALLOWED = 10;

export interface LogListener {
  onMessage(bytes: Uint8Array, sequence: number): void;
  /** The stream no longer holds these messages. */
  onDropped(first: number, last: number): void;
  /** Awaited before each fetch, which bounds what is buffered. */
  room(): Promise<void>;
}

/**
 * Tells the listener of every sequence number from 1 on, once and in order, through any number of lost servers. It
 * ends when `signal` aborts, and rejects when the listener throws, the connection closes or the stream is deleted.
 */
export function follow(log: Log, listener: LogListener, signal: AbortSignal): Promise<void> {
  return new Follower(log, listener, signal).run();
}

/** The client's ordered consumer passes over dropped messages in silence, so this keeps its own place. */
class Follower {
  private next = 1;

  constructor(
    private readonly log: Log,
    private readonly listener: LogListener,
    private readonly signal: AbortSignal,
  ) {}

  async run(): Promise<void> {
    while (!this.signal.aborted) {
      await this.passDropped();
      const consumer = await this.ask(() => this.createConsumer());
      try {
        do await this.listener.room();
        while ((await this.fetch(consumer)) || (await this.lastSequence()) < this.next);
      } finally {
        // One that cannot be reached expires by itself.
        consumer.delete().catch(() => {});
      }
      await pause(RETRY_MILLIS, this.signal);
    }
  }

  /** Whether the consumer gave any messages, and just the expected ones. */
  private async fetch(consumer: Consumer): Promise<boolean> {
    const start = this.next;
    const max_bytes = Math.max(FETCH_BYTES, 2 * this.log.maxMessageBytes);
    const messages = await this.ask(() => consumer.fetch({ max_bytes, expires: FETCH_MILLIS }));
    const stop = (): void => messages.stop();
    this.signal.addEventListener('abort', stop);
    try {
      // A fetch ends in an error when its bytes are used up, and when its server is lost. Only progress tells them apart.
      for (const items = messages[Symbol.asyncIterator](); ;) {
        const item = await items.next().catch(() => null);
        if (item === null || item.done) return this.next > start;
        if (item.value.seq !== this.next || this.signal.aborted) return false;
        this.listener.onMessage(item.value.data, this.next++);
      }
    } finally {
      this.signal.removeEventListener('abort', stop);
      stop();
    }
  }

  /** A gap may be a loss on the way, so only the stream's leader is believed about what is gone. */
  private async passDropped(): Promise<void> {
    const { name, manager } = this.log;
    const first = this.next;
    for (const last = await this.lastSequence(); this.next <= last;) {
      if ((await this.ask(() => manager.streams.getMessage(name, { seq: this.next }))) !== null) break;
      const { state } = await this.ask(() => manager.streams.info(name));
      this.next = Math.max(this.next + 1, state.first_seq);
    }
    if (this.next > first) this.listener.onDropped(first, this.next - 1);
  }

  private async lastSequence(): Promise<number> {
    const { name, manager } = this.log;
    const orMissing = (error: unknown): null => {
      if (hasCode(error, JetStreamApiCodes.StreamNotFound)) return null;
      throw error;
    };
    for (let doubts = 0; doubts < DOUBTS_ALLOWED; doubts++) {
      const info = await this.ask(() => manager.streams.info(name).catch(orMissing));
      if (info !== null && info.state.last_seq >= this.next - 1) return info.state.last_seq;
      await pause(RETRY_MILLIS, this.signal);
    }
    throw new TickframeError('IO_FAILED', `The stream ${name} was deleted while it was being read`);
  }

  private async createConsumer(): Promise<Consumer> {
    const { name, manager } = this.log;
    const info = await manager.consumers.add(name, {
      name: nuid.next(),
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: this.next,
      ack_policy: AckPolicy.None,
      inactive_threshold: nanos(CONSUMER_MILLIS),
      num_replicas: 1,
      mem_storage: true,
    });
    return manager.jetstream().consumers.getConsumerFromInfo(info);
  }

  private ask<T>(request: () => Promise<T>): Promise<T> {
    return retry({ ...this.log.patience, timeout: Infinity, signal: this.signal }, `read ${this.log.name}`, request);
  }
}
