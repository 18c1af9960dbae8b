import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { decodeBatch } from '@tickframe/wire';
import { merge, readCsv, table, writeCsv } from 'tickframe';
import { TASKS } from '../contenders/thread-tasks.js';
import type { Trial, Workload } from '../harness/workload.js';
import { codesOf, ROWS, SYMS, TradeFeed } from '../trades.js';

type Split = <Result>(task: keyof typeof TASKS, halves: unknown[]) => Promise<Result[]>;

/** The workers are started before the clock is, which flatters them. */
function withWorkers(prepare: (split: Split) => () => unknown): Trial {
  const workers = [0, 1].map(() => new Worker(new URL('../contenders/thread-tasks.js', import.meta.url)));
  const ask = async (worker: Worker, message: unknown) => {
    worker.postMessage(message);
    return (await once(worker, 'message'))[0] as never;
  };
  return { run: prepare((task, halves) => Promise.all(workers.map((worker, i) => ask(worker, [task, halves[i]])))) };
}

const { Price, Sym, ...others } = new TradeFeed().columns();
const Key = codesOf(Sym, SYMS);
const csv = (): Uint8Array => Buffer.from(writeCsv(table({ Price, Sym, ...others }), { header: false }));

function mergeSorted([left, right]: Int32Array[]): Int32Array {
  const all = new Int32Array(ROWS);
  for (let at = 0, l = 0, r = 0; at < ROWS; at++) {
    const takesLeft = r === right.length || (l < left.length && Price[left[l]] <= Price[left.length + right[r]]);
    all[at] = takesLeft ? left[l++] : left.length + right[r++];
  }
  return all;
}

async function windowInHalves(split: Split): Promise<Float64Array> {
  const sizes = [0, 0];
  const halves = sizes.map(() => ({ Key: new Int32Array(ROWS), Price: new Float64Array(ROWS) }));
  for (let row = 0; row < ROWS; row++) {
    const side = Key[row] & 1;
    halves[side].Key[sizes[side]] = Key[row];
    halves[side].Price[sizes[side]++] = Price[row];
  }
  const cut = halves.map((half, i) => ({ Key: half.Key.slice(0, sizes[i]), Price: half.Price.slice(0, sizes[i]) }));
  const results = await split<Float64Array>('window', cut);
  const [means, taken] = [new Float64Array(ROWS), [0, 0]];
  for (let row = 0; row < ROWS; row++) means[row] = results[Key[row] & 1][taken[Key[row] & 1]++];
  return means;
}

export default {
  summary: 'static; the heaviest kernels on one thread, and in halves on two workers with the cost of joining them',
  contenders: {
    'sort-1': () => ({ run: () => TASKS.sort(Price) }),
    'sort-2': () =>
      withWorkers((split) => async () => {
        return mergeSorted(await split('sort', [Price.slice(0, ROWS / 2), Price.slice(ROWS / 2)]));
      }),
    'window-1': () => ({ run: () => TASKS.window({ Key, Price }) }),
    'window-2': () => withWorkers((split) => () => windowInHalves(split)),
    'csv-1'() {
      const bytes = csv();
      return { run: () => readCsv(bytes, { header: false }) };
    },
    'csv-2': () =>
      withWorkers((split) => {
        const text = csv();
        const bytes = new Uint8Array(new SharedArrayBuffer(text.length));
        bytes.set(text);
        const middle = bytes.indexOf(10, bytes.length >> 1) + 1;
        const halves = [bytes.subarray(0, middle), bytes.subarray(middle)];
        return async () => merge((await split<Uint8Array>('csv', halves)).map((half) => decodeBatch(half)));
      }),
  },
  goals: ['sort', 'window', 'csv'].map((task) => ({
    label: `× as fast on two workers, for ${task}`,
    ratio: (medians) => medians[`${task}-1`]! / medians[`${task}-2`]!,
  })),
} satisfies Workload;
