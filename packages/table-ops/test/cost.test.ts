import { workCounters } from '@tickframe/column-source';
import { scope } from '@tickframe/liveness';
import { inputTable, merge } from '@tickframe/table';
import {
  headBy,
  partitionBy,
  renameColumns,
  reverse,
  snapshotWhen,
  tail,
  tailBy,
  ungroup,
  update,
  updateView,
  where,
  whereIn,
  whereNotIn,
} from '@tickframe/table-ops';
import { expect, test } from 'vitest';
import { manualGraph } from './fixtures.js';

const QUERIES = {
  whereIn: (t, set) => whereIn(t, set, ['G']),
  whereNotIn: (t, set) => whereNotIn(t, set, ['G']),
  updateView: (t) => updateView(t, { X: 'X + 1' }),
  renameColumns: (t) => renameColumns(t, { Y: 'G' }),
  reverse,
  headBy: (t) => headBy(t, t.size / 8, ['G']),
  tailBy: (t) => tailBy(t, t.size / 8, ['G']),
  merge: (t) => merge([t, t]),
  thinMerge: (t) => merge([where(t, 'Id % 10 == 0'), t]),
  ungroup: (t) => ungroup(t),
  partitionBy: (t) =>
    partitionBy(t, ['G'])
      .transform((part) => tail(part, t.size / 8))
      .merge(),
  snapshotWhen: (t) => snapshotWhen(t, t),
};

/** For each query, the cells touched and rows published by each of a few one-row changes. */
function costsAt(size) {
  const graph = manualGraph();
  const t = inputTable({ Id: 'int32', G: 'int32', X: 'float64', L: 'list' }, { keys: ['Id'], graph });
  const set = inputTable({ G: 'int32' }, { keys: ['G'], graph });
  const Id = Int32Array.from({ length: size }, (_, i) => i);
  t.add({ Id, G: Id.map((id) => (id < 4 ? 9 : id % 4)), L: Array.from(Id, (id) => (id % 10 === 0 ? [1, 2] : null)) });
  set.add({ G: [0, 1] });
  graph.tick();
  const work = () =>
    workCounters.cellsRead + workCounters.cellsWritten + graph.stats().nodes.reduce((sum, { rows }) => sum + rows, 0);
  return Object.entries(QUERIES).map(([name, query], i) =>
    scope(() => {
      update(query(t, set), { Twice: 'X * 2' });
      const changes = [
        () => t.add([{ Id: 2 * size + 10 * i, G: 1, X: 1, L: [1] }]),
        () => t.add([{ Id: 20, X: i }]),
        () => t.add([{ Id: 20, G: 1 + (i % 2), L: [i] }]),
        () => t.remove([{ Id: 40 + 4 * i }]),
        () => (i % 2 === 0 ? set.add([{ G: 9 }]) : set.remove([{ G: 9 }])),
      ];
      return [name, changes.map((change) => -work() + (change(), graph.tick(), work()))];
    }),
  );
}

test('a one-row change costs the same at a thousand rows and at a million', () => {
  const [small, large] = [1000, 1_000_000].map((size) => Object.fromEntries(scope(() => costsAt(size))));
  expect(large).toEqual(small);
  expect(Math.max(...Object.values(large).flat())).toBeLessThan(100);
}, 60_000);
