import { sameCell } from '@tickframe/table/internal';
import type { TreeSnapshot } from '../snapshot-types.js';
import { MAX_DELAY, type TreeEvents } from './tree-events.js';

/** Turns changes into `updated` events. They come after the code that caused them, so several changes give one event. */
export class ViewportFeed {
  interval = 0;
  private sent: TreeSnapshot | null = null;
  private sentAt = -Infinity;
  private isQueued = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly events: TreeEvents,
    private readonly read: () => TreeSnapshot,
  ) {}

  /** The user asked for something, and gets an answer at once, even if it looks like the last. */
  requested(): void {
    this.sent = null;
    this.stop();
    this.queue();
  }

  ticked(): void {
    if (this.isQueued || this.timer !== undefined) return;
    const wait = this.sentAt + this.interval - performance.now();
    if (wait > 0) this.timer = setTimeout(() => this.send(), Math.min(wait, MAX_DELAY));
    else this.queue();
  }

  failed(error: Error): void {
    this.stop();
    queueMicrotask(() => this.events.fail(error));
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.isQueued = false;
  }

  private queue(): void {
    this.isQueued = true;
    queueMicrotask(() => this.isQueued && this.send());
  }

  private send(): void {
    this.stop();
    const before = this.sent;
    this.sent = null;
    if (!this.events.isHeard('updated')) return;
    try {
      this.sent = this.read();
    } catch (error) {
      return this.events.fail(error as Error);
    }
    if (before !== null && sameSnapshot(before, this.sent)) return;
    this.sentAt = performance.now();
    this.events.emit('updated', this.sent);
  }
}

function sameSnapshot(a: TreeSnapshot, b: TreeSnapshot): boolean {
  const cellsOf = ({ rows }: TreeSnapshot): unknown[] =>
    rows.map(({ node, depth, hasChildren, isExpanded, values }) => [
      node,
      depth,
      hasChildren,
      isExpanded,
      Object.values(values),
    ]);
  return a.size === b.size && sameCell(cellsOf(a), cellsOf(b));
}
