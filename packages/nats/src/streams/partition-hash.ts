// Version 1 of the hash that sends a row to its partition. Stored streams depend on every bit of it.
import { type ReadonlyRowSet, SequentialBuilder } from '@tickframe/rowset';
import type { Table } from '@tickframe/table';

const BATCH_ROWS = 4096;
const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Takes a value in its stored form. Values that are equal as keys mix alike: both zeros, and all NaNs. */
function mixValue(hash: number, value: unknown): number {
  if (typeof value === 'string') {
    for (let i = 0; i < value.length; i++) hash = mix(hash, value.charCodeAt(i));
    return mix(hash, ~value.length);
  }
  if (value === null) return mix(hash, 1);
  if (Number.isNaN(value)) return mix(hash, 2);
  if (typeof value === 'bigint') bits.setBigInt64(0, value);
  else bits.setFloat64(0, (value as number) + 0);
  return mix(mix(hash, bits.getInt32(0)), bits.getInt32(4));
}

/** The keys of the rows of a static table that belong in each of `count` partitions. */
export function splitRows(rows: Table, columns: readonly string[], count: number): ReadonlyRowSet[] {
  if (count === 1) return [rows.rowSet];
  const builders = Array.from({ length: count }, () => new SequentialBuilder());
  const readers = columns.map((name) => rows.column(name).reader());
  rows.rowSet.forEachSequence(BATCH_ROWS, (keys) => {
    const chunks = readers.map((reader) => reader.getChunk(keys));
    for (let i = 0; i < keys.size; i++) {
      let hash = 0x811c9dc5;
      for (const chunk of chunks) hash = mixValue(hash, chunk.get(i));
      builders[Math.floor(((mix(hash, 0) >>> 0) * count) / 2 ** 32)].append(keys.at(i));
    }
  });
  for (const reader of readers) reader.close();
  return builders.map((builder) => builder.build());
}
