import { chunkSize } from '@tickframe/chunk';
import { anyNegative } from '@tickframe/chunk/internal';
import { type ColumnSource, immutableColumn } from '@tickframe/column-source';
import { type ReadonlyRowSet, RowSequence, type RowSet, SequentialBuilder } from '@tickframe/rowset';

/** All the keys of `rows` as one sequence. Consecutive ones are not written out. */
export function allKeysOf(rows: ReadonlyRowSet): RowSequence {
  const { size, first = 0 } = rows;
  if (size === 0 || rows.last === first + size - 1) return new RowSequence().setRange(first, size);
  const all = new Float64Array(size);
  rows.forEachSequence(chunkSize(), (keys, position) => all.set(keys.keys.subarray(0, keys.size), position));
  return new RowSequence().setKeys(all, size);
}

/** The keys of `rows` at some positions, with `missing` for the position −1. */
export function keysAt(rows: ReadonlyRowSet, positions: Int32Array, missing = -1): Float64Array {
  const out = new Float64Array(positions.length);
  const all = allKeysOf(rows);
  if (all.rangeFirst === 0 && missing === -1) out.set(positions);
  else pickKeys(all.rangeFirst < 0 ? all.keys : null, all.rangeFirst, positions, missing, out);
  return out;
}

function pickKeys(
  keys: Float64Array | null,
  first: number,
  positions: Int32Array,
  missing: number,
  out: Float64Array,
): void {
  for (let i = 0; i < out.length; i++) {
    const position = positions[i];
    out[i] = position < 0 ? missing : keys === null ? first + position : keys[position];
  }
}

/** The same as a column from key 0 on, with null for −1. It may take over `positions`. */
export function keyColumnAt(rows: ReadonlyRowSet, positions: Int32Array): ColumnSource {
  const nulls = anyNegative(positions, positions.length) ? flagMissing(positions) : null;
  if (rows.isFlat) return immutableColumn('int32', { values: positions, nulls });
  return immutableColumn('float64', { values: keysAt(rows, positions), nulls });
}

function flagMissing(positions: Int32Array): Uint8Array {
  const flags = new Uint8Array(positions.length);
  for (let i = 0; i < flags.length; i++) flags[i] = positions[i] >>> 31;
  return flags;
}

export function rowSetOf(ascending: Float64Array): RowSet {
  return new SequentialBuilder().appendSequence(new RowSequence().setKeys(ascending, ascending.length)).build();
}
