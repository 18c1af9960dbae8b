import { withChunkSize } from '@tickframe/chunk';
import { exactJoin, naturalJoin } from '@tickframe/join';
import { RowSet } from '@tickframe/rowset';
import { blinkTable, inputTable, table } from '@tickframe/table';
import { derive, StaticNode } from '@tickframe/table/internal';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';
import { checkEveryWay, columns, joined, matches } from './oracles.js';

test.each([
  ['first', { K: 'string' }],
  ['last', { K: 'float32', B: 'bool' }],
  ['last', {}],
])('takes the %s match on %j', (duplicates, keys) => {
  const on = Object.keys(keys);
  checkEveryWay(
    keys,
    (left, right) => naturalJoin(left, right, { on, columns, duplicates }),
    (lefts, rights) => lefts.map((left) => joined(left, matches(left, rights, on).at(duplicates === 'first' ? 0 : -1))),
  );
});

function liveSides() {
  const graph = new UpdateGraph({ manual: true });
  const left = inputTable({ K: 'string' }, { graph });
  const right = inputTable({ Id: 'int32', K: 'string', Y: 'int32', Unused: 'int32' }, { keys: ['Id'], graph });
  left.add([{ K: 'a' }]);
  right.add([{ Id: 1, K: 'a', Y: 1 }]);
  graph.tick();
  return { graph, left, right };
}

test('a duplicate or missing right row is judged at the end of the cycle, and names the key', () => {
  const { graph, left, right } = liveSides();
  const natural = naturalJoin(left, right, { on: ['K'], columns: ['Y'] });
  const exact = exactJoin(left, right, { on: ['K'], columns: ['Y'] });
  right.add([
    { Id: 2, K: 'a', Y: 2 },
    { Id: 3, K: 'unasked' },
    { Id: 4, K: 'unasked' },
  ]);
  right.remove([{ Id: 1 }]);
  graph.tick();
  expect(exact.toRows()).toEqual([{ K: 'a', Y: 2 }]);
  left.add([{ K: 'b' }]);
  graph.tick();
  expect(exact.error).toMatchObject({ code: 'MISSING_KEY', message: expect.stringContaining('row 1, with K = "b"') });
  expect(natural.toColumns().Y).toEqual([2, null]);
  right.add([{ Id: 5, K: 'a' }]);
  graph.tick();
  expect(natural.error).toMatchObject({
    code: 'DUPLICATE_KEY',
    message: expect.stringContaining('K = "a", has 2 right rows'),
  });
});

test('a change to a right column that is not brought over does nothing', () => {
  const { graph, left, right } = liveSides();
  const updates = [];
  naturalJoin(left, right, { on: ['K'], columns: ['Y'] }).subscribe(({ modifiedColumns }) =>
    updates.push([...modifiedColumns]),
  );
  right.add([{ Id: 1, Unused: 5 }]);
  graph.tick();
  right.add([{ Id: 1, Y: 5 }]);
  graph.tick();
  expect(updates).toEqual([['Y']]);
});

test('blinking rows get the right row of their own cycle', () => {
  const { graph, right } = liveSides();
  const events = blinkTable({ K: 'string' }, { graph });
  const result = naturalJoin(events, right, { on: ['K'], columns: ['Y'] });
  for (const Y of [5, 6]) {
    events.add([{ K: 'a' }, { K: 'z' }]);
    right.add([{ Id: 1, Y }]);
    graph.tick();
    expect(result.toColumns().Y).toEqual([Y, null]);
  }
});

test.each([
  ['int32', [5, 6], 'int64', [5n, 2n ** 53n]],
  ['int64', [2n ** 53n, 2n ** 53n + 1n], 'float64', [2 ** 53, 0.5]],
  ['decimal', ['0.1', '0.10000000000000000001'], 'float64', [0.1, NaN]],
  ['decimal', ['9007199254740993', '9007199254740992'], 'int64', [2n ** 53n + 1n, 0n]],
  ['timestampNs', [1_700_000_000_001_000_000n, 1_700_000_000_001_000_001n], 'timestamp', [1_700_000_000_001, 8e15]],
])('%s keys %s match %s keys by value', (leftType, lefts, rightType, rights) => {
  const left = table({ K: [...lefts, null] }, { schema: { K: leftType } });
  const right = table({ K: [...rights, null], Y: [1, 2, 3] }, { schema: { K: rightType } });
  expect(naturalJoin(left, right, { on: ['K'] }).toColumns().Y).toEqual([1, null, 3]);
});

test.each([
  [{ on: { K: 'N' }, columns: [] }, /Cannot match "K", which is string, with "N", which is float64/],
  [{ on: ['K'] }, /Both sides .* column "N"/],
  [{ on: ['K'], columns: { M: 'Z' } }, /Unknown column "Z"/],
  [{ on: ['K'], colums: [] }, /no option "colums". Did you mean "columns"/],
  [{ on: ['K'], duplicates: 'any' }, /duplicates must be one of/],
  [{}, /on must be/],
])('refuses %j at the call', (options, message) => {
  const t = table({ K: ['a'], N: [1] });
  expect(() => naturalJoin(t, t, options)).toThrow(message);
});

test.each([
  ['are all different', 'abcdefg', []],
  ['start late', 'abcdefg', [0, 1]],
  ['have a gap', 'abcdefg', [4]],
  ['repeat late', 'abcdeag', []],
  ['repeat at once', 'aacdefa', []],
  ['are none', 'abcdefg', [0, 1, 2, 3, 4, 5, 6]],
])('static right rows that %s', (_, letters, leftOut) => {
  const rows = leftOut.reduce((rest, key) => rest.deleteRange(key, key), RowSet.flat(7));
  const whole = table({ K: [...letters], Y: [0, 1, 2, 3, 4, 5, 6] });
  const right = derive(whole, ({ columns }) => new StaticNode(rows, columns));
  const lefts = [...'gzfedcba'];
  const found = lefts.map((K) => right.toRows().filter((row) => row.K === K));
  const join = (duplicates) =>
    withChunkSize(3, () => naturalJoin(table({ K: lefts }), right, { on: ['K'], duplicates }).toColumns().Y);
  expect(join('first')).toEqual(found.map((rows) => rows[0]?.Y ?? null));
  expect(join('last')).toEqual(found.map((rows) => rows.at(-1)?.Y ?? null));
  const count = found.at(-1).length;
  if (count > 1) expect(() => join('error')).toThrow(`K = "a", has ${count} right rows`);
  else expect(join('error')).toEqual(join('first'));
});
