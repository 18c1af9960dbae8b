import { firstBy, lastBy, selectDistinct } from '@tickframe/aggregation';
import { workCounters } from '@tickframe/column-source';
import { inputTable, table } from '@tickframe/table';
import { checkLive, oracle } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';

const VERBS = {
  firstBy: [firstBy, (group) => group[0]],
  lastBy: [lastBy, (group) => group.at(-1)],
  selectDistinct: [selectDistinct, (group, keys) => oracle.pickColumns(group[0], keys)],
};

test.each(
  Object.keys(VERBS).flatMap((name) => [
    [name, []],
    [name, ['K', 'B']],
  ]),
)('%s(%j)', (name, keys) => {
  const [verb, pick] = VERBS[name];
  const check = {
    sources: [{ schema: { X: 'float64', K: 'string', B: 'bool', S: 'string' } }],
    seeds: [1, 2],
    query: (t) => verb(t, keys),
    expected: (rows) => oracle.groupRows(rows, keys).map((group) => pick(group, keys)),
  };
  checkLive({ ...check, modes: ['static', 'appended'] });
  checkLive({ ...check, modes: ['added', 'edited', 'shifted'], anyOrder: true });
});

test('the keys come first, and the other cells are not copied', () => {
  const source = table({ A: [1, 2, 3], B: [4, 5, 6], K: ['a', 'b', 'a'] });
  const { cellsWritten } = workCounters;
  const last = lastBy(source, ['K']);
  // One row key for each of the two groups.
  expect(workCounters.cellsWritten - cellsWritten).toBe(2);
  expect(Object.entries(last.toColumns())).toEqual([
    ['K', ['a', 'b']],
    ['A', [3, 2]],
    ['B', [6, 5]],
  ]);
  expect(selectDistinct(source).size).toBe(3);
});

test('only a change to the end row is passed on, with only its columns', () => {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ Id: 'int32', A: 'int32', B: 'int32' }, { keys: ['Id'], graph });
  source.add({ Id: [0, 1], A: [0, 0], B: [0, 0] });
  graph.tick();
  const seen = [];
  lastBy(source).subscribe(({ modifiedColumns }) => seen.push([...modifiedColumns]));
  for (const Id of [0, 1]) {
    source.add([{ Id, A: 1 }]);
    graph.tick();
  }
  expect(seen).toEqual([['A']]);
});
