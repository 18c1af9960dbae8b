import { inputTable, table } from '@tickframe/table';
import { sort } from '@tickframe/table-ops';
import { checkLive, oracle } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { COLUMN_TYPES, isOrdered } from '@tickframe/values';
import { expect, test } from 'vitest';

test.each(COLUMN_TYPES.filter(isOrdered))('sorts %s both ways', (type) => {
  for (const direction of ['asc', 'desc']) {
    checkLive({
      sources: [{ schema: { V: type, Other: 'int8' } }],
      seeds: [1, 2],
      query: (t) => sort(t, { V: direction }),
      expected: (rows) => oracle.sortRows(rows, { V: direction }, type === 'decimal' ? ['V'] : []),
    });
  }
});

test('sorts by several columns, through enough rows to spread and pack the keys', () => {
  const by = { K: 'desc', X: 'asc' };
  checkLive({
    sources: [{ schema: { K: 'string', X: 'float64' } }],
    scale: 120,
    seeds: [2, 3],
    query: (t) => sort(t, by),
    expected: (rows) => oracle.sortRows(rows, by),
  });
});

test.each([
  ['at the end', (i) => i],
  ['in front', (i) => -i],
  ['at one spot in the middle', (i) => (i < 2 ? i : 1 / i)],
])('rows that arrive %s move few others and keep the keys dense', (_, valueOf) => {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ X: 'float64' }, { graph });
  const sorted = sort(source, 'X');
  let moved = 0;
  sorted.subscribe(({ shifts }) => {
    for (const { first, last } of shifts) moved += last - first + 1;
  });
  const values = Array.from({ length: 5000 }, (_, i) => valueOf(i));
  for (const X of values) {
    source.add([{ X }]);
    graph.tick();
  }
  expect(sorted.toColumns().X).toEqual(values.toSorted((a, b) => a - b));
  expect(moved / values.length).toBeLessThan(Math.log2(values.length) ** 2);
  expect(sorted.rowSet.last - sorted.rowSet.first).toBeLessThan(8 * values.length);
});

test('a large static sort orders values that differ only in their low bits', () => {
  const values = Array.from({ length: 20_000 }, (_, i) => (i % 2 ? -1 : 1) * (1.7e12 + ((i * 7919) % 20_000)));
  expect(sort(table({ X: values }), 'X').toColumns().X).toEqual(values.toSorted((a, b) => a - b));
});

test('refuses a sort that has no clear meaning', () => {
  const t = table({ A: [1], 2024: [2], L: [[1]] });
  expect(() => sort(t, { A: 'asc', 2024: 'desc' })).toThrow(/as pairs/);
  expect(
    sort(t, [
      ['A', 'asc'],
      ['2024', 'desc'],
    ]).size,
  ).toBe(1);
  expect(() => sort(t, { A: 'up' })).toThrow(/'asc' or 'desc'/);
  expect(() => sort(t, 'L')).toThrow(/"L".*no order/);
});
