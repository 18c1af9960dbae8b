import { inputTable, table } from '@tickframe/table';
import { sort, ungroup, update } from '@tickframe/table-ops';
import { checkLive, oracle } from '@tickframe/testkit';
import { expect, test } from 'vitest';
import { checkBlink, manualGraph } from './fixtures.js';

const sources = [{ schema: { K: 'string', L: 'list' } }];
const flatten = (rows) => rows.flatMap((row) => (row.L ?? []).map((L) => ({ ...row, L })));

test('ungroup gives a row for each element', () => {
  checkLive({ sources, seeds: [1, 2], query: (t) => ungroup(t), expected: flatten });
  checkBlink((t) => ungroup(t), flatten);
});

test('long lists make room for themselves between sorts', () => {
  checkLive({
    sources: [{ ...sources[0], values: { L: (random) => Array.from({ length: random.below(40) }, (_, i) => i % 7) } }],
    scale: 3,
    cycles: 15,
    seeds: [1, 2],
    query: (t) => sort(ungroup(sort(t, 'K'), { L: 'int32' }), 'L'),
    expected: (rows) => oracle.sortRows(flatten(oracle.sortRows(rows, { K: 'asc' })), { L: 'asc' }),
  });
});

test('lists are opened side by side, and those not named stay whole', () => {
  const t = table([{ A: [1, null], B: ['x', 'y'], C: [true] }]);
  const result = ungroup(t, ['A', 'B']);
  expect(result.columns.map(({ type }) => type)).toEqual(['float64', 'string', 'list']);
  expect(update(result, { A: 'A * 2' }).toColumns()).toEqual({ A: [2, null], B: ['x', 'y'], C: [[true], [true]] });
  expect(() => ungroup(t)).toThrow('in row 0 "A" has 2 elements and "C" has 1');
  expect(() => ungroup(result, ['B'])).toThrow('"B" is string');
});

test('an element of the wrong type fails the table', () => {
  const graph = manualGraph();
  const t = inputTable({ Id: 'int32', L: 'list' }, { keys: ['Id'], graph });
  const result = ungroup(t, { L: 'int32' });
  for (const L of [[1], ['a']]) {
    expect(result.error).toBeUndefined();
    t.add([{ Id: 1, L }]);
    graph.tick();
  }
  expect(result.error.message).toMatch('Column "L", row 0: "a" is not a valid int32');
});
