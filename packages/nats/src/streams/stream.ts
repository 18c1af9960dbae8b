import { type NatsConnection, nuid } from '@nats-io/nats-core';
import type { ColumnName, InputRowOf, RowOf, Schema, TableData, UnknownRow } from '@tickframe/table';
import { invalidArgument } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { Table } from 'tickframe';
import { openQuery, type PartitionedQuery, type Query } from '../queries/query.js';
import { encodeWrite, partitionsOf, type WriteMessage } from './encode-write.js';
import type { TableReader } from './feed.js';
import { type Layout, openLayout, type StreamOptions } from './layout.js';
import { readPartitions, type StreamReadOptions } from './read-stream.js';

export interface WriteOptions {
  /** Names the write, so that repeating it within two minutes, from any process, stores only what is missing. */
  readonly id?: string;
}

/** A durable log of writes to a table. It holds nothing that needs closing. */
export interface Stream<Row extends object = UnknownRow, Input extends object = UnknownRow> {
  /** Appends rows, or with keys upserts them. Resolves once they are stored. Nothing of a bad batch is sent. */
  add(data: TableData<Input>, options?: WriteOptions): Promise<void>;
  /** Removes the rows with these keys. Unknown keys and other fields are ignored. */
  remove(keyRows: TableData<Input>, options?: WriteOptions): Promise<void>;
  /** Where another producer must publish this row as JSON. */
  subjectOf(row: Input): string;
  /** Replays the stream into a live table, and then follows it. */
  read(options?: StreamReadOptions<ColumnName<Row>>): TableReader<Row>;
  /** A query that workers run on the partitions. Its workers and readers all give the same name and function. */
  query<Result extends object>(name: string, query: Query<Row, Result>): Promise<PartitionedQuery<Result>>;
}

/** Opens a stream, and makes it if it is missing. */
export async function openStream<const S extends Schema>(
  connection: NatsConnection,
  options: StreamOptions<S, ColumnName<RowOf<S>>>,
): Promise<Stream<RowOf<S>, InputRowOf<S>>> {
  checkArguments('openStream', arguments, 2);
  const layout = await openLayout(connection, options);
  const write = writerOf(layout);
  return {
    add: (data, options) => write('add', data, options),
    remove: (keyRows, options) => write('remove', keyRows, options),
    subjectOf: (row) => layout.logs[partitionsOf(layout, [row])[0]].subject,
    read(options = {}) {
      const feed = readPartitions(layout, [...layout.logs.keys()], options);
      return { table: new Table(feed), caughtUp: () => feed.caughtUp() };
    },
    query: (name, query) => openQuery(layout, name, query),
  };
}

function writerOf(layout: Layout) {
  // One message at a time goes to each partition, since a retried one would otherwise land behind its successors.
  const queues: Promise<unknown>[] = layout.logs.map(() => Promise.resolve());
  return async (kind: WriteMessage['kind'], data: object, { id = nuid.next() }: WriteOptions = {}): Promise<void> => {
    if (typeof id !== 'string' || !/^[!-~]{1,128}$/.test(id)) {
      throw invalidArgument('id', 'up to 128 ASCII characters without spaces', id);
    }
    const sent = encodeWrite(layout, kind, data).map(async (messages, partition) => {
      if (messages.length === 0) return;
      const stored = queues[partition].then(async () => {
        for (const [i, bytes] of messages.entries())
          await layout.logs[partition].appendOnce(bytes, `${id}/${kind}/${i}`);
      });
      queues[partition] = stored.catch(() => {});
      await stored;
    });
    // A failure waits for the other partitions, so that no part of the write is still being sent after it.
    await Promise.allSettled(sent);
    await Promise.all(sent);
  };
}
