import { Chunk, chunkPool, withChunkSize, WritableChunk } from '@tickframe/chunk';
import {
  ConstantColumn,
  immutableColumn,
  IndexedColumn,
  laneOf,
  nullColumn,
  StoredColumn,
} from '@tickframe/column-source';
import { applyChange, RowSequence, RowSet, ShiftList, ShiftListBuilder, TrackingRowSet } from '@tickframe/rowset';
import { LogicalClock } from '@tickframe/update-graph';
import { encodeValue } from '@tickframe/values';
import { afterEach, expect, test } from 'vitest';
import { columnOf, read, SAMPLES, seeded, span, TYPES } from './fixtures.js';

const BASES = [0, 2 ** 16 - 30, 2 ** 31 - 30, 2 ** 32 - 30, 2 ** 53 - 4000];
const invalid = expect.objectContaining({ code: 'INVALID_ARGUMENT' });
const chunkOf = (type, values) =>
  WritableChunk.from(
    laneOf(type),
    values.map((value) => encodeValue(type, value)),
  );
const range = (first, size) => new RowSequence().setRange(first, size);
const dictionaryOf = (column, key) => column.readAll(RowSet.of(key)).dictionary;

afterEach(() => expect(chunkPool.outstanding).toBe(0));

/** Drops, moves and adds rows. They stay put, pack, spread out or jump far, so that a column changes layout. */
function randomChange(keys, { below, pick }) {
  const style = pick(['none', 'stay', 'stay', 'stay', 'pack', 'jump', 'scatter']);
  if (style === 'none') return null;
  const dropRate = pick([0, 0, 1, 1, 5, 10]);
  const removed = RowSet.from(keys.filter(() => below(10) < dropRate));
  const shifts = new ShiftListBuilder();
  const added = new RowSet();
  let next = style === 'jump' ? pick(BASES) : style === 'scatter' ? 0 : Math.min(keys[0] ?? 0, BASES[4]);
  for (const key of keys.filter((each) => !removed.has(each))) {
    if (style === 'stay') next = key;
    else if (style === 'scatter' && below(20) === 0) next = Math.max(next, pick(BASES));
    else if (below(10) === 0) added.add(next++);
    if (next !== key) shifts.append(key, key, next - key);
    next++;
  }
  const count = keys.length > 150 ? 0 : pick([0, 2, 60]);
  if (count > 0) added.addRange(next, next + count - 1);
  return { removed, shifts: shifts.build(), added };
}

test.each(
  TYPES.flatMap((type) => [
    [type, 'a'],
    [type, 'no'],
  ]),
)('a %s column with %s clock, and its index, follow a Map', (type, has) => {
  const random = seeded(TYPES.indexOf(type) + (has === 'a' ? 1 : 50));
  const { below, pick } = random;
  const clock = new LogicalClock();
  const column = new StoredColumn(type, { clock: has === 'a' ? clock : null });
  const rows = new TrackingRowSet();
  const index = has === 'a' && type !== 'list' ? new IndexedColumn(column, rows) : null;
  let model = new Map();
  const check = (expected, previous) => {
    const keys = [...expected.keys()].sort((a, b) => a - b);
    expect(read(column, keys, previous)).toEqual(keys.map((key) => expected.get(key)));
  };
  const cycle = () => {
    const before = model;
    const change = randomChange(rows.toArray(), random);
    const kept = [...before].filter(([key]) => !change?.removed.has(key));
    model = new Map(kept.map(([key, value]) => [change?.shifts.applyToKey(key) ?? key, value]));
    if (change !== null) {
      applyChange(rows, change);
      rows.track(change);
    }
    column.follow(rows);
    const nullable = below(3) === 0 ? [null] : [];
    const valuesFor = (keys) =>
      keys.map(() => (type === 'string' && below(2) ? `t${below(300)}` : pick([...SAMPLES[type], ...nullable])));
    const old = [...model.keys()];
    change?.added.forEachSequence(100, (sequence) => {
      const keys = span(0, sequence.size).map((i) => sequence.at(i));
      const values = valuesFor(keys);
      column.write(sequence, chunkOf(type, values));
      keys.forEach((key, i) => model.set(key, values[i]));
    });
    const modified = new RowSet();
    for (let round = old.length > 0 ? below(3) : 0; round > 0; round--) {
      const keys = span(0, pick([1, 5, 70])).map(() => pick(old));
      const values = valuesFor(keys);
      const changed = new Int32Array(keys.length);
      column.overwrite(RowSequence.of(...keys), chunkOf(type, values), changed);
      if (type !== 'list')
        expect([...changed]).toEqual(keys.map((key, i) => Number(!Object.is(model.get(key), values[i]))));
      keys.forEach((key, i) => model.set(key, values[i]) && changed[i] && modified.add(key));
      if (has === 'a' && below(2)) check(before, true);
    }
    check(has === 'a' ? before : model, true);
    if (index === null) return;
    index.update(modified);
    const wanted = [pick(SAMPLES[type]), null];
    const holding = (map) => [...map.keys()].filter((key) => wanted.includes(map.get(key))).sort((a, b) => a - b);
    expect(index.match(wanted).toArray()).toEqual(holding(model));
    expect(index.match(wanted, { previous: true }).toArray()).toEqual(holding(before));
    expect(index.distinctCount).toBe(new Set(model.values()).size);
  };
  for (let step = 0; step < (type === 'string' || type === 'float64' ? 200 : 40); step++) {
    withChunkSize(pick([7, 4096]), () => clock.cycle(cycle));
    rows.endCycle();
    check(model, below(2) === 0);
    if (type === 'string' && rows.size > 0) {
      expect(new Set(dictionaryOf(column, rows.first).entries)).toEqual(new Set([null, ...model.values()]));
    }
  }
});

