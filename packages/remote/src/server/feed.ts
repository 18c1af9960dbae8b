import type { Limits } from '../limits.js';
import type { TableNews, TreeNews } from '../protocol.js';

/** The server's side of one subscription. However long it waits to be taken, it holds one piece of news. */
export interface Feed {
  /** The served name that it depends on. */
  readonly name: string;
  /** What has changed since the last call. Call it between cycles. */
  take(): TableNews | TreeNews | null;
  close(): void;
}

export interface FeedOwner {
  readonly limits: Limits;
  changed(): void;
  failed(error: unknown): void;
}
