import { RowSequence } from '@tickframe/rowset';
import { expect, it } from 'vitest';
import { immutableColumn, sparseColumn } from '../src/index.js';

const KEYS = Int32Array.of(0, 3, 4, 90);

it.each([
  ['int32', { values: Int32Array.of(5, 6, 7, 8) }, [5, 6, 7, 8]],
  ['decimal', { values: ['1.5', '2', '3', '4.25'] }, ['1.5', '2', '3', '4.25']],
  ['string', { values: Int32Array.of(1, 2, 2, 1), entries: [null, 'a', 'b'] }, ['a', 'b', 'b', 'a']],
])('has %s at its keys, and null at all others', (type, data, values) => {
  const column = sparseColumn(immutableColumn(type, data), KEYS);
  const valueAt = (key) => values[KEYS.indexOf(key)] ?? null;
  const reader = column.reader();
  for (const keys of [
    new RowSequence().setRange(0, 100),
    new RowSequence().setRange(3, 2),
    new RowSequence().setRange(5, 85),
    RowSequence.of(0, 1, 2, 3, 5, 90, 91, 2 ** 40),
    RowSequence.of(90, 4, 4, 2, 3, 95, 0),
  ]) {
    const listed = Array.from({ length: keys.size }, (_, i) => keys.at(i));
    expect(reader.getChunk(keys).toArray()).toEqual(listed.map(valueAt));
    expect(listed.map((key) => column.get(key))).toEqual(listed.map(valueAt));
  }
  reader.close();
});
