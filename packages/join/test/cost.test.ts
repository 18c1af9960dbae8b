import { workCounters } from '@tickframe/column-source';
import { asOfJoin, join, naturalJoin } from '@tickframe/join';
import { inputTable } from '@tickframe/table';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';

const JOINS = [
  ['naturalJoin', (left, right) => naturalJoin(left, right, { on: ['K'], columns: { Y: 'X' } })],
  ['join', (left, right) => join(left, right, { on: ['K'], columns: { Y: 'X' }, type: 'full' })],
  ['asOfJoin', (left, right) => asOfJoin(left, right, { on: ['K'], time: 'X', columns: { Y: 'X' } })],
];

function sides(type, options) {
  const graph = new UpdateGraph({ manual: true });
  const [left, right] = [0, 1].map(() => inputTable({ K: type, X: 'float64' }, { keys: ['K'], graph, ...options }));
  const write = (data) => {
    left.add(data);
    right.add(data);
    graph.tick();
  };
  return { left, right, write };
}

test.each(JOINS)('%s: a one-row change costs about the same in a large table as in a small one', (_, query) => {
  const cost = (size) => {
    const { left, right, write } = sides('int32');
    write({ K: new Int32Array(size).map((_, i) => i), X: new Float64Array(size) });
    const result = query(left, right);
    const before = workCounters.cellsRead + workCounters.cellsWritten;
    write([
      { K: 500, X: 7 },
      { K: -1, X: 1 },
    ]);
    const cells = workCounters.cellsRead + workCounters.cellsWritten - before;
    expect(result.toRows({ start: 500, end: 501 })).toEqual([{ K: 500, X: 7, Y: 7 }]);
    return cells;
  };
  expect(cost(100_000)).toBeLessThan(2 * cost(1000));
});

test.each(JOINS)('%s: state is freed with its keys', (_, query) => {
  const { left, right, write } = sides('string', { keep: { rows: 500 } });
  const result = query(left, right);
  const churn = (from, to) => {
    for (let cycle = from; cycle < to; cycle++)
      write(Array.from({ length: 500 }, (_, X) => ({ K: `${cycle} ${X}`, X })));
    globalThis.gc();
    globalThis.gc();
    return process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  };
  const early = churn(0, 30);
  expect(churn(30, 230) - early).toBeLessThan(1.5e6);
  expect(result.size).toBe(500);
});
