import type { SourceOptions, UnknownRow } from '@tickframe/table';
import { buildNode, type InputNode, nodeOf } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { decodeBatch } from '@tickframe/wire';
import { type ColumnInfo, dropColumns, merge, sort, Table } from 'tickframe';
import type { Mark } from '../log/log.js';
import { FeedNode, type TableReader } from '../streams/feed.js';
import { StreamError } from '../streams/stream-error.js';
import { emptyLike, readerHalf } from './plan.js';
import type { Job } from './query.js';
import { decodeResult, type ResultMessage, ROW_KEY } from './result-message.js';

export function readResults({ layout, query, results }: Job, { graph }: SourceOptions): TableReader<UnknownRow> {
  let feed!: FeedNode;
  const table = readerHalf(layout, query, graph, (partial) => {
    const parts = results.map(() => emptyLike(partial, ROW_KEY));
    // A row can arrive after those that follow it, and verbs such as lastBy depend on the worker's order.
    const ordered = parts.map((part) => sort(part, ROW_KEY));
    const merged = nodeOf(dropColumns(merge(ordered) as Table, [ROW_KEY]));
    // Even an empty input has a result, which only a worker can give.
    feed = buildNode(() => new FeedNode(merged, layout.logs, -1));
    results.forEach((log, i) => feed.follow(log, new Mirror(log.name, nodeOf(parts[i]) as InputNode, feed, i)));
    return new Table(feed);
  });
  return { table, caughtUp: () => feed.caughtUp() };
}

/** Copies one partition's result, whole cycles at a time, from its newest owner. */
class Mirror {
  private epoch = 0;
  private uncommitted: ResultMessage[] = [];
  private gap: StreamError | null = null;

  constructor(
    private readonly stream: string,
    private readonly rows: InputNode,
    private readonly feed: FeedNode,
    private readonly partition: number,
  ) {}

  /** Workers trim the log up to a snapshot, so a gap is harmless if one comes next. */
  readonly onDropped = (first: number, last: number): void => {
    this.gap = new StreamError(this.stream, first, last);
  };

  readonly onMessage = (bytes: Uint8Array, { sequence }: Mark): void => {
    const message = this.reading(sequence, () => decodeResult(bytes));
    if (this.gap !== null && message.kind !== 'reset') throw this.gap;
    this.gap = null;
    if (message.epoch < this.epoch) return;
    this.epoch = message.epoch;
    if (message.kind === 'fail') {
      throw new TickframeError('UPDATE_FAILED', `The query failed on partition ${this.partition}: ${message.message}`);
    }
    if (message.kind === 'reset') this.uncommitted = [];
    this.uncommitted.push(message);
    // A new owner may at first be behind the old one, and the table must not go back in time.
    if (message.kind !== 'commit' || message.sequence < this.feed.received[this.partition].sequence) return;
    for (const step of this.uncommitted.splice(0)) this.reading(sequence, () => this.apply(step));
    this.feed.advance(this.partition, message);
  };

  private apply(message: ResultMessage): void {
    if (message.kind === 'reset') this.rows.clear();
    if (message.kind !== 'add' && message.kind !== 'remove') return;
    using batch = decodeBatch(message.rows);
    if (message.kind === 'add' && !this.hasColumns(batch.columns)) {
      throw new TickframeError('TYPE_MISMATCH', 'its columns are those of another query with the same name');
    }
    this.rows[message.kind](batch);
  }

  private hasColumns(columns: readonly ColumnInfo[]): boolean {
    const own = this.rows.columns;
    return columns.length === own.size && columns.every(({ name, type }) => own.get(name)?.type === type);
  }

  private reading<T>(sequence: number, read: () => T): T {
    try {
      return read();
    } catch (cause) {
      throw new StreamError(this.stream, sequence, sequence, cause);
    }
  }
}
