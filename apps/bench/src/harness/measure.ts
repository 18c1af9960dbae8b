// Times one contender of one workload, and prints the measurement as its last line:
//   node --expose-gc dist/harness/measure.js WORKLOAD CONTENDER
import { condition } from '../conditions/condition.js';
import { season } from '../conditions/season.js';
import { loadWorkload } from './catalog.js';
import type { Workload } from './workload.js';

export interface Measurement {
  readonly median: number;
  readonly p99: number;
  readonly runs: number;
  /** The median growth of the JavaScript heap in a run, in bytes. */
  readonly garbage: number;
  readonly answer?: readonly number[];
  readonly notes?: Readonly<Record<string, string | number>>;
}

const BUDGET_MILLIS = 2000;
const MIN_RUNS = 6;

const quantile = (values: number[], p: number): number =>
  values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * p)];

const [name, contender] = process.argv.slice(2);
if (condition === 'seasoned' && contender === 'tickframe') season();
const trial = await ((await loadWorkload(name)) as Workload).contenders[contender]();
globalThis.gc?.();

const times: number[] = [];
const growths: number[] = [];
let answer: readonly number[] | undefined;
for (let spent = 0; times.length < MIN_RUNS || (spent < BUDGET_MILLIS && times.length < (trial.maxRuns ?? 600));) {
  await trial.prepare?.();
  const heap = process.memoryUsage().heapUsed;
  const start = performance.now();
  const pending = trial.run();
  if (pending instanceof Promise) await pending;
  const time = performance.now() - start;
  const growth = process.memoryUsage().heapUsed - heap;
  spent += time;
  growths.push(growth);
  if (times.push(time) === 2) answer = await trial.answer?.();
}

// The first half of the runs is warm-up.
const timed = times.slice(times.length >> 1);
const garbage = quantile([0, ...growths.slice(growths.length >> 1).filter((growth) => growth >= 0)], 0.5);
const measurement: Measurement = {
  median: quantile(timed, 0.5),
  p99: quantile(timed, 0.99),
  runs: timed.length,
  garbage,
  answer,
  notes: trial.notes?.(),
};
process.stdout.write(`\n${JSON.stringify(measurement)}\n`, () => process.exit(0));
