import { agg } from '@tickframe/aggregation';
import { inputTable, table } from '@tickframe/table';
import { UpdateGraph } from '@tickframe/update-graph';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { rollup, tree } from '../src/index.js';

const links = { id: 'Id', parent: 'Parent' };
const data = { Id: ['a', 'b', 'c', 'd'], Parent: [null, 'a', 'b', 'a'], Size: [1, 2, 3, 4] };
const shown = async (view) => (await view.getViewportData()).rows.map(({ node }) => node).join('');

function liveView() {
  const errors = [];
  vi.spyOn(console, 'error').mockImplementation((error) => errors.push(error));
  const graph = new UpdateGraph({ manual: true });
  const input = inputTable({ Id: 'string', Parent: 'string', Size: 'int32' }, { keys: ['Id'], graph });
  const write = async (rows) => {
    input.add(rows);
    graph.tick();
    await Promise.resolve();
  };
  void write(data);
  using hierarchy = tree(input, links);
  return { view: hierarchy.view(), write, errors, graph, input };
}

afterEach(() => void vi.useRealTimers().restoreAllMocks());

test('a view starts with no viewport, sort or filter', async () => {
  const view = rollup(table(data), { Size: agg.sum('Size') }, ['Parent'], { constituents: true }).view();
  expect(view).toMatchObject({ size: -1, sort: [], filter: [], isRefreshing: false, includeConstituents: true });
  await expect(view.getViewportData()).rejects.toThrow(/setViewport/);
  view.setViewport(1, 2, ['Size']);
  expect(await view.getViewportData()).toEqual({
    size: 4,
    rows: [{ node: [null], depth: 1, hasChildren: true, isExpanded: false, values: { Size: 1 } }],
  });
  expect(view.findColumns(['Size', 'Id']).map(({ type }) => type)).toEqual(['float64', 'string']);
  expect(() => view.findColumn('Sise')).toThrow(/"Size"/);
});

test('expansion follows a node through a filter that hides it, a sort and a move', async () => {
  const { view, write } = liveView();
  view.setViewport(0, 10);
  view.expand(0);
  view.expand(1);
  expect(view.applyFilter('Size == 4')).toEqual([]);
  expect(await shown(view)).toBe('ad');
  expect(view.applyFilter([])).toEqual(['Size == 4']);
  view.applySort({ Size: 'desc' });
  expect(await shown(view)).toBe('adbc');
  await write([{ Id: 'b', Parent: null }]);
  expect(await shown(view)).toBe('bcad');
  expect(view.applySort([])).toEqual({ Size: 'desc' });

  const copy = view.copy();
  view.close();
  expect(copy.size).toBe(-1);
  copy.setViewport(0, 10);
  expect(await shown(copy)).toBe('ab');
});

test('expanding an open row changes nothing, and closing descendants lasts', async () => {
  const { view } = liveView();
  view.setViewport(0, 10);
  view.expandAll();
  view.expand(0);
  view.expand(1);
  expect(await shown(view)).toBe('abcd');
  view.collapse(1);
  view.expand(1);
  view.setExpanded(0, false, true);
  view.expand(0);
  expect(await shown(view)).toBe('abd');
});

test('a refused call leaves the view as it was, and holds nothing alive', async () => {
  const { view, graph, input } = liveView();
  view.setViewport(0, 10);
  view.applyFilter('Size > 1');
  expect(() => view.applyFilter(['Size > 2', 'Sise > 1'])).toThrow(/Sise/);
  expect(() => view.applySort({ Size: 'down' })).toThrow(/'asc' or 'desc'/);
  expect(() => view.setViewport(0, 5, ['Sise'])).toThrow(/Sise/);
  expect(() => view.setViewport(0, 0, null, -1)).toThrow(/updateInterval/);
  expect(() => view.expand(1)).toThrow(/position below 1/);
  expect(() => view.addEventListener('update', () => {})).toThrow(/one of updated/);
  expect([view.filter, view.sort, await shown(view)]).toEqual([['Size > 1'], [], 'a']);
  view.close();
  input.close();
  expect(graph.stats().nodes).toEqual([]);
  for (const call of ['expandAll', 'copy', 'getTotalsTable']) expect(() => view[call]()).toThrow(/closed/);
});

