import { checkLive, UpdateValidator } from '@tickframe/testkit';
import { agg, blinkTable, inputTable, table, UpdateGraph, whereIn } from 'tickframe';
import { expect, test } from 'vitest';

const column = (type, K) => table({ K }, { schema: { K: type } });
const LONG = `0.1${'0'.repeat(400)}1`;

test.each([
  ['int64', [1n, 2n, 2n ** 53n + 1n, null], 'float64', [1, 2.5, 2 ** 53, null], [1n, null]],
  ['int32', [1, 2], 'int64', [2n, 2n ** 32n + 1n], [2]],
  ['decimal', ['0.1', LONG, '0', '0.0000001', null], 'float64', [0.1, -0, 1e-7, NaN], ['0.1', '0', '0.0000001']],
  ['float64', [1e22, Infinity, 3], 'decimal', ['1e22', '1e400'], [1e22]],
  ['decimal', ['9007199254740993', '9007199254740992'], 'int64', [2n ** 53n + 1n], ['9007199254740993']],
  ['timestampNs', [1_000_000n, 1_000_001n], 'timestamp', [1], [1_000_000n]],
])('whereIn and joins match %s keys by value', (leftType, lefts, rightType, rights, matched) => {
  const [left, right] = [column(leftType, lefts), column(rightType, rights)];
  expect(left.whereIn(right, ['K']).toColumns().K).toEqual(matched);
  expect(left.whereNotIn(right, ['K']).size).toBe(lefts.length - matched.length);
  expect(left.join(right, { on: ['K'] }).toColumns().K).toEqual(matched);
});

test.each(['int64', 'decimal'])('a live whereIn follows a set of %s keys', (type) => {
  checkLive({
    sources: [{ schema: { K: 'int8' } }, { schema: { K: type } }],
    query: (left, right) => whereIn(left, right, ['K']),
    expected: (lefts, rights) => lefts.filter((left) => rights.some((right) => String(right.K) === String(left.K))),
    seeds: [1, 2],
  });
});

test('a tree takes parents of a narrower type than its ids', () => {
  const rows = table({ Id: [1n, 2n ** 60n], Parent: [null, 1] }, { schema: { Parent: 'int32' } });
  const shown = rows.tree({ id: 'Id', parent: 'Parent' }).snapshot({ expansions: [{ node: 1n, action: 'expand' }] });
  expect(shown.rows.map(({ depth }) => depth)).toEqual([0, 1]);
});

test.each(['inner', 'left'])('the %s join of a blink table with a live one is a blink table', (type) => {
  const graph = new UpdateGraph({ manual: true });
  const [ticks, names] = [blinkTable({ K: 'string' }, { graph }), inputTable({ K: 'string' }, { graph })];
  const pairs = ticks.join(names, { on: ['K'], type });
  const validator = new UpdateValidator(pairs);
  const total = pairs.aggBy({ N: agg.count() });
  for (let cycle = 0; cycle < 3; cycle++) {
    names.add([{ K: 'a' }]);
    ticks.add([{ K: 'a' }]);
    graph.tick();
    validator.check();
  }
  graph.tick();
  expect([pairs.size, total.toRows()]).toEqual([0, [{ N: 1 + 2 + 3 }]]);
});

test('a grid shows what plain objects and maps hold', () => {
  const cyclic = {};
  cyclic.a = cyclic;
  const lines = String(table({ O: [{ a: 1, b: ['x'] }, new Map([[1, 2]]), new Set(), cyclic] })).split('\n');
  expect(lines.slice(2, 6)).toEqual(['{a: 1, b: [x]}', '{1: 2}', '[Set]', '{a: {a: {a: {…}}}}']);
});
