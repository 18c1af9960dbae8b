import { messageOf, TickframeError } from '@tickframe/values';

/** Messages that a reader cannot apply. */
export class StreamError extends TickframeError {
  readonly reason: 'unreadable' | 'dropped';

  /** `first` and `last` are sequence numbers in the JetStream stream `stream`. Without a cause, they were dropped. */
  constructor(
    readonly stream: string,
    readonly first: number,
    readonly last: number,
    cause?: unknown,
  ) {
    super(
      cause === undefined ? 'IO_FAILED' : 'MALFORMED_INPUT',
      cause === undefined
        ? `The stream ${stream} has dropped ${first === last ? `message ${first}` : `messages ${first} to ${last}`}`
        : `Message ${first} of the stream ${stream} cannot be read: ${messageOf(cause)}`,
      { cause },
    );
    this.reason = cause === undefined ? 'dropped' : 'unreadable';
  }
}
