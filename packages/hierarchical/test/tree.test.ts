import { workCounters } from '@tickframe/column-source';
import { inputTable, table } from '@tickframe/table';
import { update, updateView } from '@tickframe/table-ops';
import { assertSameRows, oracle, Random, UpdateValidator } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { describe, expect, test } from 'vitest';
import { hierarchyOf } from '../src/hierarchy-node.js';
import { tree } from '../src/index.js';
import { everything, expectSnapshot, flatten, randomExpansions, randomToggle, underRandomEdits } from './naive.js';

const links = { id: 'Id', parent: 'Parent' };

// A parent comes earlier in a scrambled order of the ids, so parents are often late but never form a cycle.
const rank = (id) => id ^ 13;
const source = {
  schema: { Parent: 'int32', Size: 'int32', Alias: 'int32' },
  values: {
    Parent: (random, id) =>
      rank(id) === 0 || random.chance(0.1)
        ? null
        : rank(Math.max(0, rank(id) - 1 - random.below(random.pick([2, 40])))),
    Size: (random) => (random.chance(0.1) ? null : random.below(10)),
    Alias: (random) => (random.chance(0.2) ? 1 : 0),
  },
};

function naiveTree(rows, { id = 'Id', parent = 'Parent', orphans, passes = () => true }) {
  const ids = new Set(rows.map((row) => row[id]));
  const itemsOf = (siblings) =>
    siblings
      .map((row) => ({ node: row[id], values: row, children: itemsOf(rows.filter((r) => r[parent] === row[id])) }))
      .filter(({ values, children }) => children.length > 0 || passes(values));
  return itemsOf(rows.filter((row) => row[parent] === null || (orphans !== 'hide' && !ids.has(row[parent]))));
}

describe.each(['promote', 'hide'])('under random edits, with orphans: %s', (orphans) => {
  test.each([1, 2, 3, 4, 5, 6])('snapshots and the root equal a rebuild, seed %i', (seed) => {
    underRandomEdits(seed, source, (edited, random) => {
      // Text ids that change in place.
      const named = update(edited, {
        Name: { type: 'string', compute: (r) => (r.Alias ? `x${r.Id}` : `n${r.Id}`) },
        Above: { type: 'string', compute: (r) => (r.Parent === null ? null : `n${r.Parent}`) },
      });
      const options = seed > 3 ? { id: 'Name', parent: 'Above', orphans } : { ...links, orphans };
      const hierarchy = tree(named, options);
      const validator = new UpdateValidator(hierarchy.root);
      let cycles = 0;
      return () => {
        const items = naiveTree(named.toRows(), options);
        const expansions = randomExpansions(items, random);
        const start = random.below(10);
        const end = start + random.below(30);
        expectSnapshot(hierarchy.snapshot({ expansions: everything }), flatten(items, everything));
        expectSnapshot(hierarchy.snapshot({ expansions }), flatten(items, expansions));
        expectSnapshot(hierarchy.snapshot({ expansions, start, end }), flatten(items, expansions), start, end);
        assertSameRows(
          hierarchy.root.toRows(),
          items.map(({ values }) => values),
        );
        if (++cycles < 40) validator.check();
        else validator[Symbol.dispose]();
      };
    });
  });

  test.each([1, 2, 3, 4, 5, 6])('a sorted, filtered view equals a rebuild, seed %i', (seed) => {
    underRandomEdits(seed, source, (edited, random) => {
      const view = tree(edited, { ...links, orphans }).view();
      view.setViewport(0, Infinity);
      let [by, least, expansions] = [{}, -1, []];
      return (rows) => {
        if (random.chance(0.15))
          view.applySort((by = random.pick([{}, { Size: 'desc' }, { Alias: 'asc', Id: 'desc' }])));
        if (random.chance(0.15)) view.applyFilter((least = random.pick([-1, 3, 8])) < 0 ? [] : [`Size >= ${least}`]);
        const passes = ({ Size }) => least < 0 || (Size !== null && Size >= least);
        const items = naiveTree(oracle.sortRows(rows, by), { orphans, passes });
        expansions = randomToggle(view, items, expansions, random);
        expectSnapshot(view['read'](), flatten(items, expansions));
      };
    });
  });

  test.each([1, 2, 3])('a sorted, filtered view follows ids that pass from row to row, seed %i', (seed) => {
    const random = new Random(seed);
    const graph = new UpdateGraph({ manual: true });
    const input = inputTable({ Key: 'int32', Id: 'int32', Parent: 'int32', Size: 'int32' }, { keys: ['Key'], graph });
    const hierarchy = tree(input, { ...links, orphans });
    const views = [-1, 6].map((least) => {
      const view = hierarchy.view();
      view.setViewport(0, Infinity);
      view.expandAll();
      view.applySort({ Size: 'desc' });
      if (least >= 0) view.applyFilter(`Size >= ${least}`);
      return { view, passes: ({ Size }) => Size >= least };
    });
    const ids = new Map();
    for (let cycle = 0; cycle < 150; cycle++) {
      const keys = new Set(Array.from({ length: 1 + random.below(8) }, () => random.below(20)));
      for (const key of keys) ids.delete(key);
      for (const Key of keys) {
        if (random.chance(0.2)) {
          input.remove([{ Key }]);
          continue;
        }
        const Id = random.pick([...Array(24).keys()].filter((id) => ![...ids.values()].includes(id)));
        ids.set(Key, Id);
        input.add([{ Key, Id, Parent: Id - 1 - random.below(6), Size: (7 * Key + random.below(2)) % 10 }]);
      }
      graph.tick();
      const sorted = oracle.sortRows(input.toRows(), { Size: 'desc' });
      for (const { view, passes } of views) {
        expectSnapshot(view['read'](), flatten(naiveTree(sorted, { orphans, passes }), everything));
      }
    }
    for (const { view } of views) view.close();
  });
});

