import type { SourceOptions } from '@tickframe/table';
import { invalidArgument } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import type { Table } from 'tickframe';
import { Log } from '../log/log.js';
import type { TableReader } from '../streams/feed.js';
import { checkName, type Layout } from '../streams/layout.js';
import { checkQuery, type UntypedQuery } from './plan.js';
import { readResults } from './read-results.js';
import { lastResult } from './result-message.js';
import { type QueryWorker, startWorker, type WorkerOptions } from './worker.js';

const RESULTS_DESCRIPTION = 'tickframe {"version":1,"results":true}';

/** The same function that one process would call with all the rows. */
export type Query<Row extends object, Result extends object> = (rows: Table<Row>) => Table<Result>;

export interface PartitionedQuery<Result extends object> {
  /** Joins the query's workers, which share out the partitions. */
  work(options?: WorkerOptions): Promise<QueryWorker>;
  /** The workers' results as one live table. */
  read(options?: SourceOptions): TableReader<Result>;
}

export interface Job {
  readonly name: string;
  readonly layout: Layout;
  readonly query: UntypedQuery;
  /** A log for each partition. */
  readonly results: readonly Log[];
}

export async function openQuery<Row extends object, Result extends object>(
  layout: Layout,
  queryName: string,
  typedQuery: Query<Row, Result>,
): Promise<PartitionedQuery<Result>> {
  checkName(queryName);
  if (typeof typedQuery !== 'function') throw invalidArgument('The query', 'a function', typedQuery);
  const query = typedQuery as unknown as UntypedQuery;
  checkQuery(layout, query);
  const name = `${layout.name}-${queryName}`;
  const results = await Promise.all(layout.logs.map((input, i) => openResults(input, `${name}-${i}`)));
  const job = { name, layout, query, results };
  return {
    work: (options = {}) => startWorker(job, options),
    read: (options = {}) => readResults(job, options) as unknown as TableReader<Result>,
  };
}

async function openResults(input: Log, name: string): Promise<Log> {
  const log = await Log.open(input.patience, name, RESULTS_DESCRIPTION, input.config.num_replicas);
  // Workers trim this stream, so it must not be someone else's.
  if (log.config.description !== RESULTS_DESCRIPTION) {
    const problem = `The stream ${name} was made by another program or a later release`;
    throw new TickframeError('INVALID_ARGUMENT', `${problem}: give the query another name`);
  }
  const last = await lastResult(log);
  if (last?.kind !== 'commit' || (await input.continues(last))) return log;
  const problem = `The stream ${name} holds results from an earlier stream named ${input.name}`;
  throw new TickframeError('INVALID_ARGUMENT', `${problem}: delete the query's streams, or give it another name`);
}
