import { withChunkSize } from '@tickframe/chunk';
import { IndexedColumn, workCounters } from '@tickframe/column-source';
import { RowSet, TrackingRowSet } from '@tickframe/rowset';
import { expect, test } from 'vitest';
import { columnOf, SAMPLES, seeded, span, TYPES } from './fixtures.js';

test.each(TYPES.filter((type) => type !== 'list'))('matching %s equals a filter, with or without an index', (type) => {
  const { below, pick } = seeded(1);
  const choices = [...SAMPLES[type], null];
  const data = span(0, 80).map(() => pick(choices));
  const column = columnOf(type, data);
  const index = new IndexedColumn(column, new TrackingRowSet().addRange(0, 79));
  for (let round = 0; round < 60; round++) {
    const values = span(0, below(4)).map(() => pick(choices));
    const [invert, ignoreCase] = [below(2) === 1, below(2) === 1];
    const fold = (value) => (ignoreCase && type === 'string' && value !== null ? value.toLowerCase() : value);
    const odds = pick([1, 2, 40]);
    const keys = span(0, 80).filter(() => below(odds) === 0);
    const expected = keys.filter((key) => values.map(fold).includes(fold(data[key])) !== invert);
    const options = { invert, ignoreCase, within: RowSet.from(keys) };
    expect(withChunkSize(7, () => column.match(values, options)).toArray()).toEqual(expected);
    expect(column.match(values, { ...options, index }).toArray()).toEqual(expected);
  }
});

test('an index reads no cells, and a change to its answer does not reach it', () => {
  const index = new IndexedColumn(
    columnOf('string', ['Straße', 'x', 'STRASSE', 'x']),
    new TrackingRowSet().addRange(0, 3),
  );
  const before = workCounters.cellsRead;
  index.match(['x']).add(0);
  expect(index.match(['x']).toArray()).toEqual([1, 3]);
  expect(index.match(['strasse'], { ignoreCase: true }).toArray()).toEqual([0, 2]);
  expect(workCounters.cellsRead).toBe(before);
});

test('match says what is wrong with its arguments', () => {
  const column = columnOf('int32', [1]);
  const within = RowSet.of(0);
  const index = new IndexedColumn(columnOf('int32', [1]), new TrackingRowSet().add(0));
  expect(() => column.match([1])).toThrow('needs `within`');
  expect(() => column.match('1', { within })).toThrow('needs a list');
  expect(() => column.match(['1'], { within })).toThrow('not a valid int32');
  expect(() => column.match([1], { index })).toThrow('another column');
  expect(() => columnOf('list', [[1]]).match([[1]], { within })).toThrow('cannot be matched');
});