test('a column that turns dense again keeps its values when its rows have not changed', () => {
  const column = columnOf('int32', [1, 2, 3], { layout: 'sparse' });
  column.follow(new TrackingRowSet().addRange(0, 2));
  expect(read(column, [0, 1, 2])).toEqual([1, 2, 3]);
});

test('far keys make a column sparse in mid-cycle, with its previous values intact', () => {
  const clock = new LogicalClock();
  const column = columnOf('string', ['a', 'b', 'c'], { clock });
  clock.cycle(() => {
    column.set(0, 'z');
    for (const key of [2 ** 30, 2 ** 53 - 1]) column.set(key, 'far');
    column.set(1, 'y');
    expect(read(column, [0, 1, 2], true)).toEqual(['a', 'b', 'c']);
  });
  expect(read(column, [0, 1, 2, 2 ** 30, 2 ** 53 - 1, 2 ** 32])).toEqual(['z', 'y', 'c', 'far', 'far', null]);
  column.delete(RowSet.range(2, 2 ** 53 - 2));
  expect(read(column, [1, 2, 2 ** 30, 2 ** 53 - 1])).toEqual(['y', null, null, 'far']);
});

test('a code keeps its meaning until the cycle ends, and its reuse shows in the generation', () => {
  const clock = new LogicalClock();
  const column = columnOf('string', ['a'], { clock });
  const before = column.readAll(RowSet.of(0));
  const { generation } = before.dictionary;
  clock.cycle(() => {
    for (const text of ['b', 'c']) column.set(0, text);
    expect([before.get(0), before.dictionary.generation]).toEqual(['a', generation]);
  });
  for (let i = 0; i < 100; i++) column.set(0, `t${i}`);
  expect(before.dictionary.generation).toBeGreaterThan(generation);
  expect(before.dictionary.entries.length).toBeLessThanOrEqual(4);
});

test('one large write of unique text gives up the dictionary, and one of repeated text keeps it', () => {
  const size = 200_000;
  const clock = new LogicalClock();
  for (const distinct of [size, 70_000]) {
    const column = columnOf('string', ['old', null], { clock });
    const texts = span(0, size).map((i) => (i % 1000 === 7 ? null : `t${i % distinct}`));
    clock.cycle(() => {
      column.set(0, 'passing');
      column.write(range(0, size), chunkOf('string', texts));
      expect(read(column, [0, 1], true)).toEqual(['old', null]);
    });
    const all = column.readAll(RowSet.flat(size));
    expect([all.dictionary === null, texts.every((text, i) => all.get(i) === text)]).toEqual([distinct === size, true]);
  }
});

