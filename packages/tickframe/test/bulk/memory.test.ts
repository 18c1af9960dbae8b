// A load may borrow much memory for speed, and must give it back.
import { agg, inputTable, scope, table, UpdateGraph } from 'tickframe';
import { expect, test } from 'vitest';

const MEGABYTE = 2 ** 20;

async function bytesInUse() {
  // What is held weakly can go only once the current job is over.
  await new Promise((resolve) => setTimeout(resolve));
  global.gc();
  global.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

test.each([
  ['float64', Float64Array],
  ['int64', BigInt64Array],
])('the sums of %s of closed tables are freed', async (_, Values) => {
  const source = table({ K: Int32Array.from({ length: 100_000 }, (_, i) => i), V: new Values(100_000) });
  const sumAndClose = () => scope(() => source.aggBy({ Sum: agg.sum('V') }, ['K']).size);
  sumAndClose();
  const before = await bytesInUse();
  for (let i = 0; i < 6; i++) sumAndClose();
  expect((await bytesInUse()) - before).toBeLessThan(4 * MEGABYTE);
});

test('a live table of a few keys that are far apart keeps little, however many rows it loaded', async () => {
  const graph = new UpdateGraph({ manual: true });
  using input = inputTable({ K: 'int32' }, { graph });
  input.add({ K: Int32Array.from({ length: 1_000_000 }, (_, i) => [0, 1, 3_900_000][i % 3]) });
  graph.tick();
  const before = await bytesInUse();
  using counts = input.aggBy({ Count: agg.count() }, ['K']);
  expect((await bytesInUse()) - before).toBeLessThan(4 * MEGABYTE);
  expect(counts.size).toBe(3);
});
