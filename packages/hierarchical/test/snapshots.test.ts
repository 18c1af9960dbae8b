import { agg } from '@tickframe/aggregation';
import { scope } from '@tickframe/liveness';
import { inputTable, Table, table } from '@tickframe/table';
import { nodeOf } from '@tickframe/table/internal';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test, vi } from 'vitest';
import { Tour } from '../src/forest/tour.js';
import { rollup, tree } from '../src/index.js';

const links = { id: 'Id', parent: 'Parent' };
const data = { Id: ['a', 'b', 'c', 'd', 'e'], Parent: [null, 'a', 'b', 'c', 'a'], Size: [1, 2, 3, 4, 5] };
const nodesOf = ({ rows }) => rows.map(({ node }) => node).join('');

function live() {
  const graph = new UpdateGraph({ manual: true });
  const input = inputTable({ Id: 'string', Parent: 'string', Size: 'int32' }, { keys: ['Id'], graph });
  input.add(data);
  graph.tick();
  return { graph, input };
}

test("a node's own directive wins in any order, and expand opens one level inside an expandAll", () => {
  const hierarchy = tree(table(data), links);
  const expansions = [
    { node: 'a', action: 'expandAll' },
    { node: 'b', action: 'expand' },
    { node: 'absent', action: 'expand' },
  ];
  expect(nodesOf(hierarchy.snapshot())).toBe('a');
  expect(nodesOf(hierarchy.snapshot({ expansions }))).toBe('abce');
  expect(nodesOf(hierarchy.snapshot({ expansions: expansions.toReversed() }))).toBe('abce');
  expect(nodesOf(hierarchy.snapshot({ expansions: expansions.slice(1) }))).toBe('a');
});

test('expansions may be a table', () => {
  const hierarchy = tree(table(data), links);
  const action = ['expandAll', 'contract'];
  expect(nodesOf(hierarchy.snapshot({ expansions: table({ node: ['a', 'c'], action }) }))).toBe('abce');
  expect(nodesOf(hierarchy.snapshot({ expansions: table({ Id: ['a', 'b'], action }) }))).toBe('abe');

  const counts = rollup(table(data), { Rows: agg.count() }, ['Parent', 'Id']);
  const sizeWith = (columns) => counts.snapshot({ expansions: table({ ...columns, action }) }).size;
  expect(sizeWith({ node: [[], ['a']] })).toBe(8);
  expect(sizeWith({ Parent: [null, 'a'], Id: [null, null] })).toBe(8);
  expect(sizeWith({ Parent: [null, null], Id: [null, null], depth: [0, 1] })).toBe(9);
});

test('a snapshot reads as columns', () => {
  const options = { expansions: [{ node: 'a', action: 'expand' }], end: 2, columns: ['Size'] };
  expect(tree(table(data), links).snapshotColumns(options)).toEqual({
    size: 3,
    node: ['a', 'b'],
    depth: [0, 1],
    hasChildren: [true, true],
    isExpanded: [true, false],
    values: { Size: [1, 2] },
  });
});

test('a column may be named __proto__', () => {
  const rows = table(Object.fromEntries([...Object.entries(data), ['__proto__', data.Size]]));
  expect(Object.entries(tree(rows, links).snapshot().rows[0].values).at(-1)).toEqual(['__proto__', 1]);
});

test.each([
  [{ start: -1 }, /start must be/],
  [{ start: 3, end: 2 }, /end must be/],
  [{ columns: ['Sise'], end: 0 }, /"Size"/],
  [{ expansions: {} }, /a list or a table/],
  [{ expansions: ['a'] }, /a node and an action/],
  [{ expansions: [{ node: 'a', action: 'open' }] }, /'expand', 'expandAll' or 'contract'/],
])('%j is refused', (options, message) => {
  expect(() => tree(table(data), links).snapshot(options)).toThrow(message);
});

test('snapshot state outlives its hierarchy, and measures again only when the shape changes', () => {
  const { graph, input } = live();
  const state = scope(() => tree(input, links).snapshotState());
  expect(state.snapshot({ expansions: [{ node: 'a', action: 'expandAll' }] }).size).toBe(5);
  using measured = vi.spyOn(Tour.prototype, 'gapBefore');
  input.add([{ Id: 'd', Parent: 'c', Size: 9 }]);
  graph.tick();
  expect(state.snapshot({ start: 3 }).rows[0].values.Size).toBe(9);
  expect(measured).not.toHaveBeenCalled();
  input.add([{ Id: 'f', Parent: 'b' }]);
  graph.tick();
  expect(nodesOf(state.snapshot())).toBe('abcdfe');
  state.close();
  input.close();
  expect(graph.stats().nodes).toEqual([]);
  expect(() => state.snapshot()).toThrow(/closed/);
});

test('a hierarchy owns its source and root handles, whatever scope they are read in', () => {
  const { graph, input } = live();
  const hierarchy = tree(input, links);
  input.close();
  scope(() => void hierarchy.root);
  const { root, source } = hierarchy;
  expect([root.size, source.size]).toEqual([1, 5]);
  source.close();
  hierarchy.view().close();
  hierarchy.close();
  expect([hierarchy.isClosed, root.isClosed]).toEqual([true, true]);
  expect(graph.stats().nodes).toEqual([]);
});

test('the tables that are handed out are of the same kind as the source', () => {
  class Special extends Table {
    handleFor(node) {
      return new Special(node);
    }
  }
  const source = new Special(nodeOf(table(data)).retain());
  for (const hierarchy of [tree(source, links), rollup(source, { Rows: agg.count() }, ['Id'])]) {
    const view = hierarchy.withAttributes({ description: 'x' }).view();
    const made = [view.selectDistinct(['Id']), view.getTotalsTable(), view.copy().getGrandTotalsTable()];
    for (const result of [hierarchy.source, hierarchy.root, ...made]) expect(result).toBeInstanceOf(Special);
  }
});

test('attributes come from the source, and are changed on new handles', () => {
  const source = table(data).withAttributes({
    columnDescriptions: { Id: 'Name', Size: 'Bytes' },
    layoutHints: { front: ['Size', 'Id'] },
    sortableColumns: ['Size'],
  });
  expect(tree(source, links).attributes).toEqual(source.attributes);
  const counts = rollup(source, { Rows: agg.count() }, ['Id']);
  expect(counts.attributes).toEqual({
    columnDescriptions: { Id: 'Name' },
    layoutHints: { front: ['Id'] },
    sortableColumns: ['Rows'],
  });
  const described = counts.keepAttributes([]).withAttributes({ description: 'Counts', sortableColumns: ['Id'] });
  expect(described.dropAttributes(['sortableColumns']).attributes).toEqual({ description: 'Counts' });
  expect(() => counts.withAttributes({ sortableColumns: ['Size'] })).toThrow(/Size/);
  const view = described.view();
  expect(() => view.applySort('Rows')).toThrow('Cannot sort by "Rows". Sortable columns: "Id"');
  expect(view.applySort({ Id: 'desc' })).toEqual([]);
});
