import type { NatsConnection } from '@nats-io/nats-core';
import type { Schema } from '@tickframe/table';
import { entriesOf, invalidArgument, namesOf } from '@tickframe/table/internal';
import { type Duration, durationToMillis, TickframeError, type TypeSpec } from '@tickframe/values';
import { describeValue, parseTypeSpec, unknownColumn } from '@tickframe/values/internal';
import { Log } from '../log/log.js';

const MAX_PARTITIONS = 256;
const MAX_REPLICAS = 5;
/** JetStream remembers a message's id for two minutes, so a later retry could count twice. */
const MAX_TIMEOUT = 100_000;

export interface StreamOptions<S extends Schema = Schema, Name extends string = string> {
  /** Letters, digits and `_`. */
  readonly name: string;
  readonly schema: S;
  /** The columns that identify a row. With them, `add` upserts. */
  readonly keys?: readonly Name[];
  /** Fixed once the stream exists. The default is 1. */
  readonly partitions?: number;
  /** The columns whose values choose a row's partition. With `keys` they are some of those, and by default all. */
  readonly partitionBy?: readonly Name[];
  /** How many servers store a new stream. The default is 1. */
  readonly replicas?: number;
  /** How long a request is retried while the servers cannot answer. The default is 30 seconds. */
  readonly timeout?: Duration;
}

/** A stream's checked options, with a log for each partition. */
export interface Layout {
  readonly name: string;
  readonly schema: readonly (readonly [string, TypeSpec])[];
  readonly keys: readonly string[];
  /** Empty when there is one partition. */
  readonly partitionBy: readonly string[];
  readonly logs: readonly Log[];
}

/** No name has a hyphen, so those that are made from it with one cannot clash. */
export function checkName(name: unknown): void {
  if (typeof name === 'string' && /^\w{1,64}$/.test(name)) return;
  throw invalidArgument('name', 'up to 64 letters, digits and underscores', name);
}

export async function openLayout(connection: NatsConnection, options: StreamOptions): Promise<Layout> {
  if (typeof connection?.request !== 'function') throw invalidArgument('connection', 'a NatsConnection', connection);
  const { name, partitions = 1, replicas = 1 } = options;
  checkName(name);
  checkCount('partitions', partitions, MAX_PARTITIONS);
  checkCount('replicas', replicas, MAX_REPLICAS);
  const timeout = durationToMillis(options.timeout ?? '30s');
  if (timeout <= 0 || timeout > MAX_TIMEOUT)
    throw invalidArgument('timeout', 'above 0 and up to 100s', options.timeout);

  const schema = entriesOf(options.schema, 'the schema');
  const types = new Map(schema.map(([column, spec]) => [column, parseTypeSpec(spec, column).type]));
  if (types.size === 0) throw invalidArgument('The number of columns', '1 or more', 0);
  const keys = namesOf(options.keys ?? [], 'keys');
  const chosen = namesOf(options.partitionBy ?? keys, 'partitionBy');
  for (const column of [...keys, ...chosen]) if (!types.has(column)) throw unknownColumn(column, types.keys());
  for (const [column, type] of types) {
    if (type !== 'object' && !(type === 'list' && [...keys, ...chosen].includes(column))) continue;
    const problem = type === 'list' ? 'a list cannot be a key of a stream' : 'a stream cannot store objects';
    throw new TickframeError('UNSUPPORTED', `Column ${describeValue(column)}: ${problem}`);
  }
  const partitionBy = partitions === 1 ? [] : chosen;
  if (partitions > 1 && (chosen.length === 0 || (keys.length > 0 && chosen.some((key) => !keys.includes(key))))) {
    const expected = keys.length > 0 ? `one or more of the keys ${keys.join(', ')}` : 'one or more columns';
    throw new TickframeError('INVALID_ARGUMENT', `With several partitions, partitionBy must name ${expected}`);
  }

  const typed = partitionBy.map((column) => [column, types.get(column)]);
  const description = `tickframe ${JSON.stringify({ version: 1, partitions, partitionBy: typed, keys: keys.toSorted() })}`;
  const open = async (partition: number): Promise<Log> => {
    const log = await Log.open(
      { connection, timeout },
      partition ? `${name}-${partition}` : name,
      description,
      replicas,
    );
    const found = log.config.description ?? '';
    const isForeign = !found.startsWith('tickframe ');
    if (isForeign ? partitions === 1 : found === description) return log;
    const problem = isForeign ? 'was made by another program, so it has one partition' : `was made as ${found}`;
    throw new TickframeError('INVALID_ARGUMENT', `The stream ${log.name} ${problem}, not as ${description}`);
  };
  // The first goes alone, so that a mistaken layout is refused before anything is made.
  const first = await open(0);
  const others = await Promise.all(Array.from({ length: partitions - 1 }, (_, i) => open(i + 1)));
  return { name, schema, keys, partitionBy, logs: [first, ...others] };
}

function checkCount(what: string, value: number, most: number): void {
  if (!Number.isInteger(value) || value < 1 || value > most) {
    throw invalidArgument(what, `a whole number from 1 to ${most}`, value);
  }
}
