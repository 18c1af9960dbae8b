import { inspect } from 'node:util';
import { agg } from '@tickframe/aggregation';
import { Referent } from '@tickframe/liveness';
import { inputTable, table } from '@tickframe/table';
import { UpdateGraph } from '@tickframe/update-graph';
import { COLUMN_TYPES } from '@tickframe/values';
import { Random, randomValue } from '@tickframe/testkit';
import { expect, test, vi } from 'vitest';
import { rollup, tree } from '../src/index.js';

const links = { id: 'Id', parent: 'Parent' };
const files = () => table({ Id: ['a', 'b', 'c', 'd\n'], Parent: [null, 'a', 'b', null], Size: [1, 20, 3, 4] });
const lines = (value) => inspect(value).split('\n');

test('a tree shows its top rows, and holds nothing afterwards', () => {
  const hierarchy = tree(files(), links);
  const alive = Referent.aliveCount;
  expect(lines(hierarchy)).toEqual([
    '  Id   Parent  Size',
    '  ───  ──────  ────',
    '▸ a    null       1',
    '· d\\n  null       4',
    '(2 rows)',
  ]);
  expect(Referent.aliveCount).toBe(alive);
});

test('a view shows its sort, expansions and viewport', () => {
  using view = tree(files(), links).view();
  view.expandAll();
  view.applySort({ Size: 'desc' });
  expect(lines(view).slice(2)).toEqual([
    '·     d\\n  null       4',
    '▾     a    null       1',
    '  ▾   b    a         20',
    '    · c    b          3',
    '(4 rows)',
  ]);
  view.setViewport(2, 3, ['Size']);
  expect(lines(view)).toEqual(['    Size', '    ────', '  ▾   20', '(1 of 4 rows, from row 2)']);
});

test('constituents bring their own columns and types', () => {
  using view = rollup(files(), { Id: agg.countDistinct('Id') }, [], { constituents: true }).view();
  expect(lines(view).slice(0, 4)).toEqual([
    '    Id   Parent  Size',
    '    ───  ──────  ────',
    '▾   4    null    null',
    '  · a    null       1',
  ]);
});

test('a long, deep tree is cut short both ways', () => {
  const Id = Array.from({ length: 2000 }, (_, i) => i);
  using view = tree(table({ Id, Parent: Id.map((id) => id - 1) }), links).view();
  view.expandAll();
  view.setViewport(1000, 2000, ['Id']);
  expect(lines(view).slice(-2)).toEqual([`${' '.repeat(13)}1019 ▾ 1019`, '(20 of 2,000 rows, from row 1,000)']);
});

test.each(COLUMN_TYPES)('a cell of type %s shows as it does in a table', (type) => {
  const source = table({ Id: [1], Parent: [null], X: [randomValue(type, new Random(1))] }, { schema: { X: type } });
  expect(lines(tree(source, links))[2]).toBe(`· ${lines(source)[2]}`);
});

test('an empty, a failed and a closed hierarchy say so', () => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  const graph = new UpdateGraph({ manual: true });
  const input = inputTable({ Id: 'int32', Parent: 'int32' }, { graph });
  const hierarchy = tree(input, links);
  const view = hierarchy.view();
  expect(lines(hierarchy)).toEqual(['Id  Parent', '──  ──────', '(0 rows)']);
  input.add([{ Id: 1, Parent: 1 }]);
  graph.tick();
  expect(inspect(hierarchy)).toMatch(/^\[failed hierarchy: .*cycle/);
  expect(inspect(view)).toMatch(/^\[failed tree view: .*cycle/);
  hierarchy.close();
  view.close();
  expect([inspect(hierarchy), inspect(view)]).toEqual(['[closed hierarchy]', '[closed tree view]']);
  log.mockRestore();
});
