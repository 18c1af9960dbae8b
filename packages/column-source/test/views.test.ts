import { chunkPool, WritableChunk } from '@tickframe/chunk';
import {
  ColumnList,
  GroupedColumn,
  listChunk,
  nullColumn,
  PreviousColumn,
  RedirectedColumn,
  reinterpret,
  RowKeyColumn,
  RowPositionColumn,
  ShiftedColumn,
  StoredColumn,
  TupleColumn,
  UngroupedColumn,
  UnionColumn,
  workCounters,
} from '@tickframe/column-source';
import { applyChange, RowSequence, RowSet, ShiftList, TrackingRowSet } from '@tickframe/rowset';
import { LogicalClock } from '@tickframe/update-graph';
import { afterEach, expect, test } from 'vitest';
import { columnOf, read, SAMPLES, seeded, span, TYPES } from './fixtures.js';

afterEach(() => expect(chunkPool.outstanding).toBe(0));

test.each(TYPES)('a union and a redirection of %s equal a lookup in plain arrays', (type) => {
  const { below, pick } = seeded(1);
  const data = span(0, 3).map(() => span(0, 60).map(() => pick([...SAMPLES[type], null])));
  const columns = data.map((values) => columnOf(type, values));
  const regions = [0, 60, 2 ** 32 - 30, 2 ** 53 - 60].map((first, i) => ({
    first,
    last: first + 59,
    offset: first,
    part: i % 3,
  }));
  const regionOf = (key) => regions.find(({ first, last }) => key >= first && key <= last);
  const union = new UnionColumn(type, regionOf, ({ part }) => columns[part]);
  const expected = (key) => (regionOf(key) ? data[regionOf(key).part][key - regionOf(key).first] : null);
  const scattered = span(0, 200).map(() => pick([...regions, { first: 500 }]).first + below(60));
  for (const keys of [[], span(3, 50), span(30, 100), span(200, 5), span(2 ** 53 - 60, 60), scattered]) {
    expect(read(union, keys)).toEqual(keys.map(expected));
  }
  const targets = scattered.map((key) => (below(5) === 0 ? null : key));
  expect(read(new RedirectedColumn(union, columnOf('float64', targets)), span(0, 200))).toEqual(
    targets.map((key) => (key === null ? null : expected(key))),
  );
});

test('views answer for the start of the cycle', () => {
  const clock = new LogicalClock();
  const inner = columnOf('string', ['a', 'b', 'c', 'd'], { clock });
  const rows = new TrackingRowSet().addRange(0, 2);
  clock.cycle(() => {
    const change = { removed: RowSet.of(0), shifts: ShiftList.empty, added: RowSet.of(3) };
    applyChange(rows, change);
    rows.track(change);
    inner.set(1, 'B');
    const moved = (_key, previous) => (previous ? { first: 0, last: 3, offset: 0 } : { first: 8, last: 11, offset: 8 });
    const union = new UnionColumn('string', moved, () => inner);
    expect([read(union, [8, 9]), read(union, [0, 1], true)].join(' ')).toBe('a,B a,b');
    expect(read(new PreviousColumn(inner), [0, 1])).toEqual(['a', 'b']);
    expect(read(new RowKeyColumn(), [2 ** 53 - 1, 3])).toEqual([2 ** 53 - 1, 3]);
    expect(read(new RowPositionColumn(rows), [0, 1, 2, 3])).toEqual([null, 0, 1, 2]);
    expect(read(new RowPositionColumn(rows), [1, 2], true)).toEqual([1, 2]);
    expect(read(new ShiftedColumn(inner, rows, -1), [1, 2, 3])).toEqual([null, 'B', 'c']);
    expect(read(new ShiftedColumn(inner, rows, 1), [0, 1, 2], true)).toEqual(['b', 'c', null]);
    const grouped = new GroupedColumn(inner, (key, previous) => (key > 0 ? null : previous ? rows.previous : rows));
    expect(read(grouped, [0, 1])).toEqual([['B', 'c', 'd'], null]);
    expect(read(grouped, [0], true)).toEqual([['a', 'b', 'c']]);
  });
  expect(() => new ShiftedColumn(inner, rows, 0.5)).toThrow('offset must be a whole number');
});

