import { AckPolicy, type Consumer, DeliverPolicy } from '@nats-io/jetstream';
import { nanos, nuid } from '@nats-io/nats-core';
import { TickframeError } from '@tickframe/values';
import type { Log, Mark } from './log.js';
import { type Patience, pause, REQUEST_MILLIS, retry, RETRY_MILLIS } from './retry.js';

const FETCH_BYTES = 2 ** 21;
const FETCH_MILLIS = 1000;
/** The server forgets a consumer that has not fetched for this long. */
const CONSUMER_MILLIS = 30_000;

export interface LogListener {
  onMessage(bytes: Uint8Array, mark: Mark): void;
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
  private reached: Mark = { sequence: 0, time: null };
  private readonly patience: Patience;

  constructor(
    private readonly log: Log,
    private readonly listener: LogListener,
    private readonly signal: AbortSignal,
  ) {
    this.patience = { ...log.patience, timeout: Infinity, signal };
  }

  private get next(): number {
    return this.reached.sequence + 1;
  }

  async run(): Promise<void> {
    while (!this.signal.aborted) {
      const start = this.next;
      if (!(await this.log.continues(this.reached, this.patience))) {
        throw new TickframeError('IO_FAILED', `The stream ${this.log.name} was deleted while it was being read`);
      }
      await this.passDropped();
      const consumer = await this.ask(() => this.createConsumer());
      try {
        do await this.listener.room();
        while (await this.fetch(consumer));
      } finally {
        // One that cannot be reached expires by itself.
        consumer.delete().catch(() => {});
      }
      if (this.next === start) await pause(RETRY_MILLIS, this.signal);
    }
  }

  /** Whether the consumer still works, and has passed over nothing. */
  private async fetch(consumer: Consumer): Promise<boolean> {
    const start = this.next;
    const max_bytes = Math.max(FETCH_BYTES, 2 * this.log.maxMessageBytes);
    const messages = await this.ask(() => consumer.fetch({ max_bytes, expires: FETCH_MILLIS }));
    const stop = (): void => messages.stop();
    this.signal.addEventListener('abort', stop);
    // The client stops watching a fetch when it is disconnected, and would wait for ever on a consumer lost meanwhile.
    const watchdog = setTimeout(() => messages.stop(new Error('No answer')), FETCH_MILLIS + REQUEST_MILLIS);
    try {
      for (const items = messages[Symbol.asyncIterator](); ;) {
        const item = await items.next().catch(() => null);
        // A fetch ends in an error when its bytes are used up, and when its consumer is lost. Progress tells them apart.
        if (item === null) return this.next > start;
        if (item.done) break;
        if (item.value.seq !== this.next || this.signal.aborted) return false;
        this.reached = { sequence: this.next, time: item.value.time.getTime() };
        this.listener.onMessage(item.value.data, this.reached);
      }
    } finally {
      clearTimeout(watchdog);
      this.signal.removeEventListener('abort', stop);
      stop();
    }
    if (this.next > start) return true;
    // Silence can also mean that the newest messages were dropped.
    const last = await this.log.lastSequence(this.patience).catch(() => null);
    return last === this.reached.sequence;
  }

  /** A gap may be a loss on the way, so only the stream's leader is believed about what is gone. */
  private async passDropped(): Promise<void> {
    const { log, patience, next: first } = this;
    const last = await log.lastSequence(patience);
    while (this.next <= last && (await log.message(this.next, patience)) === null) {
      const { state } = await this.ask(() => log.manager.streams.info(log.name));
      this.reached = { sequence: Math.max(this.next, state.first_seq - 1), time: null };
    }
    if (this.next > first) this.listener.onDropped(first, this.reached.sequence);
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
    return retry(this.patience, `read ${this.log.name}`, request);
  }
}
