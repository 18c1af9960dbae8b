import { agg } from '@tickframe/aggregation';
import { workCounters } from '@tickframe/column-source';
import { blinkTable, inputTable, table } from '@tickframe/table';
import { oracle } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { describe, expect, test } from 'vitest';
import { rollup } from '../src/index.js';
import { everything, expectSnapshot, flatten, randomToggle, underRandomEdits } from './naive.js';

const keys = ['Exch', 'Sym'];
const source = {
  schema: { Exch: 'string', Sym: 'float64', Size: 'int32' },
  values: {
    Exch: (random) => random.pick(['A', 'B', 'C', null]),
    Sym: (random) => random.pick([1, 2, 3, 4, 5, 6, NaN, null]),
    Size: (random) => (random.chance(0.1) ? null : random.below(10)),
  },
};
const specs = {
  Rows: agg.count(),
  Total: agg.sum('Size'),
  Kinds: agg.countDistinct('Size'),
  Middle: agg.median('Size'),
  First: agg.first('Id'),
  Last: agg.last('Id'),
};
const derive = { Share: 'Total / Rows' };
// Stands for the node of any constituent.
const leaf = [null, null, 0];

function naiveRollup(rows, by, constituents, depth = 0) {
  if (depth > keys.length) {
    const cells = ({ Size, Id }) => ({ Rows: null, Total: Size, Kinds: Size, Middle: Size, First: Id, Last: Id });
    const leaves = constituents ? rows.map((row) => ({ ...row, ...cells(row), Share: null })) : [];
    return oracle.sortRows(leaves, by).map((values) => ({ node: leaf, values, children: [] }));
  }
  const groups = oracle.groupRows(rows, keys.slice(0, depth)).map((group) => {
    const sizes = oracle.presentValues(group, 'Size').sort((a, b) => a - b);
    const Total = sizes.length === 0 ? null : sizes.reduce((a, b) => a + b);
    const values = {
      ...Object.fromEntries(keys.map((key, i) => [key, i < depth ? group[0][key] : null])),
      Rows: group.length,
      Total,
      Kinds: new Set(sizes).size,
      Middle: Total === null ? null : (sizes[(sizes.length - 1) >> 1] + sizes[sizes.length >> 1]) / 2,
      First: group[0].Id,
      Last: group.at(-1).Id,
      Share: Total === null ? null : Total / group.length,
    };
    return { ...values, values, group };
  });
  return oracle.sortRows(groups, by).map(({ values, group }) => ({
    node: keys.slice(0, depth).map((key) => values[key]),
    values,
    children: naiveRollup(group, by, constituents, depth + 1),
    byDefault: depth === 0 ? 'expand' : undefined,
  }));
}

// The order of groups is open after edits, so every sort ends in something that tells them apart.
const sorts = [
  { First: 'asc' },
  { Total: 'desc', Last: 'desc' },
  { Sym: 'desc', Exch: 'asc' },
  { Share: 'asc', First: 'asc' },
];

describe.each([false, true])('with constituents: %s', (constituents) => {
  test.each([1, 2, 3, 4, 5, 6])('a sorted, filtered view equals a rebuild under random edits, seed %i', (seed) => {
    underRandomEdits(seed, source, (edited, random) => {
      const view = rollup(edited, specs, keys, { constituents, derive }).view();
      let [by, least, expansions] = [random.pick(sorts), -1, []];
      view.setViewport(0, Infinity);
      view.applySort(by);
      return (rows) => {
        if (random.chance(0.15)) view.applySort((by = random.pick(sorts)));
        if (random.chance(0.15)) view.applyFilter((least = random.pick([-1, 3, 8])) < 0 ? [] : [`Size >= ${least}`]);
        const passing = rows.filter(({ Size }) => least < 0 || (Size !== null && Size >= least));
        const items = naiveRollup(passing, by, constituents);
        expansions = randomToggle(view, items, expansions, random);
        const { size, rows: shown } = view['read']();
        const plain = shown.map((row) => (row.depth > keys.length ? { ...row, node: leaf } : row));
        expectSnapshot({ size, rows: plain }, flatten(items, expansions));
      };
    });
  });
});

const trades = () =>
  table({ Exch: ['N', null, 'N', 'L'], Sym: ['b', 'a', 'a', 'a'], Size: [1, 2, 4, 8], Note: ['w', 'x', 'y', 'z'] });
const outline = ({ rows }) => rows.map(({ depth, node, values }) => `${depth} ${JSON.stringify(node)} ${values.Total}`);

test('the total is open at first, groups stand in order of appearance, and depth tells a null key apart', () => {
  const totals = rollup(trades(), { Total: agg.sum('Size') }, keys);
  expect(outline(totals.snapshot())).toEqual(['0 [] 15', '1 ["N"] 5', '1 [null] 2', '1 ["L"] 8']);
  expect(outline(totals.snapshot({ expansions: [{ node: [null], action: 'expand' }], start: 2, end: 4 }))).toEqual([
    '1 [null] 2',
    '2 [null,"a"] 2',
  ]);
  expect(outline(totals.snapshot({ expansions: [{ node: [], action: 'contract' }] }))).toEqual(['0 [] 15']);
  expect(totals.root.toRows()).toEqual([{ Exch: null, Sym: null, Total: 15 }]);
  expect(totals.columns.map(({ name }) => name)).toEqual(['Exch', 'Sym', 'Total']);
});