test.each(TYPES)('ungrouping undoes grouping of %s', (type) => {
  const { below, pick } = seeded(2);
  const data = span(0, 90).map(() => pick([...SAMPLES[type], null]));
  const lazy = new GroupedColumn(columnOf(type, data), (key) =>
    key < 3 ? RowSet.range(30 * key, 30 * key + 29) : null,
  );
  expect(new PreviousColumn(new RedirectedColumn(lazy, new RowKeyColumn())).elementType).toBe(type);
  const cells = span(0, 120).map((i) => (i < 40 ? [0, i] : [below(4), below(32)]));
  const [listKeys, indexes] = [0, 1].map((at) =>
    columnOf(
      'float64',
      cells.map((cell) => cell[at]),
    ),
  );
  for (const lists of [lazy, columnOf('list', read(lazy, span(0, 4)))]) {
    expect(read(new UngroupedColumn(type, lists, listKeys, indexes), span(0, 120))).toEqual(
      cells.map(([list, index]) => (list < 3 && index < 30 ? data[30 * list + index] : null)),
    );
  }
});

test('a long list that has no index is walked once, however its elements are read', () => {
  let walks = 0;
  const walked = () => ({ [Symbol.iterator]: () => (walks++, span(0, 100).values()) });
  const lists = new StoredColumn('list');
  lists.follow(RowSet.flat(2));
  lists.write(new RowSequence().setRange(0, 2), WritableChunk.from('object', [walked(), walked()]));
  const listKeys = columnOf(
    'float64',
    span(0, 100).map((row) => row % 2),
  );
  const elements = new UngroupedColumn('float64', lists, listKeys, columnOf('float64', span(0, 100)));
  expect([read(elements, span(0, 100)), walks]).toEqual([span(0, 100), 2]);
});

test('a grouped list reads nothing until it is asked, and is copied when it is stored', () => {
  const inner = columnOf('int32', span(0, 100));
  const grouped = new GroupedColumn(inner, () => RowSet.flat(100));
  const before = workCounters.cellsRead;
  const lists = grouped.readAll(RowSet.of(0));
  expect([lists.get(0).length, lists.get(0).at(-1), workCounters.cellsRead - before]).toEqual([100, 99, 1]);
  const stored = new StoredColumn('list');
  stored.write(RowSequence.of(0), lists);
  inner.set(0, -1);
  expect(stored.get(0)).toEqual(span(0, 100));
});

test.each(TYPES)('%s goes into tuples and lists, and comes back as a chunk', (type) => {
  const values = [...SAMPLES[type], null];
  const column = columnOf(type, values);
  const rows = RowSet.flat(values.length);
  const stored = column.readAll(rows).toArray();
  const tuples = new TupleColumn([new RowKeyColumn(), column]);
  expect(read(tuples, rows.toArray())).toEqual([...values.entries()]);
  expect(tuples.exportElement(tuples.readAll(rows), 1).toArray()).toEqual(stored);
  expect(() => tuples.exportElement(tuples.readAll(rows), 2)).toThrow('no element 2');
  for (const list of [values, new ColumnList(column, rows)]) expect(listChunk(type, list).toArray()).toEqual(stored);
});

test.each([
  ['bool', [true, false, null], 'int8', [1, 0, null]],
  ['timestamp', [new Date(-1), null, new Date(8.64e15)], 'int64', [-1n, null, 8_640_000_000_000_000n]],
  ['timestampNs', [2n ** 62n + 1n, null, 0n], 'int64', [2n ** 62n + 1n, null, 0n]],
])('%s is reinterpreted and back', (type, values, other, expected) => {
  const view = reinterpret(columnOf(type, values), other);
  expect([read(view, [0, 1, 2]), read(reinterpret(view, type), [0, 1, 2])]).toEqual([expected, values]);
});

test('what does not fit a reinterpretation is an error', () => {
  expect(reinterpret(columnOf('timestamp', [5]), 'float64').get(0)).toBe(5);
  expect(() => reinterpret(nullColumn('string'), 'int8')).toThrow('Cannot reinterpret string as int8');
  expect(() => reinterpret(columnOf('int64', [2n ** 60n]), 'timestamp').get(0)).toThrow('not a valid timestamp');
  expect(() => listChunk('int8', [1, 300])).toThrow('Element 1');
});
