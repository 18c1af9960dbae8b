import type { ReadonlyRowSet } from '@tickframe/rowset';
import { nodeOf, type TableNode } from '@tickframe/table/internal';
import { messageOf, TickframeError } from '@tickframe/values';
import { scope, Table, UpdateGraph } from 'tickframe';
import type { Log, Mark } from '../log/log.js';
import { type Patience, pause } from '../log/retry.js';
import { type ProblemOptions, readPartitions } from '../streams/read-stream.js';
import { emptyLike, runSplit } from './plan.js';
import type { Job } from './query.js';
import { encodeResult, type ResultBody, rowMessages } from './result-message.js';

/** The least time between two cycles, in which writes gather. */
const CYCLE_MILLIS = 10;
/** A snapshot replaces the changes since the last one once they are this many bytes, and twice its size. */
const LEAST_TRIMMED_BYTES = 2 ** 20;
const MAX_ERROR_LENGTH = 1000;

interface RunOptions extends ProblemOptions {
  /** Whether no later owner had been chosen at some moment after the call. */
  isStillOwner(patience: Patience): Promise<boolean>;
  onError(error: unknown): void;
}

/** One owner's work on one partition: replays it through the query, and publishes the result and then its changes. */
export class PartitionRun {
  private readonly stopper = new AbortController();
  private readonly log: Log;
  private readonly patience: Patience;
  private sentMessages = 0;
  private sentBytes = 0;
  /** The value of `sentBytes` from which the next cycle is sent as a snapshot. */
  private snapshotDue = 0;
  /** Whether it has given up for a reason that another run might not meet, such as a full disk. */
  needsRestart = false;

  constructor(
    private readonly job: Job,
    private readonly partition: number,
    readonly epoch: number,
    private readonly options: RunOptions,
  ) {
    this.log = job.results[partition];
    this.patience = { ...this.log.patience, timeout: Infinity, signal: this.stopper.signal };
    this.run().catch((error: unknown) => this.giveUp(error));
  }

  stop(): void {
    this.stopper.abort();
  }

  private async run(): Promise<void> {
    const { layout, query } = this.job;
    let wanted = await layout.logs[this.partition].lastSequence(this.patience);
    this.stopper.signal.throwIfAborted();
    // Its own graph, so that the result stands still while it is being sent.
    const graph = new UpdateGraph({ manual: true });
    const feed = readPartitions(layout, [this.partition], { graph, onProblem: this.options.onProblem });
    using rows = new Table(feed);
    using result = scope(() => {
      let partial!: Table;
      runSplit(layout, query, rows, (table) => emptyLike((partial = table)));
      return new Table(nodeOf(partial).retain());
    });
    const node = nodeOf(result);
    let change: { removed: ReadonlyRowSet; added: ReadonlyRowSet } | undefined;
    const unsubscribe = result.subscribe(
      ({ removed, shifts, added, modified }) => {
        // A reader knows a row by its key, so one that shifts is sent again.
        const { moved } = node.rows;
        change = { removed: removed.union(moved), added: added.union(modified).addAll(shifts.applyToCopy(moved)) };
      },
      () => {},
    );
    // Freeing the feed ends the wait below.
    const free = (): void => {
      for (const close of [unsubscribe, () => result.close(), () => rows.close()]) close();
    };
    this.stopper.signal.addEventListener('abort', free);
    for (;;) {
      await feed.until(() => feed.received[0].sequence >= wanted || feed.isFull || feed.failure !== null);
      change = undefined;
      graph.tick();
      if (node.error !== null) return await this.fail(node.error);
      const [reached] = feed.received;
      if (reached.sequence < wanted) continue;
      if (this.sentBytes >= this.snapshotDue) await this.sendSnapshot(node, reached);
      else await this.sendCycle(node, reached, change);
      wanted = reached.sequence + 1;
      await pause(CYCLE_MILLIS, this.stopper.signal);
    }
  }

  private async sendSnapshot(node: TableNode, reached: Mark): Promise<void> {
    const before = this.sentBytes;
    const start = await this.send({ kind: 'reset' });
    await this.sendCycle(node, reached, { added: node.rows });
    this.snapshotDue = this.sentBytes + Math.max(LEAST_TRIMMED_BYTES, 2 * (this.sentBytes - before));
    // A stale owner must not trim what its successor wrote.
    if (start > 1 && (await this.options.isStillOwner(this.patience))) await this.log.dropBefore(start, this.patience);
  }

  private async sendCycle(
    node: TableNode,
    reached: Mark,
    { removed, added }: { removed?: ReadonlyRowSet; added?: ReadonlyRowSet } = {},
  ): Promise<void> {
    const limit = this.log.maxMessageBytes;
    if (removed) for (const body of rowMessages('remove', node, removed, limit)) await this.send(body);
    if (added) for (const body of rowMessages('add', node, added, limit)) await this.send(body);
    await this.send({ kind: 'commit', ...reached });
  }

  private send(body: ResultBody): Promise<number> {
    const bytes = encodeResult({ ...body, epoch: this.epoch });
    this.sentBytes += bytes.length;
    return this.log.append(bytes, `${this.epoch}/${this.sentMessages++}`, this.patience);
  }

  /** Fails the readers' tables. The partition stays claimed, since another worker would only meet the same error. */
  private async fail(error: unknown): Promise<void> {
    await this.send({ kind: 'fail', message: messageOf(error).slice(0, MAX_ERROR_LENGTH) });
    this.stop();
    this.options.onError(error);
  }

  private async giveUp(error: unknown): Promise<void> {
    if (this.stopper.signal.aborted) return;
    const isFromServer = error instanceof TickframeError && ['IO_FAILED', 'CLOSED'].includes(error.code);
    if (!isFromServer) await this.fail(error).catch(() => {});
    if (this.stopper.signal.aborted) return;
    this.stop();
    this.needsRestart = true;
    if (!this.patience.connection.isClosed()) this.options.onError(error);
  }
}
