import { chunkSize } from '@tickframe/chunk';
import { type ReadonlyRowSet, RowSequence, type RowSet, SequentialBuilder } from '@tickframe/rowset';

/** All the keys of `rows` as one sequence. Consecutive ones are not written out. */
export function allKeysOf(rows: ReadonlyRowSet): RowSequence {
  const { size, first = 0 } = rows;
  if (size === 0 || rows.last === first + size - 1) return new RowSequence().setRange(first, size);
  const all = new Float64Array(size);
  rows.forEachSequence(chunkSize(), (keys, position) => all.set(keys.keys.subarray(0, keys.size), position));
  return new RowSequence().setKeys(all, size);
}

/** The keys of `rows` at some positions. */
export function keysAt(rows: ReadonlyRowSet, positions: Int32Array): Float64Array {
  const out = new Float64Array(positions.length);
  const all = allKeysOf(rows);
  if (all.rangeFirst === 0) out.set(positions);
  else for (let i = 0; i < out.length; i++) out[i] = all.at(positions[i]);
  return out;
}

export function rowSetOf(ascending: Float64Array): RowSet {
  return new SequentialBuilder().appendSequence(new RowSequence().setKeys(ascending, ascending.length)).build();
}
