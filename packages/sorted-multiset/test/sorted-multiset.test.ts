import { SortedMultiset } from '@tickframe/sorted-multiset';
import { expect, test } from 'vitest';

const seeded = (state) => (limit) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
const byNumber = (a, b) => (a < b ? -1 : a > b ? 1 : Number(a !== a) - Number(b !== b));
const byText = (a, b) => (a < b ? 1 : a > b ? -1 : 0);
const distinctOf = (values) => [...new Set(values)];

/** Returns the height, which must be the same on every path. */
function checkTree({ keys, counts, children, distinct }, compare, isRoot = true) {
  const isSound =
    keys.length <= 64 &&
    keys.length >= (isRoot ? 2 * Number(children !== null) : 16) &&
    counts.length === keys.length &&
    counts.every((count, i) => count > 0 && count === (children?.[i].size() ?? count)) &&
    distinct === (children?.reduce((sum, child) => sum + child.distinct, 0) ?? keys.length) &&
    (children ?? []).slice(1).every((next, i) => {
      return (
        compare(children[i].lastLeaf().keys.at(-1), keys[i]) <= 0 && compare(keys[i], next.firstLeaf().keys[0]) < 0
      );
    });
  const heights = distinctOf(children?.map((child) => checkTree(child, compare, false)) ?? [0]);
  if (!isSound || heights.length > 1) throw new Error(`A broken node with keys ${keys}`);
  return heights[0] + 1;
}

test.each([
  ['a few numbers', undefined, (below) => [NaN, Infinity, -Infinity, 0, 1.5, 2][below(6)]],
  ['many numbers', undefined, (below) => (below(500) === 0 ? NaN : below(20_000) / 4)],
  ['text in reverse', byText, (below) => `k${below(9000)}`],
])('it matches a sorted array of %s while it grows and shrinks', (_, given, make) => {
  const below = seeded(7);
  const compare = given ?? byNumber;
  const set = new SortedMultiset(given);
  let model = [];
  let marked = [];
  let snapshot = [set.distinct(), []];
  for (let step = 0; step < 60; step++) {
    const batch = Array.from({ length: below(step % 30 === 0 ? 6000 : 900) }, () => make(below));
    const kind = step % 30 < 12 ? below(2) : 2 + below(4);
    if (kind < 2) {
      if (kind === 0) set.addAll(batch);
      else for (const value of batch) set.add(value);
      model = [...model, ...batch].sort(compare);
    } else if (kind < 4) {
      const leaves = model.map(() => below(step % 30 === 29 ? 1 : 4) === 0);
      const leaving = model.filter((_, i) => leaves[i]);
      const removed = kind === 2 ? set.deleteAll(leaving) : leaving.reduce((sum, value) => sum + set.delete(value), 0);
      expect(removed).toBe(leaving.length);
      model = model.filter((_, i) => !leaves[i]);
    } else {
      const target = new SortedMultiset(given);
      set[kind === 4 ? 'moveLowest' : 'moveHighest'](batch.length, target);
      const start = kind === 4 ? 0 : Math.max(0, model.length - batch.length);
      expect([...target].join()).toBe(model.splice(start, batch.length).join());
    }
    checkTree(set.root, compare);
    const distinct = distinctOf(model);
    const countOf = (value) => model.filter((other) => Object.is(other, value)).length;
    const [probe, rank] = [make(below), below(model.length + 2) - 1];
    expect([...set].join()).toBe(model.join());
    expect(set).toMatchObject({ size: model.length, distinctSize: distinct.length, min: model[0], max: model.at(-1) });
    expect([set.minCount, set.maxCount, set.count(probe)]).toEqual([model[0], model.at(-1), probe].map(countOf));
    expect(set.rank(probe)).toBe(model.filter((value) => compare(value, probe) < 0).length);
    expect(set.at(rank)).toBe(model.at(rank));
    const { added, removed } = set.changesSinceMark();
    const missingFrom = (values, others) => ((known) => values.filter((value) => !known.has(value)))(new Set(others));
    expect(`${added}|${removed}`).toBe(`${missingFrom(distinct, marked)}|${missingFrom(marked, distinct)}`);
    const [list, listed] = snapshot;
    expect([[...list].join(), list.length, list.at(rank)]).toEqual([listed.join(), listed.length, listed.at(rank)]);
    if (step % 3 === 1) snapshot = [set.distinct(), distinct];
    if (step % 7 === 6) [marked] = [distinct, set.mark()];
  }
});

test('the tree gets lower as it thins, and a search compares a logarithm of the values', () => {
  let comparisons = 0;
  const set = new SortedMultiset((a, b) => (comparisons++, a - b));
  for (let value = 0; value < 100_000; value++) set.add(value);
  expect(checkTree(set.root, byNumber)).toBe(4);
  comparisons = 0;
  expect(set.rank(77_777)).toBe(77_777);
  expect(comparisons).toBeLessThan(22);
  for (let value = 0; value < 100_000; value++) if (value % 5000 !== 0) set.delete(value);
  expect([checkTree(set.root, byNumber), set.size]).toEqual([1, 20]);
});

test('counts, zeros and bad input', () => {
  const set = new SortedMultiset().add(0, 2).add(-0).add(5, 0);
  expect([[...set.entries()], set.has(5), set.delete(5), set.delete(0, Infinity)]).toEqual([[[0, 3]], false, 0, 3]);
  expect(() => set.add(1, -1)).toThrow(/whole number from 0 up, got -1/);
  expect(() => set.add('a')).toThrow(/needs a comparator/);
  expect(() => set.addAll([1, 'a'])).toThrow(/needs a comparator/);
  expect(set.size).toBe(0);
});
