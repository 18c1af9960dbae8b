import { inputTable, table } from '@tickframe/table';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';

function keyed() {
  const graph = new UpdateGraph({ manual: true });
  const t = inputTable({ Id: 'int32', Name: 'string', Price: 'float64!' }, { keys: ['Id'], graph });
  const updates = [];
  t.add([
    { Id: 1, Name: 'a', Price: 1 },
    { Id: 2, Name: 'b', Price: 2 },
  ]);
  graph.tick();
  t.subscribe((update) => updates.push(update));
  return { graph, t, updates };
}

test('an upsert changes a row in place, keeps the fields left out, and shows at the next cycle', () => {
  const { graph, t, updates } = keyed();
  t.add([
    { Id: 3, Price: 3 },
    { Id: 1, Name: null },
    { Id: 3, Name: 'c' },
  ]);
  expect(t.size).toBe(2);
  graph.tick();
  expect(t.toColumns()).toEqual({ Id: [1, 2, 3], Name: [null, 'b', 'c'], Price: [1, 2, 3] });
  expect([...updates[0].modifiedColumns]).toEqual(['Name']);
});

test('writes apply in the order made', () => {
  const { graph, t } = keyed();
  t.remove([{ Id: 1 }, { Id: 99 }]);
  t.add([{ Id: 1, Price: 5 }]);
  graph.tick();
  expect(t.toColumns()).toEqual({ Id: [2, 1], Name: ['b', null], Price: [2, 5] });
  t.add([{ Id: 7, Price: 7 }]);
  t.clear();
  t.add([{ Id: 2, Price: 8 }]);
  graph.tick();
  expect(t.toRows()).toEqual([{ Id: 2, Name: null, Price: 8 }]);
});

test('a cycle that changes nothing calls no subscriber', () => {
  const { graph, t, updates } = keyed();
  t.add([
    { Id: 1, Name: 'a', Price: 1 },
    { Id: 9, Price: 9 },
  ]);
  t.remove([{ Id: 9 }]);
  graph.tick();
  expect(updates).toEqual([]);
});

test.each([
  [
    [
      { Id: 3, Price: 3 },
      { Id: 2 ** 31, Price: 1 },
    ],
    'INVALID_VALUE',
    /"Id", row 1: 2147483648 is not a valid int32/,
  ],
  [
    [
      { Id: 1, Price: 9 },
      { Id: 2, Price: null },
    ],
    'INVALID_VALUE',
    /"Price", row 1: a value is required/,
  ],
  [
    [
      { Id: 1, Name: 'z' },
      { Id: 3, Name: 'new' },
    ],
    'INVALID_VALUE',
    /"Price", row 1: a value is required/,
  ],
  [[{ Id: 3, Price: 3 }, { Price: 1 }], 'MISSING_KEY', /Row 1 has no value for the key "Id"/],
  [[{ Id: 3, Prize: 3 }], 'UNKNOWN_COLUMN', /"Prize". Did you mean "Price"/],
  [[{ Id: 3, Price: 3 }, null], 'INVALID_ARGUMENT', /Row 1 must be an object/],
  [{ Id: [3, 4], Price: [1] }, 'INVALID_ARGUMENT', /"Price" has 1 values/],
  [{ Id: 3, Price: 1 }, 'INVALID_ARGUMENT', /put it in an array/],
])('the bad batch %j throws and changes nothing', (batch, code, message) => {
  const { graph, t, updates } = keyed();
  expect(() => t.add(batch)).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
  graph.tick();
  expect(updates).toEqual([]);
  t.add([{ Id: 3, Price: 4 }]);
  graph.tick();
  expect(t.toColumns()).toEqual({ Id: [1, 2, 3], Name: ['a', 'b', null], Price: [1, 2, 4] });
});

test('a batch is copied, so its arrays can be reused', () => {
  const graph = new UpdateGraph({ manual: true });
  const t = inputTable({ X: 'float64', L: 'list' }, { graph });
  const batch = { X: Float64Array.of(1), L: [[1]] };
  t.add(batch);
  batch.X[0] = batch.L[0][0] = 2;
  graph.tick();
  expect(t.toRows()).toEqual([{ X: 1, L: [1] }]);
});

test('one old row does not keep the keys spread out', () => {
  const { graph, t } = keyed();
  for (let Id = 10; Id < 3000; Id++) {
    t.add([{ Id, Price: Id }]);
    t.remove([{ Id: Id - 1 }]);
    graph.tick();
  }
  t.add([{ Id: 1, Name: 'still found' }]);
  graph.tick();
  expect(t.toColumns()).toEqual({ Id: [1, 2, 2999], Name: ['still found', 'b', null], Price: [1, 2, 2999] });
  expect(t.rowSet.last - t.rowSet.first).toBeLessThan(64);
});

test('every type takes its other forms', () => {
  const schema = { L: 'int64', D: 'decimal', T: 'timestamp', N: 'timestampNs', F: 'float32' };
  const t = table([{ L: 5, D: '0.30', T: '2024-01-02T03:04:05', N: new Date(1), F: 0.1 }], { schema });
  expect(t.toRows()).toEqual([
    { L: 5n, D: '0.3', T: new Date('2024-01-02T03:04:05Z'), N: 1_000_000n, F: Math.fround(0.1) },
  ]);
});

test('types are inferred from whole columns', () => {
  const rows = table([
    { A: null, B: 1n, C: 1 },
    { A: new Date(0), D: true, C: 'x' },
  ]);
  expect(rows.columns.map(({ name, type }) => `${name} ${type}`)).toEqual([
    'A timestamp',
    'B int64',
    'C object',
    'D bool',
  ]);
  expect(table({ I: Int16Array.of(1), S: ['a'] }).columns.map(({ type }) => type)).toEqual(['int16', 'string']);
});

test('any text is a legal name', () => {
  const t = table([
    ['__proto__', [1]],
    ['constructor', [2]],
    ['2024', [3]],
  ]);
  expect(t.columns.map(({ name }) => name)).toEqual(['__proto__', 'constructor', '2024']);
  expect(Object.entries(t.toRows()[0])).toEqual([
    ['2024', 3],
    ['__proto__', 1],
    ['constructor', 2],
  ]);
  expect(table([{}], { schema: { constructor: 'int32' } }).toColumns().constructor).toEqual([null]);
});
