import { inputTable, merge, table } from '@tickframe/table';
import { head, select, sort, tail, update, where } from '@tickframe/table-ops';
import { checkLive, oracle } from '@tickframe/testkit';
import { expect, test } from 'vitest';
import { checkBlink, manualGraph, nodeNames } from './fixtures.js';

const source = { schema: { K: 'string', X: 'float64' } };
const spanPerRow = (t) => (t.rowSet.last - t.rowSet.first + 1) / t.size;

test('merge matches columns by name, and takes a table twice', () => {
  const fixed = [{ Id: -1, K: 'fixed', X: 1 }];
  checkLive({
    sources: [source, source],
    seeds: [1, 2],
    query: (a, b) => merge([a, table(fixed, { schema: { Id: 'int32' } }), select(b, ['X', 'K', 'Id']), a]),
    expected: (a, b) => [...a, ...fixed, ...b, ...a],
  });
});

test('inputs that outgrow their room, slide or thin out keep their order', () => {
  checkLive({
    sources: [source, source],
    scale: 60,
    cycles: 15,
    seeds: [2, 4],
    query: (a, b) => update(merge([tail(a, 9), where(b, 'K == "a"'), a, tail(b, 30)]), { Y: 'Id' }),
    expected: (a, b) =>
      [...a.slice(-9), ...b.filter((r) => r.K === 'a'), ...a, ...b.slice(-30)].map((r) => ({ ...r, Y: r.Id })),
  });
});

test('merges and sorts chain', () => {
  const sorted = (rows) => oracle.sortRows(rows, { K: 'asc' });
  checkLive({
    sources: [source, source],
    seeds: [1, 2],
    query: (a, b) => merge([sort(merge([a, b]), 'K'), merge([b, head(a, 3)])]),
    expected: (a, b) => [...sorted([...a, ...b]), ...b, ...a.slice(0, 3)],
  });
});

test('blink tables merge to a blink table', () => {
  checkBlink(
    (t) => merge([where(t, 'N == 1'), t]),
    (rows) => [...rows.filter(({ N }) => N === 1), ...rows],
  );
});

test('the span of keys stays near the size, however long the chain', () => {
  const graph = manualGraph();
  const [big, small] = [0, 1].map(() => inputTable({ X: 'float64' }, { graph }));
  const chain = [where(big, 'X % 50 == 0')];
  for (let i = 0; i < 40; i++) chain.push(merge([i % 10 === 9 ? sort(chain[i], 'X') : chain[i], small]));
  for (let cycle = 0; cycle < 4; cycle++) {
    big.add({ X: Array.from({ length: 10_000 }, (_, i) => i) });
    small.add([{ X: cycle }]);
    graph.tick();
    for (const merged of chain.slice(1)) expect(spanPerRow(merged)).toBeLessThan(12);
  }
  expect(chain[40].size).toBe(800 + 40 * 4);
});

test('appending to any input shifts each row only a few times', () => {
  const graph = manualGraph();
  const inputs = [0, 1, 2].map(() => inputTable({ X: 'float64' }, { graph }));
  const merged = merge(inputs);
  let moved = 0;
  merged.subscribe(({ shifts }) => {
    for (const { first, last, delta } of shifts) moved += merged.rowSet.countRange(first + delta, last + delta);
  });
  for (let cycle = 0; cycle < 3000; cycle++) {
    inputs[cycle < 1000 ? 2 : cycle % 2].add({ X: new Float64Array(10) });
    graph.tick();
  }
  expect(moved / merged.size).toBeLessThan(8);
});

test('tables that do not match are refused, and nothing is left behind', () => {
  const graph = manualGraph();
  using t = inputTable({ Price: 'float64' }, { graph });
  expect(() => merge([t, table({ Price: ['a'] })])).toThrow('"Price" is float64 in tables[0] but string in tables[1]');
  expect(() => merge([t, table({ price: [1] })])).toThrow(/"Price" is in tables\[0] but not in tables\[1].*"price"/);
  expect(() => merge([t, table({ Price: [1], N: [1] })])).toThrow('"N" is in tables[1] but not in tables[0]');
  expect(() => merge([])).toThrow('at least one table');
  using elsewhere = inputTable({ Price: 'float64' }, { graph: manualGraph() });
  expect(() => merge([t, elsewhere])).toThrow(expect.objectContaining({ code: 'GRAPH_MISMATCH' }));
  expect([nodeNames(graph), t.size]).toEqual([['inputTable'], 0]);
});
