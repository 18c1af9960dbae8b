import { TableNode } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import type { Table } from 'tickframe';
import { follow, type LogListener } from '../log/follow.js';
import type { Log, Mark } from '../log/log.js';

/** Fetching pauses once this much waits for the next cycle. */
const BACKLOG_BYTES = 2 ** 22;
/** What a waiting message counts for beyond its bytes, so that tiny ones are bounded too. */
const MESSAGE_OVERHEAD = 256;

export interface TableReader<Row extends object> {
  /** Starts empty. Reading stops once it, and everything derived from it, is closed. */
  readonly table: Table<Row>;
  /** Resolves once the table shows every write that was stored before the call. Rejects if it fails or is freed. */
  caughtUp(): Promise<void>;
}

/**
 * Shows a table that logs are written into. It follows them for as long as it lives, fails when they do, and knows how
 * far into each partition of the input its rows reach.
 */
export class FeedNode extends TableNode {
  /** For each partition, the last message that the next cycle will show. */
  readonly received: Mark[];
  failure: { readonly error: unknown } | null = null;
  private shown: readonly Mark[];
  private backlog = 0;
  private readonly stopper = new AbortController();
  private waiting: (() => void)[] = [];

  /** `start` is the sequence number that the empty table stands for. */
  constructor(
    private readonly source: TableNode,
    private readonly inputs: readonly Log[],
    start: number,
  ) {
    super({ name: `stream ${inputs[0].name}`, changes: 'any', parents: [source], sharedRows: source.rows });
    for (const [name, column] of source.columns) this.addColumn(name, column);
    this.received = inputs.map(() => ({ sequence: start, time: null }));
    this.shown = [...this.received];
    this.onDispose(() => this.stop(new TickframeError('CLOSED', 'This table has been closed')));
  }

  get isFull(): boolean {
    return this.backlog >= BACKLOG_BYTES;
  }

  follow(log: Log, { onMessage, onDropped }: Omit<LogListener, 'room'>): void {
    const listener: LogListener = {
      onMessage: (bytes, mark) => {
        this.backlog += bytes.length + MESSAGE_OVERHEAD;
        this.requestCycle();
        onMessage(bytes, mark);
        this.wakeWaiting();
      },
      onDropped,
      room: () => this.until(() => !this.isFull),
    };
    follow(log, listener, this.stopper.signal).catch((error: unknown) => this.stop(error));
  }

  advance(partition: number, mark: Mark): void {
    this.received[partition] = mark;
    this.requestCycle();
    this.wakeWaiting();
  }

  async caughtUp(): Promise<void> {
    if (this.error !== null) throw this.error;
    const targets = await Promise.all(this.inputs.map((log) => log.lastSequence()));
    await this.until(() => this.failure === null && this.shown.every(({ sequence }, i) => sequence >= targets[i]));
  }

  /** Waits for a condition on this node. Rejects once the node has failed or been freed. */
  async until(isMet: () => boolean): Promise<void> {
    for (;;) {
      if (this.error !== null) throw this.error;
      if (!this.isAlive) throw this.failure!.error;
      if (isMet()) return;
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
  }

  protected run(): void {
    this.wakeWaiting();
    if (this.failure !== null) throw this.failure.error;
    this.backlog = 0;
    this.shown = [...this.received];
    if (this.source.update !== null) this.publish(this.source.update);
  }

  private stop(error: unknown): void {
    this.failure ??= { error };
    this.stopper.abort();
    this.requestCycle();
    this.wakeWaiting();
  }

  private wakeWaiting(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
