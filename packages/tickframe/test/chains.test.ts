import { workCounters } from '@tickframe/column-source';
import { checkLive, oracle } from '@tickframe/testkit';
import { agg, chain, inputTable, sort, UpdateGraph } from 'tickframe';
import { expect, test } from 'vitest';

const sources = [{ schema: { K: 'string', N: 'int32', X: 'float64' } }];

test('a filter, a formula, an aggregation, a sort and a head', () => {
  checkLive({
    sources,
    scale: 20,
    query: (t) =>
      chain(t)
        .where('N > -5')
        .update({ Y: 'X * 2' })
        .aggBy({ Top: agg.max('Y'), Rows: agg.count() }, ['K'])
        .sort({ Rows: 'desc', K: 'asc' })
        .head(4),
    expected: (rows) => {
      const groups = oracle
        .groupRows(
          rows.filter(({ N }) => N !== null && N > -5),
          ['K'],
        )
        .map((group) => {
          const xs = oracle.presentValues(group, 'X');
          return { K: group[0].K, Top: xs.length > 0 ? 2 * Math.max(...xs) : null, Rows: group.length };
        });
      return oracle.sortRows(groups, { Rows: 'desc', K: 'asc' }).slice(0, 4);
    },
  });
});

test('verbs below a sort follow its shifts', () => {
  checkLive({
    sources,
    scale: 30,
    anyOrder: true,
    query: (t) =>
      chain(t)
        .sort('X')
        .update({ Name: 'K' })
        .where('N != 0')
        .sort({ N: 'desc' })
        .slice(2, -2)
        .aggBy({ A: agg.first('Id'), Z: agg.last('Id') }, ['Name']),
    expected: (rows) => {
      const sorted = oracle
        .sortRows(
          rows.filter(({ N }) => N !== 0),
          { N: 'desc', X: 'asc' },
        )
        .slice(2, -2);
      return oracle.groupRows(sorted, ['K']).map((group) => ({ Name: group[0].K, A: group[0].Id, Z: group.at(-1).Id }));
    },
  });
});

test('a plain function gives a chaining table back', () => {
  const t = inputTable({ X: 'float64' }, { graph: new UpdateGraph({ manual: true }) });
  expect(sort(t, 'X').head(1).size).toBe(0);
});

test('one edit through a whole chain touches about as many cells in a million rows as in a thousand', () => {
  const cost = (size) => {
    const graph = new UpdateGraph({ manual: true });
    const t = inputTable({ Id: 'int32', K: 'int32', X: 'float64' }, { keys: ['Id'], graph });
    const Id = Int32Array.from({ length: size }, (_, i) => i);
    t.add({ Id, K: Id.map((i) => i % 10), X: Float64Array.from(Id, (i) => (i * 7919) % 1009) });
    graph.tick();
    const base = t.where('X >= 1').update({ Y: 'X * 2' });
    const results = [base.sort('Y').head(5), base.aggBy({ S: agg.sum('Y'), M: agg.min('Y') }, ['K'])];
    const before = workCounters.cellsRead + workCounters.cellsWritten;
    t.add([{ Id: 500, X: 400.5 }]);
    graph.tick();
    const cells = workCounters.cellsRead + workCounters.cellsWritten - before;
    expect(results.map((result) => result.size)).toEqual([5, 10]);
    return cells;
  };
  expect(cost(1_000_000)).toBeLessThan(3 * cost(1000));
});

test('memory stays flat while two million unique strings pass through a grouped table of 1,000 rows', () => {
  const graph = new UpdateGraph({ manual: true });
  const t = inputTable({ Id: 'int32', Name: 'string' }, { keys: ['Id'], graph });
  const groups = t.aggBy({ Rows: agg.count() }, ['Name']);
  const Id = Int32Array.from({ length: 1000 }, (_, i) => i);
  const churn = (from, to) => {
    for (let cycle = from; cycle < to; cycle++) {
      t.add({ Id, Name: Array.from(Id, (i) => `name ${cycle} ${i}`) });
      graph.tick();
    }
    globalThis.gc();
    globalThis.gc();
    return process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  };
  const early = churn(0, 100);
  expect(churn(100, 2000) - early).toBeLessThan(2e6);
  expect(groups.size).toBe(1000);
});
