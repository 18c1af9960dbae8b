import { inspect } from 'node:util';
import { inputTable, table } from '@tickframe/table';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';

function live() {
  const graph = new UpdateGraph({ manual: true });
  const t = inputTable({ Id: 'int32', X: 'float64', Y: 'float64' }, { keys: ['Id'], graph });
  const write = (data) => {
    t.add(data);
    graph.tick();
  };
  write({ Id: [0, 1, 2, 3], X: [10, 11, 12, 13] });
  return { graph, t, write };
}

test('rows are read by position or by key', () => {
  const { t } = live();
  expect(t.toRows({ start: 1, end: -1, columns: ['X'] })).toEqual([{ X: 11 }, { X: 12 }]);
  expect(t.toColumns({ keys: [3, 0], columns: ['X'] })).toEqual({ X: [13, 10] });
  expect(() => t.toRows({ keys: [9] })).toThrow(/key 9 has no row/);
  expect(() => t.toRows({ start: 0.5 })).toThrow(/whole number/);
});

test('previous values can be read in a subscriber, and only there', () => {
  const { t, write } = live();
  const seen = [];
  t.subscribe(({ removed, modified }) => {
    seen.push(
      t.toColumns({ keys: removed, previous: true }).X,
      t.column('X').getPrev(modified.first),
      t.column('X').get(modified.first),
    );
  });
  t.remove([{ Id: 0 }]);
  t.add([{ Id: 2, X: 50 }]);
  write([{ Id: 2, X: 60 }]);
  expect(seen).toEqual([[10], 12, 60]);
  expect(t.column('X').getPrev(2)).toBe(60);
});

test('a viewport calls back only when its cells or the size change', () => {
  const { t, write } = live();
  const calls = [];
  const viewport = t.viewport({ start: 1, end: 3, columns: ['X'] }, (rows, { size }) =>
    calls.push([rows.map(({ X }) => X), size]),
  );
  write([{ Id: 0, X: 0 }]);
  write([{ Id: 1, Y: 1 }]);
  write([{ Id: 2, X: 2 }]);
  write([{ Id: 4, X: 4 }]);
  viewport.move(4, 9);
  viewport.close();
  write([{ Id: 5, X: 5 }]);
  expect(calls).toEqual([
    [[11, 12], 4],
    [[11, 2], 4],
    [[11, 2], 5],
    [[4], 5],
  ]);
  expect(() => viewport.move(0, 1)).toThrow(/closed/);
});

test('the grid is aligned, cut to length and free of control characters', () => {
  const t = table({ Name: ['漢字', 'a\u001b[2J\n', 'hidden'], X: [0.1 + 0.2, null, 3] });
  expect(t.toString({ maxRows: 2 }).split('\n')).toEqual([
    'Name             X',
    '────────────  ────',
    '漢字           0.3',
    'a\\u001b[2J\\n  null',
    '(2 of 3 rows)',
  ]);
  expect(inspect(t)).toBe(String(t));
});

test('a closed handle cannot be read or written', () => {
  const { t } = live();
  t.close();
  t.close();
  expect(t.isClosed).toBe(true);
  for (const use of [() => t.size, () => t.toRows(), () => t.add([])])
    expect(use).toThrow(expect.objectContaining({ code: 'CLOSED' }));
});