test("a constituent shows an aggregate's input, in that column's own type", () => {
  const counts = rollup(trades(), { Notes: agg.countDistinct('Note'), Rows: agg.count() }, [], { constituents: true });
  const { rows } = counts.snapshot({ end: 2 });
  expect(rows.map(({ values }) => values)).toEqual([
    { Notes: 4, Rows: 4 },
    { Notes: 'w', Rows: null, Exch: 'N', Sym: 'b', Size: 1, Note: 'w' },
  ]);
  expect([counts.columns[0].type, counts.constituentColumns[0].type]).toEqual(['float64', 'string']);
  expect(counts.snapshotColumns({ columns: ['Size'] }).values).toEqual({ Size: [null, 1, 2, 4, 8] });
  const expansions = [{ node: rows[1].node, action: 'contract' }];
  expect(counts.snapshot({ expansions }).size).toBe(5);
});

test('aggregates that cannot be added up are right in the total, and know their input', () => {
  const mixed = {
    Weighted: agg.wavg('Size', 'Size'),
    Big: agg.countWhere('Size > 1'),
    Latest: agg.sortedLast('Note', 'Size'),
    Syms: agg.distinct('Sym'),
    Notes: agg.group('Note'),
  };
  const totals = rollup(trades(), mixed, keys, { constituents: true });
  const { rows } = totals.snapshot({ expansions: everything, columns: Object.keys(mixed) });
  expect([rows[0], rows[1], rows[3]].map(({ values }) => Object.values(values))).toEqual([
    [85 / 15, 3, 'z', ['a', 'b'], ['w', 'x', 'y', 'z']],
    [17 / 5, 1, 'y', ['a', 'b'], ['w', 'y']],
    [1, null, 'w', 'b', 'w'],
  ]);
});

test('nodes are found by keys of any type', () => {
  const rows = table({ Day: [new Date(0), new Date(5)], Big: [1n, 2n], Flag: [true, false] });
  const counts = rollup(rows, { Total: agg.count() }, ['Day', 'Big', 'Flag']);
  const expansions = [[new Date(5)], [5, 2]].map((node) => ({ node, action: 'expand' }));
  expect(counts.snapshot({ expansions }).rows.at(-1).node).toEqual([new Date(5), 2n, false]);
});

test('over a blink table the groups cover every row, and the constituents the latest cycle', () => {
  const graph = new UpdateGraph({ manual: true });
  const stream = blinkTable({ Sym: 'string', Size: 'int32' }, { graph });
  const totals = rollup(stream, { Total: agg.sum('Size') }, ['Sym'], { constituents: true });
  const after = (rows) => {
    stream.add(rows);
    graph.tick();
    return totals.snapshotColumns({ expansions: everything }).values.Total;
  };
  expect(after({ Sym: ['a', 'b'], Size: [1, 2] })).toEqual([3, 1, 1, 2, 2]);
  expect(after({ Sym: ['b'], Size: [4] })).toEqual([7, 1, 6, 4]);
  expect(after([])).toEqual([7, 1, 6]);
});

test('bad arguments are refused', () => {
  const total = { Total: agg.sum('Size') };
  expect(() => rollup(trades(), total, ['Exchange'])).toThrow(/Exchange/);
  expect(() => rollup(trades(), { Total: 'sum' }, keys)).toThrow(/made by agg/);
  expect(() => rollup(trades(), total, keys, { derive: { Sym: 'Total' } })).toThrow(/cannot replace the key/);
  expect(() => rollup(trades(), total, keys, { derive: { X: 'Size * 2' } })).toThrow(/Size/);
  expect(() => rollup(trades(), total, keys, { constituents: 1 })).toThrow(/true or false/);
  const snapshotAt = (node) => () =>
    rollup(trades(), total, keys).snapshot({ expansions: [{ node, action: 'expand' }] });
  expect(snapshotAt('N')).toThrow(/list of up to 2 key values/);
  expect(snapshotAt([3])).toThrow(/"Exch"/);
});

test('an empty source has no rows, and a tick and a snapshot read few cells', () => {
  const graph = new UpdateGraph({ manual: true });
  const input = inputTable({ Id: 'int32', Exch: 'int32', Sym: 'int32' }, { keys: ['Id'], graph });
  const totals = rollup(input, { Total: agg.sum('Id') }, keys, { constituents: true });
  expect(totals.snapshot()).toEqual({ size: 0, rows: [] });
  const Id = Int32Array.from({ length: 50_000 }, (_, i) => i);
  input.add({ Id, Exch: Id.map((id) => id % 10), Sym: Id.map((id) => id % 1000) });
  graph.tick();
  const { cellsRead } = workCounters;
  input.add([{ Id: 7, Sym: -1 }]);
  graph.tick();
  expect(totals.snapshot({ expansions: everything, start: 30_000, end: 30_050 }).size).toBe(51_012);
  expect(workCounters.cellsRead - cellsRead).toBeLessThan(600);
});
