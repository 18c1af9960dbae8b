// Input that JavaScript would let a function lose without a word.
import { runInNewContext } from 'node:vm';
import * as aggregation from '@tickframe/aggregation';
import * as joins from '@tickframe/join';
import * as ops from '@tickframe/table-ops';
import * as updates from '@tickframe/updateby';

import { describe, expect, test } from 'vitest';
import { agg, expr, inputTable, op, readCsv, rollup, RowSet, Table, table, UpdateGraph } from '../src/index.js';

const t = table({ K: ['a', 'b', 'a'], X: [3, 1, 2] });
const refusal = (code = 'INVALID_ARGUMENT') => expect.objectContaining({ code });
const functionsIn = (module, prefix = '') =>
  Object.entries(module).flatMap(([name, value]) => (typeof value === 'function' ? [[prefix + name, value]] : []));

function live() {
  const graph = new UpdateGraph({ manual: true });
  return { graph, input: inputTable({ A: 'int32' }, { graph, keys: ['A'] }) };
}

describe('an extra argument', () => {
  const plain = [aggregation, joins, ops, updates].flatMap((module) => functionsIn(module));
  const methods = Object.getOwnPropertyNames(Table.prototype).map((name) => [name, t[name].bind(t)]);
  const all = [...plain, ...functionsIn(agg, 'agg.'), ...functionsIn(op, 'op.'), ...methods].filter(
    ([name]) => !['where', 'splitAggregates', 'constructor', 'handleFor', 'PartitionedTable'].includes(name),
  );

  test.each(all)('is refused by %s', (name, call) => {
    expect(() => call('a', 'b', 'c', 'd', 'e', 'f')).toThrow(
      name === 'agg.count' ? 'takes no column' : `${name} takes`,
    );
  });

  test('is refused where it looks like a window, a second batch or rows to clear', () => {
    const { graph, input } = live();
    input.add([{ A: 1 }]);
    expect(() => op.cumMax('X', 20)).toThrow('op.cumMax takes one argument, but got 2');
    expect(() => t.head(1, 2)).toThrow(refusal());
    expect(() => input.add([{ A: 2 }], [{ A: 3 }])).toThrow('add takes its rows as one argument');
    expect(() => input.remove([{ A: 1 }], [{ A: 3 }])).toThrow(refusal());
    expect(() => input.clear([{ A: 5 }])).toThrow('To take out some rows, use remove');
    graph.tick();
    expect(input.toRows()).toEqual([{ A: 1 }]);
  });

  test('is refused by a RowSet', () => {
    const rows = RowSet.of(1);
    expect(() => new RowSet([1])).toThrow('RowSet.from');
    expect(() => rows.add(2, 3)).toThrow('add takes one key');
    expect(() => rows.union(RowSet.of(2), RowSet.of(3))).toThrow('union takes one set');
    expect(() => rows.union(RowSet.of(2), RowSet.of(3), RowSet.of(4))).toThrow('union takes one set');
    expect(() => rows.clear([1])).toThrow('deleteAll');
    [4, 5].forEach(rows.add, rows);
    new Set([6]).forEach(rows.add, rows);
    expect(rows.toArray()).toEqual([1, 4, 5, 6]);
    expect([[7], [8]].map(RowSet.from).map(({ first }) => first)).toEqual([7, 8]);
  });

  test('passes when it is undefined, an event, or what map and forEach add', () => {
    const { graph, input } = live();
    [[{ A: 1 }], [{ A: 2 }]].forEach(input.add, input);
    input.clear(new Event('click'));
    new Set([[{ A: 3 }]]).forEach(input.add, input);
    new Map([['key', [{ A: 4 }]]]).forEach(input.add, input);
    input.add([{ A: 5 }], undefined);
    graph.tick();
    expect(input.toColumns().A).toEqual([3, 4, 5]);
    const [[A], [, B, C]] = [['X'].map(agg.sum), Array.from(['X', 'X', 'X'], agg.max)];
    expect(t.aggBy({ A, B, C }).toRows()).toEqual([{ A: 6, B: 3, C: 3 }]);
    expect([2, 1].reduce(ops.head, t).size).toBe(1);
  });
});

describe('an object that has no fields', () => {
  const fieldless = [
    new Set(['K']),
    Promise.resolve({}),
    new Map([['K', 1]]).keys(),
    runInNewContext("new Set(['K'])"),
  ];
  const calls = {
    on: (value) => t.join(t, { on: value, columns: [] }),
    columns: (value) => t.naturalJoin(t.lastBy(['K']), { on: 'K', columns: value }),
    whereIn: (value) => t.whereIn(t, value),
    sort: (value) => t.sort(value),
    update: (value) => t.update(value),
    aggBy: (value) => t.aggBy(value),
    renameColumns: (value) => t.renameColumns(value),
    options: (value) => t.toRows(value),
    schema: (value) => table({ A: [1] }, { schema: value }),
    graph: (value) => new UpdateGraph(value),
  };

  test.each(Object.entries(calls))('is not taken for an empty one: %s', (_, call) => {
    for (const value of fieldless) expect(() => call(value)).toThrow(refusal());
  });
});

test('a filter that gives a promise fails', () => {
  const isAllowed = async () => {
    throw new Error('Nobody waits for this');
  };
  expect(() => t.where(() => isAllowed())).toThrow('the callback gave a promise');
  expect(() => t.aggBy({ N: agg.countWhere(() => isAllowed()) })).toThrow(refusal('INVALID_VALUE'));
  expect(() => t.updateBy({ N: op.cumCountWhere(() => ({ then() {} })) })).toThrow('the callback gave a promise');
});

test('what another realm made is read like our own', async () => {
  const foreign = runInNewContext(`({
    date: new Date(1000), row: { At: new Date(0) }, columns: new Map([['A', [1]]]), set: new Set([3]),
    bytes: Uint8Array.of(65, 10, 49).buffer,
  })`);
  const times = table([{ At: foreign.date }, foreign.row]);
  expect(times.columns[0].type).toBe('timestamp');
  expect(times.where(expr`At < ${foreign.date}`).toRows()).toEqual([{ At: new Date(0) }]);
  expect(table([foreign.row], { schema: { At: 'timestampNs' } }).toColumns().At).toEqual([0n]);
  expect(table(foreign.columns).toRows()).toEqual([{ A: 1 }]);
  expect(t.where(expr`X in ${foreign.set}`).size).toBe(1);

  expect((await readCsv(foreign.bytes)).toRows()).toEqual([{ A: 1 }]);
});

describe('a formula whose name JavaScript moves to the front', () => {
  const cause = 'The formula of "2021" needs "Half", but JavaScript reorders';

  test('is told why the column before it is missing', () => {
    expect(() => t.update({ Half: 'X / 2', 2021: 'Half * 3' })).toThrow(cause);
    expect(() => t.updateView({ Half: 'X / 2', 2021: (row) => row.Half * 3 }).toRows()).toThrow(cause);
    expect(() => rollup(t, { X: agg.sum('X') }, [], { derive: { Half: 'X / 2', 2021: 'Half * 3' } })).toThrow(cause);
    expect(() => t.update({ Half: 'X / 2', 2021: 'Halve * 3' })).toThrow(refusal('UNKNOWN_COLUMN'));
  });

  test('runs first where that is valid, and in its place among pairs', () => {
    expect(t.update({ X: 'X * 2', 2021: 'X' }).toColumns()[2021]).toEqual([3, 1, 2]);
    const pairs = [
      ['X', 'X * 2'],
      ['2021', 'X'],
    ];
    expect(t.update(pairs).toColumns()[2021]).toEqual([6, 2, 4]);
  });
});
