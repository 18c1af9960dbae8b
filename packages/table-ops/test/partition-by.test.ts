import { scope } from '@tickframe/liveness';
import { inputTable, Table } from '@tickframe/table';
import { nodeOf } from '@tickframe/table/internal';
import { head, partitionBy, ring, select, sort, update, whereIn } from '@tickframe/table-ops';
import { checkLive, oracle, UpdateValidator } from '@tickframe/testkit';
import { expect, test, vi } from 'vitest';
import { checkBlink, manualGraph, nodeNames } from './fixtures.js';

const sources = [{ schema: { K: 'string', B: 'bool', X: 'float64' } }];

function setUp(...rows) {
  const graph = manualGraph();
  const t = inputTable({ Id: 'int32', K: 'string', X: 'float64' }, { keys: ['Id'], graph });
  const write = (...batch) => (t.add(batch.map(([Id, K, X = 0]) => ({ Id, K, X }))), graph.tick());
  write(...rows);
  return { graph, t, write };
}

test('the merged parts are the source, each part in source order', () => {
  checkLive({
    sources,
    seeds: [1, 2],
    query: (t) => sort(partitionBy(t, ['K', 'B']).merge(), ['K', 'B']),
    expected: (rows) => oracle.sortRows(rows, { K: 'asc', B: 'asc' }),
  });
});

test('keys has a row for each part', () => {
  checkLive({
    sources,
    seeds: [1, 2],
    query: (t) => sort(partitionBy(t, ['K', 'B']).keys, ['K', 'B']),
    expected: (rows) =>
      oracle.sortRows(
        oracle.groupRows(rows, ['K', 'B']).map(([{ K, B }]) => ({ K, B })),
        { K: 'asc', B: 'asc' },
      ),
  });
});

test('transforms chain, and may use another live table', () => {
  checkLive({
    sources: [sources[0], sources[0]],
    seeds: [1, 2],
    query: (t, other) => {
      const set = head(sort(other, 'X'), 2);
      const parts = partitionBy(t, ['K']).transform((part) => whereIn(part, set, ['B']));
      return sort(parts.transform((part) => head(sort(part, 'X'), 2)).merge(), 'K');
    },
    expected: (rows, other) => {
      const set = oracle.sortRows(other, { X: 'asc' }).slice(0, 2);
      const passing = rows.filter((r) => set.some((s) => s.B === r.B));
      return oracle
        .groupRows(oracle.sortRows(passing, { K: 'asc', X: 'asc' }), ['K'])
        .flatMap((group) => group.slice(0, 2));
    },
  });
});

test('over a blink table parts blink, and a transform keeps its state between them', () => {
  checkBlink(
    (t) => sort(partitionBy(t, ['K']).merge(), 'K'),
    (rows) => oracle.sortRows(rows, { K: 'asc' }),
  );
  checkBlink(
    (t) =>
      partitionBy(t, ['K'])
        .transform((part) => ring(part, 2))
        .merge(),
    (_, all) => oracle.groupRows(all, ['K']).flatMap((group) => group.slice(-2)),
  );
});

test('a part that is held empties with its key, and fills again', () => {
  const { t, write } = setUp([1, 'a'], [2, null]);
  const parts = partitionBy(t, ['K']);
  const a = parts.get('a');
  using validator = new UpdateValidator(a);
  expect([parts.get('b'), parts.get(null).size]).toEqual([undefined, 1]);
  write([1, 'b']);
  write([3, 'c']);
  expect([a.size, parts.get('a'), parts.keys.size]).toEqual([0, undefined, 3]);
  parts.close();
  write([2, 'a']);
  validator.check();
  expect(a.toColumns().Id).toEqual([2]);
  expect(() => parts.get('a')).toThrow(expect.objectContaining({ code: 'CLOSED' }));
});

test('a cycle runs only the parts that it touches, and frees those that empty', () => {
  const { graph, t, write } = setUp(...Array.from({ length: 200 }, (_, i) => [i, `k${i}`]));
  const make = vi.fn((part) => update(part, { Y: 'X + 1' }));
  const merged = scope(() => partitionBy(t, ['K']).transform(make).merge());
  const runs = () => graph.stats().nodes.reduce((sum, node) => sum + node.runs, 0);
  const [runsBefore, nodesBefore] = [runs(), nodeNames(graph).length];
  write([5, 'k5', 1]);
  expect(runs() - runsBefore).toBeLessThan(8);
  write([5, 'new']);
  expect([make.mock.calls.length, nodeNames(graph).length]).toEqual([201, nodesBefore]);
  expect(merged.toRows({ start: 199 })).toEqual([{ Id: 5, K: 'new', X: 0, Y: 1 }]);
  merged.close();
  expect(nodeNames(graph)).toEqual(['inputTable']);
});

test('a scope hands on the partitioned table that it returns', () => {
  const { graph, t } = setUp([1, 'a']);
  const parts = scope(() => partitionBy(sort(t, 'X'), ['K']).transform((part) => head(part, 1)));
  expect(parts.keys.toRows()).toEqual([{ K: 'a' }]);
  parts.close();
  expect([parts.keys.isClosed, nodeNames(graph)]).toEqual([true, ['inputTable']]);
});

test('a failure upstream reaches every part once', () => {
  const { t, write } = setUp([1, 'a'], [2, 'b']);
  const parts = partitionBy(update(t, { N: { type: 'int8', compute: 'X' } }), ['K']);
  const onError = vi.fn();
  for (const each of [parts.get('a'), parts.get('b'), parts.keys, parts.merge()]) each.subscribe(() => {}, onError);
  write([1, 'a', 1000]);
  expect([onError.mock.calls.length, parts.error]).toEqual([4, onError.mock.calls[0][0]]);
  expect(() => parts.get('a')).toThrow(parts.error);
});

test('a failing part fails the merge alone, and a transform that throws fails its result', () => {
  const { t, write } = setUp([1, 'a'], [2, 'b']);
  const parts = partitionBy(t, ['K']);
  const narrowed = parts.transform((part) => update(part, { N: { type: 'int8', compute: 'X' } }));
  const merged = narrowed.merge();
  write([1, 'a', 1000]);
  expect([merged, narrowed.get('a'), narrowed.get('b')].map(({ error }) => error !== undefined)).toEqual([
    true,
    true,
    false,
  ]);
  const picky = parts.transform((part) => (part.toRows()[0].K === 'c' ? undefined : part));
  const uneven = parts.transform((part) => (part.toRows()[0].K === 'c' ? select(part, ['K']) : part)).merge();
  write([3, 'c']);
  expect(picky.error.message).toMatch('The result of a transform must be a table');
  expect(uneven.error.message).toMatch('"Id" is in the other parts but not in the part for K = "c"');
  expect(parts.keys.size).toBe(3);
});

test('parts are handles of the same kind as the source', () => {
  class Special extends Table {
    handleFor(node) {
      return new Special(node);
    }
  }
  const parts = partitionBy(new Special(nodeOf(setUp([1, 'a']).t).retain()), ['K']);
  const seen = [parts.keys, parts.get('a'), parts.merge()];
  parts.transform((part) => (seen.push(part), part));
  expect(seen.filter((each) => each instanceof Special)).toHaveLength(4);
  expect(() => parts.get('a', 'b')).toThrow('a value for each key ("K"), but got 2');
});
