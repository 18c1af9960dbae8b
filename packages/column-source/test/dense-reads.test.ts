import { immutableColumn } from '@tickframe/column-source';
import { RowSet } from '@tickframe/rowset';
import { expect, test } from 'vitest';

const SIZE = 300_007;
const scatter = (i) => (Math.imul(i + 1, 2654435761) >>> 8) / 2 ** 24;
// Bitmaps beside a full block, an empty one and a sparse one, and a density on either side of where bits pay.
const DENSITIES = [0.9, 0.13, 1, 0, 0.5, 0.01, 0.12, 0.99];
const keys = Array.from({ length: SIZE }, (_, i) => i).filter((i) => scatter(i) < DENSITIES[Math.floor(i / 40_000)]);

test.each([2047, 2048, 4096, 5001, 16_384, 16_385])('dense keys read rightly, %d at a time', (batch) => {
  const ints = Int32Array.from({ length: SIZE }, (_, i) => i);
  const columns = [
    [immutableColumn('int32', { values: ints }), (key) => key],
    [immutableColumn('float64', { values: Float64Array.from(ints, (i) => i / 2) }), (key) => key / 2],
    [
      immutableColumn('string', { values: ints.map((i) => 1 + (i % 2)), entries: [null, 'a', 'b'] }),
      (key) => 'ab'[key % 2],
    ],
    [
      immutableColumn('int32', { values: ints, nulls: Uint8Array.from(ints, (i) => i % 2) }),
      (key) => (key % 2 ? null : key),
    ],
  ];
  for (const [column, valueAt] of columns) {
    const reader = column.reader();
    const read = [];
    RowSet.from(keys).forEachSequence(batch, (sequence) => read.push(reader.getChunk(sequence).toArray()));
    reader.close();
    expect(read.flat().join()).toBe(keys.map(valueAt).join());
  }
});

test('dense keys far from 0 are listed rightly', () => {
  const far = keys.map((key) => key + 2 ** 40 + 5);
  const listed = [];
  RowSet.from(far).forEachSequence(4096, (sequence, position) => {
    expect(sequence.at(sequence.size - 1)).toBe(far[position + sequence.size - 1]);
    listed.push([...sequence.keys.subarray(0, sequence.size)]);
  });
  expect(listed.flat().join()).toBe(far.join());
});