test.each(['string', 'float64', 'int64'])('%s can be written from a view of itself or of another column', (type) => {
  const values = span(0, 100).map((i) => [...SAMPLES[type], null][i % (SAMPLES[type].length + 1)]);
  const [column, other] = [columnOf(type, values), columnOf(type, values.toReversed())];
  const reader = column.reader();
  other.write(range(0, 100), reader.getChunk(range(0, 100)));
  other.write(range(100, 2), reader.getChunk(range(1, 2)));
  column.write(RowSequence.of(...span(1, 99)), reader.getChunk(range(0, 99)));
  reader.close();
  expect(read(other, span(0, 102))).toEqual([...values, values[1], values[2]]);
  expect(read(column, span(1, 99))).toEqual(values.slice(0, 99));
});

test('the room of removed rows is given back', () => {
  const rows = new TrackingRowSet().addRange(0, 99_999);
  const column = new StoredColumn('float64');
  column.follow(rows);
  column.write(range(0, 100_000), new Chunk(new Float64Array(100_000).fill(3)));
  const change = { removed: RowSet.range(0, 99_899), shifts: ShiftList.empty, added: RowSet.empty() };
  applyChange(rows, change);
  rows.track(change);
  column.follow(rows);
  const { values } = column.reader().getChunk(range(99_900, 100));
  expect([values[99], values.buffer.byteLength < 2000]).toEqual([3, true]);
});

test('bad keys, values and chunks are refused, and nothing is written', () => {
  const column = columnOf('int32', [1, 2]);
  const pair = chunkOf('int32', [7, 8]);
  for (const key of [-1, 0.5, NaN, Infinity, 2 ** 53]) {
    expect(() => column.set(key, 1)).toThrow(invalid);
    expect(() => column.get(key)).toThrow(invalid);
    expect(() => column.write(RowSequence.of(0, key), pair)).toThrow(invalid);
    expect(() => column.overwrite(RowSequence.of(key, 0), pair, new Int32Array(2))).toThrow(invalid);
  }
  expect(() => column.write(range(0, 1), pair)).toThrow(invalid);
  expect(() => column.write(range(0, 2), chunkOf('string', ['a', 'b']))).toThrow(invalid);
  expect(() => column.set(0, 1.5)).toThrow('1.5 is not a valid int32');
  expect(() => new StoredColumn('integer')).toThrow(invalid);
  expect(read(column, [0, 1])).toEqual([1, 2]);
});

test('immutable, constant and null columns read by key, chunk and fill', () => {
  const text = immutableColumn('string', {
    values: Int32Array.of(1, 0, 2),
    nulls: Uint8Array.of(0, 1, 0),
    entries: [null, 'a', 'b'],
  });
  expect(read(text, [2, 1, 0])).toEqual(['b', null, 'a']);
  expect(text.fill(range(0, 3), new WritableChunk('object', 4)).objects).toEqual(['a', null, 'b', null]);
  expect(() => text.fill(range(0, 3), new WritableChunk('int32', 3))).toThrow(invalid);
  expect(read(immutableColumn('int16', { values: Int16Array.from(span(0, 60)) }), span(5, 50))).toEqual(span(5, 50));
  for (const type of TYPES) {
    expect(read(new ConstantColumn(type, SAMPLES[type][1]), [2 ** 53 - 1])).toEqual([SAMPLES[type][1]]);
    expect(read(nullColumn(type), [0, 1])).toEqual([null, null]);
  }
});

test('columns that log the same number of keys each give their own previous values', () => {
  const clock = new LogicalClock();
  const columns = [0, 1, 2].map(() => columnOf('float64', span(0, 200), { clock }));
  const edited = [span(0, 50), span(0, 50), [...span(0, 49), 120]];
  clock.cycle(() => {
    columns.forEach((column, i) => {
      const values = chunkOf('float64', Array(50).fill(-1));
      column.overwrite(RowSequence.of(...edited[i]), values, new Int32Array(50));
    });
    for (const keys of [edited[0], edited[2], edited[0].toReversed()]) {
      for (const column of columns) expect(read(column, keys, true)).toEqual(keys);
    }
  });
});
