// The work that the `threads` workload does whole, or hands to two workers in halves. As a worker, this file serves it.
import { parentPort } from 'node:worker_threads';
import { Chunk, sortPositions } from '@tickframe/chunk';
import { encodeBatch } from '@tickframe/wire';
import { op, readCsv, table } from 'tickframe';

export const TASKS = {
  sort(prices: Float64Array): Int32Array {
    const positions = new Int32Array(prices.length);
    for (let i = 0; i < positions.length; i++) positions[i] = i;
    sortPositions(new Chunk(prices), positions);
    return positions;
  },
  window(columns: { Key: Int32Array; Price: Float64Array }): Float64Array {
    const means = table(columns).updateBy({ Mean: op.rollingAvg('Price', 20) }, ['Key']);
    return means.column('Mean').readAll(means.rowSet).float64;
  },
  async csv(bytes: Uint8Array): Promise<Uint8Array> {
    return encodeBatch(await readCsv(bytes, { header: false }));
  },
};

parentPort?.on('message', async ([task, input]: [keyof typeof TASKS, never]) => {
  const result = await TASKS[task](input);
  parentPort!.postMessage(result, [result.buffer as ArrayBuffer]);
});