describe('totals', () => {
  test("a tree's count every node, and stay live", async () => {
    const { view, write } = liveView();
    view.applyFilter('Size > 2');
    const config = { operations: { Id: 'count', Size: ['min', 'sum'] } };
    const [totals, grand] = [view.getTotalsTable(config), view.getGrandTotalsTable()];
    await write([{ Id: 'e', Parent: 'c', Size: 10 }]);
    expect(totals.toRows()).toEqual([{ Id: 3, Size_min: 3, Size_sum: 17 }]);
    expect(grand.toRows()).toEqual([{ Size: 20 }]);
    expect(view.selectDistinct(['Parent']).toColumns()).toEqual({ Parent: [null, 'a', 'b', 'c'] });
    view.applyFilter('Size > 99');
    expect(view.getTotalsTable(config).toRows()).toEqual([{ Id: 0, Size_min: null, Size_sum: null }]);
  });

  test("a rollup's count source rows, by the totals attribute unless told otherwise", () => {
    const totals = { defaultOperation: 'count', groupBy: ['Parent'], operations: { Id: 'skip' } };
    const view = rollup(table(data).withAttributes({ totals }), { Rows: agg.count() }, ['Id']).view();
    expect(view.getTotalsTableConfig()).toEqual(totals);
    expect(view.getTotalsTable().toColumns()).toEqual({ Parent: [null, 'a', 'b'], Size: [1, 2, 1] });
    expect(view.getTotalsTable({ defaultOperation: 'median' }).toRows()).toEqual([{ Size: 2.5 }]);
    expect(() => view.getTotalsTable({ defaultOperation: 'Sum' })).toThrow(/"Sum"/);
    expect(() => view.getTotalsTable({ operations: { Sise: 'sum' } })).toThrow(/"Size"/);
    expect(() => view.getTotalsTable({ by: ['Id'] })).toThrow(/no option "by"/);
  });
});

describe('events', () => {
  test('several requests give one event, and a tick gives one only if it shows', async () => {
    const { view, write } = liveView();
    const sizes = [];
    const remove = view.addEventListener('updated', ({ detail }) => sizes.push(detail.size));
    view.setViewport(0, 2);
    view.expand(0);
    expect(await view.nextEvent('updated')).toEqual({ type: 'updated', detail: await view.getViewportData() });
    await write([{ Id: 'd', Size: 7 }]);
    await write([{ Id: 'b', Size: 7 }]);
    await write([{ Id: 'e' }]);
    remove();
    await write([{ Id: 'f' }]);
    expect(sizes).toEqual([3, 3, 4]);
  });

  test('the update interval holds back ticks, but not requests', async () => {
    vi.useFakeTimers();
    const { view, write } = liveView();
    const sizes = [];
    view.addEventListener('updated', ({ detail }) => sizes.push(detail.size));
    view.setViewport(0, 5, null, 100);
    await Promise.resolve();
    await write([{ Id: 'e' }]);
    await write([{ Id: 'f' }]);
    expect(sizes).toEqual([1]);
    vi.advanceTimersByTime(100);
    view.expand(0);
    await write([{ Id: 'g' }]);
    await write([{ Id: 'h' }]);
    expect(sizes).toEqual([1, 3, 6]);
    view.close();
    expect(vi.getTimerCount()).toBe(0);
  });

  test('a listener that throws harms no other', async () => {
    const { view, errors } = liveView();
    const listener = () => JSON.parse('');
    view.addEventListener('updated', listener);
    view.setViewport(0, 5);
    await view.nextEvent('updated');
    expect(errors).toHaveLength(1);
    expect([0, 1].map(() => view.removeEventListener('updated', listener))).toEqual([true, false]);
  });

  test('waiting ends with the time, a failure or the view', async () => {
    const { view, write } = liveView();
    await expect(view.nextEvent('disconnect', 1)).rejects.toMatchObject({ code: 'TIMEOUT' });
    const copy = view.copy();
    const closing = copy.nextEvent('updated');
    copy.close();
    await expect(closing).rejects.toMatchObject({ code: 'CLOSED' });
    const waits = Promise.allSettled([view.nextEvent('requestfailed'), view.nextEvent('updated')]);
    await write([{ Id: 'a', Parent: 'c' }]);
    expect(await waits).toMatchObject([{ value: { detail: { code: 'CYCLE' } } }, { reason: { code: 'CYCLE' } }]);
    await expect(view.getViewportData()).rejects.toThrow(/cycle/);
  });

  test('a filter that fails in a cycle can be replaced', async () => {
    const { view, write, errors } = liveView();
    view.setViewport(0, 5);
    view.applyFilter((row) => row.Size.toFixed());
    await write([{ Id: 'e' }]);
    expect(errors).toHaveLength(1);
    view.applyFilter([]);
    await view.nextEvent('updated');
    void write([{ Id: 'f' }]);
    expect((await view.nextEvent('updated')).detail.size).toBe(3);
  });
});
