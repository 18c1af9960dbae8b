// A column changes how it holds its values: decimals from words to text, and text from codes to plain strings.
import { WritableChunk } from '@tickframe/chunk';
import { immutableColumn, StoredColumn } from '@tickframe/column-source';
import { RowSequence, RowSet } from '@tickframe/rowset';
import { expect, test } from 'vitest';

const rangeOf = (first, size) => new RowSequence().setRange(first, size);
const NARROW = ['0', '-1.5', null, '999999999999999', '0.0000000000000000000001', '-0.000001', '0.00000099'];
const WIDE = ['1000000000000000', '0.00000000000000000000001', '0.1000000000000001'];
const narrow = (size, offset = 0) => Array.from({ length: size }, (_, i) => NARROW[(i + offset) % NARROW.length]);

/** What each public reader gives. None may show that a decimal is held as a double. */
function expectValues(column, values, previous = false) {
  const rows = RowSet.flat(values.length);
  const reader = column.reader();
  for (const chunk of [reader.getChunk(rangeOf(0, values.length), previous), column.readAll(rows, previous)]) {
    expect([chunk.lane, chunk.toArray()]).toEqual(['object', values]);
    expect(chunk.objects.slice(0, values.length).filter((_, i) => !chunk.isNull(i))).toEqual(values.filter(Boolean));
  }
  expect(reader.getChunk(RowSequence.of(4, 1), previous).toArray()).toEqual([values[4], values[1]]);
  expect(values.map((_, key) => (previous ? column.getPrev(key) : column.get(key)))).toEqual(values);
  reader.close();
}

test.each(['dense', 'sparse'].flatMap((layout) => WIDE.map((wide) => [layout, wide])))(
  'a %s column keeps its values, and the previous ones, when %s comes in the middle of a cycle',
  (layout, wide) => {
    const clock = { state: 'idle', atCycleEnd() {} };
    const column = new StoredColumn('decimal', { layout, clock });
    const before = narrow(100);
    column.write(rangeOf(0, 100), WritableChunk.from('object', before));
    expectValues(column, before);
    clock.state = 'updating';
    const after = [...before];
    for (const [first, values] of [
      [0, narrow(60, 1)],
      [50, ['2', wide, after[52]]],
      [70, narrow(9, 3)],
    ]) {
      const changed = new Int32Array(values.length);
      column.overwrite(rangeOf(first, values.length), WritableChunk.from('object', values), changed);
      const replaced = after.splice(first, values.length, ...values);
      expect([...changed]).toEqual(values.map((value, i) => Number(value !== replaced[i])));
      expectValues(column, after);
      expectValues(column, before, true);
    }
  },
);

test.each([[narrow(70)], [[...narrow(70), ...WIDE]]])(
  'an immutable column of decimals reads as it was given',
  (values) => {
    const nulls = Uint8Array.from(values, (value) => value === null);
    expectValues(immutableColumn('decimal', { values, nulls }), values);
  },
);

test('a null decimal needs no mask in an immutable column', () => {
  expect(immutableColumn('decimal', { values: ['1.5', null] }).get(1)).toBe(null);
});
