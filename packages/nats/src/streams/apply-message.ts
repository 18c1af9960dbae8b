import type { InputTable, UnknownRow } from '@tickframe/table';
import { invalidArgument } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { decodeBatch } from '@tickframe/wire';
import { unseal } from '../log/envelope.js';
import { partitionsOf, type WriteMessage } from './encode-write.js';
import type { Layout } from './layout.js';

export type Writer = Pick<InputTable, 'add' | 'remove' | 'clear'>;

const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true });

/** Applies all of a message, or throws and applies none of it. */
export function applyMessage(layout: Layout, partition: number, bytes: Uint8Array, target: Writer): void {
  // The binary form starts with "TF", which no JSON does.
  if (bytes[0] !== 0x54 || bytes[1] !== 0x46) return target.add(jsonRows(layout, partition, bytes));
  const { kind, rows, omitted } = unseal<WriteMessage>(bytes, ['add', 'remove']);
  using batch = decodeBatch(rows);
  if (omitted.length === 0) return target[kind](batch);
  const columns = new Map(Object.entries(batch.toColumns()));
  for (const [name, flags] of omitted) {
    const values = columns.get(name) ?? [];
    columns.set(
      name,
      values.map((value, row) => (flags[row] === 1 ? undefined : value)),
    );
  }
  target[kind]([...columns]);
}

function jsonRows(layout: Layout, partition: number, bytes: Uint8Array): UnknownRow[] {
  const parsed: unknown = JSON.parse(utf8.decode(bytes));
  const rows: unknown[] = Array.isArray(parsed) ? parsed : [parsed];
  for (const row of rows) {
    if (typeof row !== 'object' || row === null || Array.isArray(row)) throw invalidArgument('A row', 'an object', row);
  }
  // A key in two partitions would be counted twice.
  const elsewhere = partitionsOf(layout, rows).find((other) => other !== partition);
  if (elsewhere === undefined) return rows as UnknownRow[];
  throw new TickframeError('INVALID_VALUE', `A row belongs on the subject ${layout.logs[elsewhere].subject}`);
}
