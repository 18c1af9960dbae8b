import { type ColumnSource, StoredColumn } from '@tickframe/column-source';
import { RowSequence } from '@tickframe/rowset';
import { decodeValue } from '@tickframe/values';
import { expect } from 'vitest';

export function seeded(seed: number) {
  let state = seed * 7919;
  const below = (limit: number) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
  return { below, pick: <T>(choices: readonly T[]) => choices[below(choices.length)] };
}

/** A few values of each type, as they read. */
export const SAMPLES = {
  bool: [true, false],
  int8: [-128, 0, 127],
  int16: [-32768, 1, 32767],
  int32: [-(2 ** 31), 0, 7, 2 ** 31 - 1],
  int64: [-(2n ** 63n), 0n, 2n ** 32n, 2n ** 53n + 1n],
  float32: [0.5, -0, NaN, Infinity],
  float64: [0.1, 0, -0, NaN, -Infinity, 1e300],
  decimal: ['0.3', '-12', '100000000000000000000000.5'],
  string: ['', 'a', 'A', 'b', 'é', 'É', '😀'],
  timestamp: [new Date(0), new Date(-1), new Date(8.64e15)],
  timestampNs: [0n, 1_700_000_000_000_000_001n],
  list: [[], [1], [1, null, 3]],
  object: [{ id: 1 }, { id: 2 }],
};
export const TYPES = Object.keys(SAMPLES);

export function columnOf(type, values, options?) {
  const column = new StoredColumn(type, options);
  values.forEach((value, key) => column.set(key, value));
  return column;
}

/** Reads by chunk, and checks that reading one key at a time and reading a range agree with it. */
export function read(column: ColumnSource, keys: number[], previous = false) {
  const reader = column.reader();
  const decode = (sequence) =>
    reader
      .getChunk(sequence, previous)
      .toArray()
      .map((stored) => decodeValue(column.type, stored));
  const values = decode(RowSequence.of(...keys));
  if (keys.length > 0 && keys.every((key, i) => key === keys[0] + i)) {
    expect(decode(new RowSequence().setRange(keys[0], keys.length))).toEqual(values);
  }
  reader.close();
  expect(keys.map((key) => (previous ? column.getPrev(key) : column.get(key)))).toEqual(values);
  return values;
}

export const span = (first: number, size: number) => Array.from({ length: size }, (_, i) => first + i);
