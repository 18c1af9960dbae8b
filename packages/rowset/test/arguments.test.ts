import { expect, test } from 'vitest';
import { MAX_KEY, RandomBuilder, RowCursor, RowSet, SequentialBuilder } from '../src/index.js';
import { codeOf } from './model.js';

test('an empty set answers every question', () => {
  for (const set of [new RowSet(), RowSet.empty(), RowSet.of(), RowSet.flat(0), RowSet.of(4).clear()]) {
    expect([set.size, set.isFlat, set.meanRunLength, set.find(3), [...set], set.has(0)]).toEqual([
      0,
      true,
      0,
      -1,
      [],
      false,
    ]);
    expect([set.first, set.last, set.at(0), set.ceiling(0), set.floor(9)]).toEqual(Array(5).fill(undefined));
    expect([set.slice(), set.shift(-5), set.invert([]), set.atPositions(RowSet.of(0))].map((one) => one.size)).toEqual([
      0, 0, 0, 0,
    ]);
  }
});

test.each([-1, 0.5, NaN, Infinity, 2 ** 53, '3', 3n, null, undefined])('%s is not a key', (key) => {
  const set = RowSet.of(0, 3);
  const actions = [
    () => set.add(key),
    () => set.delete(key),
    () => set.find(key),
    () => set.addRange(0, key),
    () => set.hasRange(key, 9),
    () => RowSet.from([1, key]),
    () => new SequentialBuilder().append(key),
    () => new RandomBuilder().addRange(0, key),
  ];
  expect(actions.map(codeOf)).toEqual(actions.map(() => 'INVALID_KEY'));
  expect([set.has(key), set.toArray()]).toEqual([false, [0, 3]]);
});

test('minus zero is the key zero', () => {
  const sets = [RowSet.of(-0), RowSet.range(-0, -0), new RowSet().add(-0), new SequentialBuilder().append(-0).build()];
  expect(sets.flatMap((set) => [set.first, set.last, set.floor(-0), set.find(-0)])).toEqual(Array(16).fill(0));
});

test('a reversed range is refused', () => {
  const names = ['addRange', 'deleteRange', 'retainRange', 'hasRange', 'overlapsRange', 'countRange', 'between'];
  for (const name of names) expect(codeOf(() => RowSet.of(1)[name](5, 4))).toBe('INVALID_RANGE');
});

test('a bound can be any number but NaN', () => {
  const set = RowSet.of(2, 3, 4, 8);
  expect([-Infinity, 2.5, 8.5, Infinity].map((bound) => set.ceiling(bound))).toEqual([2, 3, undefined, undefined]);
  expect([-Infinity, 1.5, 7.5, Infinity].map((bound) => set.floor(bound))).toEqual([undefined, undefined, 4, 8]);
  const seen = [];
  set.forEachRange((...range) => void seen.push(range), 2.5, Infinity);
  expect(seen).toEqual([
    [3, 4],
    [8, 8],
  ]);
  const actions = [() => set.ceiling(NaN), () => set.invert([2], NaN), () => new RowCursor(set).advanceTo(NaN)];
  for (const action of actions) expect(codeOf(action)).toBe('INVALID_ARGUMENT');
});

test('positions count from either end', () => {
  const set = RowSet.of(10, 20, 30, 40);
  expect([-1, -4, -5, 4, 0.5, NaN].map((position) => set.at(position))).toEqual([40, 10, ...Array(4).fill(undefined)]);
  for (const range of [[1, -1], [-2], [3, 1], [NaN, 2.9], [-9, Infinity]]) {
    expect(set.slice(...range).toArray()).toEqual(set.toArray().slice(...range));
  }
  expect(set.atPositions([-1, 0, 7, 0]).toArray()).toEqual([10, 40]);
  expect(codeOf(() => set.atPositions([0.5]))).toBe('INVALID_ARGUMENT');
  expect([set.invert([40, 20]).toArray(), set.invert([10], -1).size]).toEqual([[1, 3], 0]);
  expect(() => set.invert(RowSet.range(20, 22))).toThrow('Key 21 is not in the set');
  expect(set.missing([5, 20, 41]).toArray()).toEqual([5, 41]);
});

test('a shift that leaves the key space changes nothing', () => {
  const set = RowSet.of(2, 2 ** 52);
  for (const delta of [-3, 2 ** 52, 0.25, NaN]) {
    expect([codeOf(() => set.shiftInPlace(delta)), codeOf(() => set.addShifted(set, delta))]).toEqual([
      'INVALID_KEY',
      'INVALID_KEY',
    ]);
  }
  expect(set.toArray()).toEqual([2, 2 ** 52]);
});

test.each([3, 5000])('a set of %d keys can be its own argument', (count) => {
  const make = () => RowSet.from(Array.from({ length: count }, (_, i) => 3 * i));
  const withItself = (name, ...rest) => {
    const set = make();
    const result = set[name](set, ...rest);
    result.validate();
    return result.size;
  };
  for (const name of ['addAll', 'retain', 'resetTo', 'union', 'intersection', 'invert'])
    expect(withItself(name)).toBe(count);
  for (const name of ['deleteAll', 'difference', 'symmetricDifference', 'missing']) expect(withItself(name)).toBe(0);
  expect(withItself('addShifted', 1)).toBe(2 * count);
});

test('what is not a RowSet is refused by name', () => {
  for (const name of ['union', 'addAll', 'equals', 'isSubsetOf', 'retain', 'resetTo']) {
    for (const other of [new Set([1]), [1], undefined])
      expect(() => RowSet.of(1)[name](other)).toThrow('Expected a RowSet');
  }
  for (const size of [0, NaN, 1.5])
    expect(codeOf(() => RowSet.of(1).forEachSequence(size, () => {}))).toBe('INVALID_ARGUMENT');
});

test('the whole key space is one small set', () => {
  const all = RowSet.range(0, MAX_KEY);
  expect([all.size, all.isFlat, all.at(-1), all.find(MAX_KEY), all.meanRunLength]).toEqual([
    2 ** 53,
    true,
    MAX_KEY,
    MAX_KEY,
    2 ** 53,
  ]);
  const holed = all.difference(RowSet.from(Array.from({ length: 3000 }, (_, i) => (i + 1) * 2 ** 40)));
  holed.validate();
  expect([holed.size, holed.find(MAX_KEY), holed.rangeCount]).toEqual([2 ** 53 - 3000, MAX_KEY - 3000, 3001]);
  expect(new RowCursor(holed, { reverse: true }).nextRange()).toEqual([3000 * 2 ** 40 + 1, MAX_KEY]);
  for (const set of [all, holed]) expect(RowSet.deserialize(set.serialize()).equals(set)).toBe(true);
  expect([codeOf(() => all.toArray()), codeOf(() => all.toRoaring())]).toEqual(['LIMIT_EXCEEDED', 'LIMIT_EXCEEDED']);
});
