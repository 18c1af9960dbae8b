import { JetStreamApiError } from '@nats-io/jetstream';
import { errors, type NatsConnection } from '@nats-io/nats-core';
import { messageOf, TickframeError } from '@tickframe/values';

/** How long one request waits for its answer. */
export const REQUEST_MILLIS = 3000;
export const RETRY_MILLIS = 200;

/** What JetStream answers while servers join or elect: incomplete, no peers, unavailable, not the leader, offline. */
const PASSING_CODES = [10004, 10005, 10008, 10009, 10118];

/** Whether the same request may succeed later. */
export function mayPass(error: unknown): boolean {
  if (error instanceof JetStreamApiError) return PASSING_CODES.includes(error.code);
  if (error instanceof errors.TimeoutError || error instanceof errors.NoRespondersError) return true;
  if (!(error instanceof Error) || error instanceof TickframeError) return false;
  // A request that a disconnection cut off has no cause.
  return error.cause === undefined ? error instanceof errors.RequestError : mayPass(error.cause);
}

/** The client says that JetStream is not enabled whenever nothing answers, as during an election. */
function whyUnanswered(error: unknown): string {
  if (error instanceof JetStreamApiError) return error.message;
  return 'no server answered. Check that JetStream is enabled, and that most of its servers are up';
}

/** Waits, but no longer than until `signal` aborts. */
export function pause(millis: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, signal?.aborted ? 0 : millis);
    signal?.addEventListener('abort', end);
  });
}

export interface Patience {
  readonly connection: NatsConnection;
  /** In milliseconds. */
  readonly timeout: number;
  readonly signal?: AbortSignal;
}

/** Repeats a request through disconnections and elections. `what` completes "Could not …". */
export async function retry<T>(patience: Patience, what: string, request: () => Promise<T>): Promise<T> {
  const { connection, timeout, signal } = patience;
  const deadline = performance.now() + timeout;
  for (;;) {
    signal?.throwIfAborted();
    try {
      return await request();
    } catch (cause) {
      if (connection.isClosed()) throw new TickframeError('CLOSED', `Could not ${what}: the connection is closed`);
      if (!mayPass(cause)) throw new TickframeError('IO_FAILED', `Could not ${what}: ${messageOf(cause)}`, { cause });
      if (performance.now() < deadline) await pause(RETRY_MILLIS, signal);
      else
        throw new TickframeError('TIMEOUT', `Could not ${what} in ${timeout} ms: ${whyUnanswered(cause)}`, { cause });
    }
  }
}
