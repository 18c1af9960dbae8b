import { agg, aggBy, lastBy } from '@tickframe/aggregation';
import { workCounters } from '@tickframe/column-source';
import { blinkTable, inputTable } from '@tickframe/table';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';

const ints = (length, make) => new Int32Array(length).map((_, i) => make(i));

function bytesInUse() {
  global.gc();
  global.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function cellsForOneEdit(size, query) {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ Id: 'int32', K: 'int32', X: 'int32' }, { keys: ['Id'], graph });
  source.add({ Id: ints(size, (i) => i), K: ints(size, (i) => i % 2), X: ints(size, (i) => i % 100) });
  graph.tick();
  const results = query(source);
  const before = workCounters.cellsRead + workCounters.cellsWritten;
  source.add([{ Id: size - 1, X: 1000 }]);
  graph.tick();
  const cells = workCounters.cellsRead + workCounters.cellsWritten - before;
  for (const table of [source, ...results]) table.close();
  return cells;
}

test.each([
  [1_000_000, (t) => [aggBy(t, { S: agg.sum('X'), V: agg.var('X'), M: agg.max('X'), D: agg.distinct('X') }, ['K'])]],
  [50_000, (t) => [aggBy(t, { G: agg.group('X'), T: agg.sortedLast('Id', 'X') }, ['K']), lastBy(t, ['K'])]],
])('a one-row change costs the same in a thousand rows and in %i', (size, query) => {
  const cells = cellsForOneEdit(1000, query);
  expect(cells).toBeGreaterThan(0);
  expect(cellsForOneEdit(size, query)).toBe(cells);
});

/** How much memory grows over the later cycles. */
function growthOver(cycles, runCycle) {
  for (let cycle = 0; cycle < 10; cycle++) runCycle(cycle);
  const before = bytesInUse();
  for (let cycle = 10; cycle < cycles; cycle++) runCycle(cycle);
  return bytesInUse() - before;
}

test('memory is flat over two million rows of a blink table', () => {
  const graph = new UpdateGraph({ manual: true });
  const source = blinkTable({ K: 'int32', X: 'int32' }, { graph });
  const specs = { N: agg.count(), Max: agg.max('X'), Top: agg.sortedLast('K', 'X'), P: agg.approxPercentile('X', 0.5) };
  const [totals, last] = [aggBy(source, specs, ['K']), lastBy(source, ['K'])];
  const growth = growthOver(200, (cycle) => {
    source.add({ K: ints(10_000, (i) => i % 10), X: ints(10_000, (i) => 10_000 * cycle + i) });
    graph.tick();
  });
  expect([totals.toRows()[9].N, last.toRows()[9].X]).toEqual([200_000, 1_999_999]);
  expect(growth).toBeLessThan(2e6);
});

test('memory is flat while a million groups come and go', () => {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ K: 'int32', X: 'int32' }, { keep: { rows: 10_000 }, graph });
  const totals = aggBy(source, { Sum: agg.sum('X'), Max: agg.max('X'), Last: agg.last('X'), All: agg.group('X') }, [
    'K',
  ]);
  const growth = growthOver(100, (cycle) => {
    source.add({ K: ints(10_000, (i) => 10_000 * cycle + i), X: ints(10_000, (i) => i) });
    graph.tick();
  });
  expect(totals.size).toBe(10_000);
  expect(growth).toBeLessThan(2e6);
});

test('a group with one value costs no tree', () => {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ K: 'int32' }, { graph });
  source.add({ K: ints(200_000, (i) => i) });
  graph.tick();
  const before = bytesInUse();
  const medians = aggBy(source, { M: agg.median('K') }, ['K']);
  expect((bytesInUse() - before) / medians.size).toBeLessThan(160);
});
