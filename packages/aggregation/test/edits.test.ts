import { agg, aggBy } from '@tickframe/aggregation';
import { inputTable } from '@tickframe/table';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';

/** Gives a function that runs one cycle of `[Id, K, X]` upserts and removed ids, and returns the results by key. */
function editor(...names) {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ Id: 'int32', K: 'string', X: 'float64' }, { keys: ['Id'], graph });
  const result = aggBy(
    source,
    names.map((name) => [name, name === 'count' ? agg.count() : agg[name]('X')]),
    ['K'],
  );
  return (upserts, removed = []) => {
    source.add(upserts.map(([Id, K, X]) => ({ Id, K, X })));
    source.remove({ Id: removed });
    graph.tick();
    return Object.fromEntries(result.toRows().map(({ K, ...values }) => [K, Object.values(values)]));
  };
}

test('a value can turn null and come back, and zero is a value', () => {
  const edit = editor('sum', 'avg', 'min', 'max');
  expect(
    edit([
      [0, 'k', 0],
      [1, 'k', null],
      [2, 'k', -6],
    ]),
  ).toEqual({ k: [-6, -3, -6, 0] });
  expect(edit([[0, 'k', null]], [2])).toEqual({ k: [null, null, null, null] });
  expect(edit([[1, 'k', -0]])).toEqual({ k: [0, 0, 0, 0] });
});

test('a row counts once however often it is written, and not at all if it leaves in the same cycle', () => {
  const edit = editor('count', 'sum');
  expect(
    edit([
      [0, 'k', 3],
      [0, 'k', 4],
    ]),
  ).toEqual({ k: [1, 4] });
  expect(
    edit(
      [
        [0, 'k', 4],
        [1, 'gone', 1],
      ],
      [1],
    ),
  ).toEqual({ k: [1, 4] });
});

test('rows can trade groups in one cycle', () => {
  const edit = editor('sum', 'last', 'median');
  expect(
    edit([
      [0, 'p', 2],
      [1, 'q', 30],
      [2, 'p', 8],
    ]),
  ).toEqual({ p: [10, 8, 5], q: [30, 30, 30] });
  expect(
    edit([
      [2, 'q', 8],
      [1, 'p', 40],
    ]),
  ).toEqual({ p: [42, 40, 21], q: [8, 8, 8] });
});

test.each([NaN, Infinity, -1e300, 7e17])('%d leaves no trace', (outlier) => {
  const edit = editor('sum', 'var', 'min', 'median');
  edit([
    [0, 'k', 1],
    [1, 'k', outlier],
    [2, 'k', 3],
    [3, 'k', 8],
  ]);
  expect(edit([], [1])).toEqual({ k: [12, 13, 1, 3] });
});