test('a sort does not read the parents again', () => {
  const Id = Int32Array.from({ length: 1000 }, (_, i) => i);
  let parentsRead = 0;
  const rows = updateView(table({ Id }), { Parent: (row) => (parentsRead++, row.Id - 1) });
  using view = tree(rows, links).view();
  const before = parentsRead;
  view.applySort({ Id: 'desc' });
  expect([before, parentsRead]).toEqual([1000, 1000]);
});

function liveTree(rows) {
  const graph = new UpdateGraph({ manual: true });
  const input = inputTable({ Key: 'int32', Id: 'int32', Parent: 'int32' }, { keys: ['Key'], graph });
  const write = (batch) => {
    input.add(batch);
    graph.tick();
  };
  write(rows);
  return { write, input, graph, hierarchy: tree(input, links) };
}

const chain = (size) => {
  const Id = Int32Array.from({ length: size }, (_, i) => i);
  return { Key: Id, Id, Parent: Id.map((id) => id - 1) };
};

describe('errors', () => {
  test('a duplicate id, a null id and a cycle are named', () => {
    const treeOf = (Id, Parent) => () => tree(table({ Id, Parent }), links);
    expect(treeOf(['a', 'b', 'a'], [null, 'a', 'b'])).toThrow(/duplicate id Id = "a", in rows 0 and 2/);
    expect(treeOf(['a', null], [null, 'a'])).toThrow(/cannot be null.*row 1/);
    expect(treeOf(['a', 'b', 'c'], ['b', 'c', 'b'])).toThrow(/cycle: ("b" → "c" → "b"|"c" → "b" → "c")/);
    expect(treeOf([1], [1])).toThrow(/cycle: 1 → 1/);
    expect(treeOf(['a'], [1])).toThrow(/is string, but the parent column "Parent" is float64/);
    expect(treeOf(['a'], [null])().snapshot().size).toBe(1);
  });

  test('a long cycle is cut short, whether it is loaded or made by an edit', () => {
    const rows = chain(500);
    const { write, hierarchy, input } = liveTree(rows);
    write([{ Key: 0, Parent: 499 }]);
    expect(hierarchy.error).toMatchObject({ code: 'CYCLE', message: expect.stringContaining('490 more') });
    expect(() => hierarchy.snapshot()).toThrow(hierarchy.error);
    expect(() => tree(input, links)).toThrow(/490 more/);
    expect(input.size).toBe(500);
  });

  test('only the state at the end of a cycle is judged', () => {
    const { write, hierarchy } = liveTree(chain(3));
    const ids = () => hierarchy.snapshot({ expansions: everything }).rows.map(({ node, depth }) => [node, depth]);
    write([
      { Key: 0, Parent: 1 },
      { Key: 1, Parent: null },
    ]);
    expect(ids().flat()).toEqual([1, 0, 0, 1, 2, 1]);
    write([
      { Key: 0, Id: 2 },
      { Key: 2, Id: 0 },
    ]);
    expect(ids().flat()).toEqual([1, 0, 2, 1, 0, 1]);
    write([{ Key: 0, Id: 0 }]);
    expect(hierarchy.error.code).toBe('DUPLICATE_KEY');
  });

  test('bad options are refused', () => {
    const rows = table({ Id: [1], Parent: [null] });
    expect(() => tree(rows)).toThrow(/id and parent/);
    expect(() => tree(rows, { id: 'ID', parent: 'Parent' })).toThrow(/"Id"/);
    expect(() => tree(rows, { id: 'Id', parent: 'Id' })).toThrow(/both/);
    expect(() => tree(rows, { ...links, orphans: 'drop' })).toThrow(/'promote' or 'hide'/);
  });
});

describe('cost', () => {
  const size = 100_000;
  const shapes = { deep: (id) => id - 1, wide: (id) => (id === 0 ? -1 : 0) };

  test.each(Object.keys(shapes))('a tick and a snapshot of a %s tree follow the change and the screen', (shape) => {
    const rows = chain(size);
    const { write, hierarchy } = liveTree({ ...rows, Parent: rows.Id.map(shapes[shape]) });
    const view = hierarchy.view();
    view.applyFilter('Id >= 0');
    view.setViewport(0, 50);
    view.expandAll();
    const { tour } = hierarchyOf(hierarchy['handle']).forest;
    const [work, cellsRead] = [tour.work, workCounters.cellsRead];
    write([
      { Key: size, Id: size, Parent: size - 1 },
      { Key: size / 4, Parent: size / 4 - 2 },
    ]);
    const snapshot = hierarchy.snapshot({ expansions: everything, start: size / 2, end: size / 2 + 50 });
    expect([snapshot.size, view.size]).toEqual([size + 1, size + 1]);
    expect(snapshot.rows[0]).toMatchObject({ node: size / 2, depth: shape === 'deep' ? size / 2 - 1 : 1 });
    expect(tour.work - work).toBeLessThan(1000);
    expect(workCounters.cellsRead - cellsRead).toBeLessThan(400);
  });

  test('ids that have gone leave nothing behind', () => {
    const { write, input, hierarchy } = liveTree([]);
    for (let Key = 0; Key < 500; Key++) {
      input.remove([{ Key: Key - 3 }]);
      write([{ Key, Id: Key, Parent: Key % 2 === 0 ? Key - 1 : -Key }]);
    }
    expect(hierarchyOf(hierarchy['handle']).forest.rowKeys.length).toBeLessThan(20);
  });
});
