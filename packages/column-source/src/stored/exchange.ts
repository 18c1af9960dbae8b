// Each function writes `values` to the cells at `addresses`, leaves what they held in `replaced`, sets `changed[i]` where a
// reader could tell the two apart, and says whether it set any. The value of a row that `nulls` marks means nothing.
// All the reads come first, so that their cache misses overlap and a repeated address gives its first value.
// There is one function for each kind of array, so that V8 specialises it.

import type { Chunk } from '@tickframe/chunk';
import type { TextDictionary } from '@tickframe/chunk/internal';

export function exchangeDoubles(
  cells: Float64Array,
  addresses: Int32Array,
  { float64: values, size, nulls }: Chunk,
  replaced: Float64Array,
  changed: Int32Array,
): boolean {
  let any = 0;
  for (let i = 0; i < size; i++) replaced[i] = cells[addresses[i]];
  for (let i = 0; i < size; i++) {
    const old = replaced[i];
    const value = (cells[addresses[i]] = values[i]);
    if (!Object.is(old, value) && (nulls === null || nulls[i] === 0)) any = changed[i] = 1;
  }
  return any !== 0;
}

export function exchangeInts(
  cells: Int32Array,
  addresses: Int32Array,
  { float64: values, size, nulls }: Chunk,
  replaced: Float64Array,
  changed: Int32Array,
): boolean {
  let any = 0;
  for (let i = 0; i < size; i++) replaced[i] = cells[addresses[i]];
  for (let i = 0; i < size; i++) {
    const old = replaced[i];
    const value = (cells[addresses[i]] = values[i] | 0);
    if (old !== value && (nulls === null || nulls[i] === 0)) any = changed[i] = 1;
  }
  return any !== 0;
}

/** A null has a code of its own. */
export function exchangeCodes(
  dictionary: TextDictionary,
  cells: Int32Array,
  addresses: Int32Array,
  { int32: codes, size }: Chunk,
  replaced: Int32Array,
  changed: Int32Array,
): boolean {
  let any = 0;
  for (let i = 0; i < size; i++) replaced[i] = cells[addresses[i]];
  for (let i = 0; i < size; i++) {
    const differs = +(replaced[i] !== codes[i]);
    dictionary.hold(codes[i], cells[addresses[i]]);
    cells[addresses[i]] = codes[i];
    changed[i] |= differs;
    any |= differs;
  }
  return any !== 0;
}

export function exchangeNulls(
  cells: Uint8Array,
  addresses: Int32Array,
  { size, nulls }: Chunk,
  replaced: Uint8Array,
  changed: Int32Array,
): boolean {
  let any = 0;
  for (let i = 0; i < size; i++) replaced[i] = cells[addresses[i]];
  for (let i = 0; i < size; i++) {
    const isNull = nulls === null ? 0 : nulls[i];
    const differs = replaced[i] ^ isNull;
    cells[addresses[i]] = isNull;
    changed[i] |= differs;
    any |= differs;
  }
  return any !== 0;
}
