import { type ColumnSource, RowKeyColumn } from '@tickframe/column-source';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import { Table } from '@tickframe/table';
import { buildNode, StaticNode, type TableNode } from '@tickframe/table/internal';
import { encodeBatch } from '@tickframe/wire';
import { pieces, seal, unseal } from '../log/envelope.js';
import type { Log, Mark } from '../log/log.js';
import { StreamError } from '../streams/stream-error.js';

/** The column of a result batch that holds each row's key in the worker's table. */
export const ROW_KEY = '#row';
/** More than the fields around a batch take. */
const ENVELOPE_ROOM = 128;

/**
 * A worker's cycle is `remove` and `add` messages, and then a `commit` with the input message that it reached.
 * A cycle that begins with `reset` is a snapshot. Every owner of a partition starts with one.
 */
export type ResultBody =
  | { readonly kind: 'reset' }
  | { readonly kind: 'remove' | 'add'; readonly rows: Uint8Array }
  | ({ readonly kind: 'commit' } & Mark)
  | { readonly kind: 'fail'; readonly message: string };

/** Each new owner of a partition has a higher `epoch`. */
export type ResultMessage = ResultBody & { readonly epoch: number };

export function encodeResult({ kind, ...body }: ResultMessage): Uint8Array {
  return seal(kind, body);
}

export function decodeResult(bytes: Uint8Array): ResultMessage {
  return unseal<ResultMessage>(bytes, ['reset', 'remove', 'add', 'commit', 'fail']);
}

/** Null when the log is empty. */
export async function lastResult(log: Log): Promise<ResultMessage | null> {
  const sequence = await log.lastSequence();
  const message = sequence === 0 ? null : await log.message(sequence);
  try {
    return message && decodeResult(message.data);
  } catch (cause) {
    throw new StreamError(log.name, sequence, sequence, cause);
  }
}

/** The messages that add or remove these rows of a node. It must not tick until they have been taken. */
export function* rowMessages(
  kind: 'remove' | 'add',
  node: TableNode,
  keys: ReadonlyRowSet,
  limit: number,
): Generator<ResultBody> {
  const columns: [string, ColumnSource][] = [[ROW_KEY, new RowKeyColumn()], ...(kind === 'add' ? node.columns : [])];
  using keyed = new Table(buildNode(() => new StaticNode(keys, columns)));
  for (const rows of pieces(keys, limit - ENVELOPE_ROOM, (some) => encodeBatch(keyed, { keys: some }))) {
    yield { kind, rows };
  }
}
