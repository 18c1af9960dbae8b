import {
  JetStreamApiCodes,
  JetStreamApiError,
  jetstreamManager,
  type JetStreamManager,
  type StoredMsg,
  type StreamConfig,
} from '@nats-io/jetstream';
import { millis } from '@nats-io/nats-core';
import { TickframeError } from '@tickframe/values';
import { type Patience, pause, REQUEST_MILLIS, retry, RETRY_MILLIS } from './retry.js';

/** The server counts a message's headers towards its limit. */
const HEADER_ROOM = 512;
const NAME_IN_USE = 10058;
/** A server that has just started may briefly deny a stream, or know only its beginning. */
const DOUBTS_ALLOWED = 10;

/** A place in a log. The time at which its message was stored tells it from that of a later log with the same name. */
export interface Mark {
  readonly sequence: number;
  /** In epoch milliseconds, or null if there is no such message. */
  readonly time: number | null;
}

export function hasCode(error: unknown, code: number): boolean {
  return error instanceof JetStreamApiError && error.code === code;
}

/** One JetStream stream. Each partition has its own, so that a gap in the sequence numbers always means a loss. */
export class Log {
  readonly name: string;
  readonly maxMessageBytes: number;

  private constructor(
    readonly patience: Patience,
    readonly manager: JetStreamManager,
    readonly config: StreamConfig,
  ) {
    const serverLimit = patience.connection.info?.max_payload ?? 2 ** 20;
    this.name = config.name;
    this.maxMessageBytes =
      Math.min(serverLimit, config.max_msg_size > 0 ? config.max_msg_size : Infinity) - HEADER_ROOM;
  }

  /** Makes the stream if it is missing, with its name as its subject. One that exists is left as it is. */
  static async open(patience: Patience, name: string, description: string, replicas: number): Promise<Log> {
    const manager = await jetstreamManager(patience.connection, { checkAPI: false, timeout: REQUEST_MILLIS });
    const { streams } = manager;
    const { config } = await retry(patience, `open the stream ${name}`, async () => {
      try {
        return await streams.info(name).catch((error: unknown) => {
          if (!hasCode(error, JetStreamApiCodes.StreamNotFound)) throw error;
          return streams.add({ name, subjects: [name], description, num_replicas: replicas });
        });
      } catch (error) {
        if (hasCode(error, NAME_IN_USE)) return streams.info(name);
        throw error;
      }
    });
    return new Log(patience, manager, config);
  }

  get subject(): string {
    const subject = this.config.subjects?.find((candidate) => !/[*>]/.test(candidate));
    if (subject !== undefined) return subject;
    throw new TickframeError('UNSUPPORTED', `Cannot write to ${this.name}: it has no subject without a wildcard`);
  }

  /** Resolves to the message's sequence number once it is stored. The server keeps one message of each `id`. */
  async append(bytes: Uint8Array, id: string, patience = this.patience): Promise<number> {
    const { subject } = this;
    const publish = () => this.manager.jetstream().publish(subject, bytes, { msgID: id });
    return (await retry(patience, `write to ${this.name}`, publish)).seq;
  }

  /** As `append`, but gives up before the server forgets the `id`, when a retry could store the message twice. */
  appendOnce(bytes: Uint8Array, id: string): Promise<number> {
    const remembered = millis(this.config.duplicate_window) - 2 * REQUEST_MILLIS;
    return this.append(bytes, id, {
      ...this.patience,
      timeout: Math.min(this.patience.timeout, Math.max(0, remembered)),
    });
  }

  /** Null if it has been dropped. */
  message(sequence: number, patience = this.patience): Promise<StoredMsg | null> {
    return retry(patience, `read ${this.name}`, () => this.manager.streams.getMessage(this.name, { seq: sequence }));
  }

  /** False once the stream in which the mark was made has been deleted, even if another has taken its name. */
  async continues({ sequence, time }: Mark, patience = this.patience): Promise<boolean> {
    const orMissing = (error: unknown): null => {
      if (hasCode(error, JetStreamApiCodes.StreamNotFound)) return null;
      throw error;
    };
    const request = () => this.manager.streams.info(this.name).catch(orMissing);
    for (let doubts = 0; doubts < DOUBTS_ALLOWED; doubts++) {
      const info = await retry(patience, `read ${this.name}`, request);
      if (info !== null && info.state.last_seq >= sequence) {
        if (time === null) return true;
        const message = await this.message(sequence, patience);
        // The client rounds a delivered message's time and a looked-up one's differently.
        return message === null || Math.abs(message.time.getTime() - time) <= 1;
      }
      await pause(RETRY_MILLIS, patience.signal);
    }
    return false;
  }

  async lastSequence(patience = this.patience): Promise<number> {
    return (await retry(patience, `read ${this.name}`, () => this.manager.streams.info(this.name))).state.last_seq;
  }

  async dropBefore(sequence: number, patience: Patience): Promise<void> {
    await retry(patience, `trim ${this.name}`, () => this.manager.streams.purge(this.name, { seq: sequence }));
  }
}
