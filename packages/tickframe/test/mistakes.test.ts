import {
  agg,
  blinkTable,
  inputTable,
  merge,
  op,
  replay,
  scope,
  select,
  sort,
  table,
  timeTable,
  UpdateGraph,
} from 'tickframe';
import { expect, test } from 'vitest';

const graph = new UpdateGraph({ manual: true });
const t = table({ K: ['a', 'b'], X: [1, 2] });
const schema = { K: 'string' };

test.each([
  [() => inputTable(schema, { key: ['K'] }), 'inputTable has no option "key". Did you mean "keys"?'],
  [() => inputTable(schema, null), 'The options of inputTable must be an object'],
  [() => inputTable(schema, { keep: { rows: 1, spam: 1 } }), 'keep has no option "spam"'],
  [() => blinkTable(schema, { keys: ['K'] }), 'blinkTable has no option "keys"'],
  [() => timeTable('1s', { graf: graph }), 'Did you mean "graph"?'],
  [() => table([], schema), 'table has no option "K"'],
  [() => replay(t, { rowsPerTick: 1, graph }), 'The pace has no option "graph"'],
  [() => new UpdateGraph({ manuel: true }), 'Did you mean "manual"?'],
  [() => new UpdateGraph(true), 'such as { manual: true }, got true'],
  [() => t.toRows({ limit: 1 }), 'has no option "limit"'],
  [() => t.toRows(1), 'must be an object with start, end'],
  [() => t.toRows({ keys: 1 }), 'keys must be a RowSet'],
  [() => t.viewport({ start: 0, end: 1, cols: [] }, () => {}), 'viewport has no option "cols"'],
  [() => t.subscribe(() => {}, 1), 'onError must be a function'],
  [() => t.aggBy({}, 'K', 'X'), 'The options of aggBy must be an object'],
  [() => agg.percentile('X', 0.5, 'linear'), 'must be an object with method'],
  [() => agg.countDistinct('X', { null: true }), 'Did you mean "nulls"?'],
  [() => t.aggBy({ S: op.cumSum('X') }), 'must be made by agg'],
  [() => t.updateBy({ S: agg.sum('X') }), 'must be made by op'],
  [() => t.update({ S: agg.sum('X') }), 'must be a string, an expr, a function or { type, compute }'],
  [() => t.rollup({}, ['K'], { constituent: true }), 'Did you mean "constituents"?'],
  [() => t.rollup({}, ['K']).snapshot({ expansion: [] }), 'Did you mean "expansions"?'],
  [() => t.tree({ id: 'K', parent: 'X', orphan: 'hide' }), 'Did you mean "orphans"?'],
  [() => t.downsample(), 'The options of downsample must be an object'],
  [() => t.sort('X', 'desc'), "such as ['A', 'B'] or { A: 'desc' }"],
  [() => sort(t, 'X', 'desc'), 'sort takes its columns as one argument'],
  [() => select(t, 'K', 'X'), 'select takes its columns as one argument'],
  [() => t.rollup({}, ['K']).view().applySort('K', 'desc'), "or { A: 'desc' }"],
  [() => t.rollup({}, ['K']).view().applyFilter('X > 0', 'X > 1'), 'applyFilter takes its filters as one argument'],
  [() => t.lastBy('K', 'X'), 'lastBy takes its columns as one argument'],
  [() => t.updateBy({}, 'K', 'X'), 'updateBy takes its columns as one argument'],
  [() => t.where(async () => false), 'cannot be async'],
  [() => table(Promise.resolve([])), 'await it first'],
  [() => table([new Map([['K', 'a']])], { schema }), 'Row 0 must be an object with fields, got a Map'],
])('%s is refused', (call, message) => {
  expect(call).toThrow(
    expect.objectContaining({ code: 'INVALID_ARGUMENT', message: expect.stringContaining(message) }),
  );
});

test('a message says how to put the mistake right', () => {
  expect(() => t.update({ R: (r) => r.K })).toThrow("write { type: 'string', compute }");
  expect(() => merge([t, table({ K: ['c'], X: Int32Array.of(3) })])).toThrow('with a schema or a cast');
  const dropped = [];
  scope(() => void dropped.push(t.head(1)));
  expect(() => dropped[0].toRows()).toThrow('a scope that did not return it');
  expect(() => t.where('X > 0 and X < 2')).toThrow('such as &&');
});

test.each([
  ['a string', (s) => s.update({ R: 'L * L' })],
  ['a callback', (s) => s.update({ R: { type: 'int64', compute: (r) => r.L * r.L } })],
  ['a filter', (s) => s.where('L > 1', 'L * L > 0')],
  ['an aggregate', (s) => s.aggBy({ N: agg.countWhere('L * L > 0') })],
  ['an operator', (s) => s.updateBy({ N: op.cumCountWhere('L * L > 0') })],
])('an error in %s gives the position of its row', (_, query) => {
  const source = inputTable({ L: 'int64' }, { graph });
  const result = query(source.sort('L'));
  source.add({ L: [2n ** 40n, 1n] });
  graph.tick();
  expect(result.error.message).toContain(', row 1: ');
});

test("a callback's row never shows another row's values", () => {
  const keep = (compute) => t.update({ R: { type: 'object', compute } }).toColumns().R;
  expect(keep((r) => r)).toEqual(t.toRows());
  expect(() => keep((r) => ({ row: r }))[0].row.K).toThrow('copy it');
});

test('a date without quotes is not taken for a subtraction', () => {
  const days = table({ Time: [new Date('2024-03-04'), new Date('2024-03-13')] });
  expect(() => days.where('Time > 2024-03-10')).toThrow(
    expect.objectContaining({ code: 'FORMULA_SYNTAX', start: 7, end: 17 }),
  );
  expect(() => days.where('Time > 2024-12-10T09:30')).toThrow("A date goes in quotes: '2024-12-10'");
  expect(days.where("Time > '2024-03-10'").size).toBe(1);
  const sums = { Spaced: '2024 - 10 - 10', NoMonth: '2024-13-10', Longer: '2024-10-100', Fraction: '2024-10-10.5' };
  expect(
    table({ X: [1] })
      .update(sums)
      .toRows(),
  ).toEqual([{ X: 1, Spaced: 2004, NoMonth: 2001, Longer: 1914, Fraction: 2003.5 }]);
});

test.each([
  ["K.startsWith('a')", "write abs(X) or startsWith(Sym, 'A')"],
  ['Math.abs(X) > 1', 'write abs(X)'],
  ['X ^ 2 > 1', 'use **'],
  ['isNull(X)', 'write X == null'],
  ['coalesce(X, 0) > 1', 'X ?? 0'],
  ['X > avg(X)', 'use aggBy or updateBy'],
  ['X > now()', 'Bind a Date'],
  ["K in ('a', 'b')", 'a list in square brackets'],
])('the formula %s is told what to write instead', (formula, hint) => {
  expect(() => t.where(formula)).toThrow(hint);
});

test.each([
  ['number', 'Did you mean "float64"?'],
  ['int!', 'Did you mean "int32"?'],
  ['bigint', 'Did you mean "int64"?'],
  ['Date', 'Did you mean "timestamp"?'],
  ['geometry', '"list", "object".'],
])('the type name %s leads to the right one', (type, hint) => {
  expect(() => inputTable({ A: type })).toThrow(hint);
});
