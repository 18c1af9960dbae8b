import { differenceOf } from './compare.js';
import type { Outcome } from './outcome.js';
import type { Attempt, Attempts } from './suite.js';

const [MIN_RUNS, MAX_RUNS] = [2, 3];
const BUDGET_MILLIS = 1500;

/** Times both engines on one question, and then compares their results. */
export async function contest({ tickframe, duckdb }: Attempts): Promise<Outcome> {
  try {
    const timing = { tickframe: await bestMillis(tickframe), duckdb: await bestMillis(duckdb) };
    const difference = differenceOf(await tickframe.result(), await duckdb.result());
    return difference === null ? timing : { fault: `DISAGREES: ${difference}` };
  } catch (error) {
    return { fault: `FAILED: ${String(error)}` };
  }
}

async function bestMillis(attempt: Attempt): Promise<number> {
  const times: number[] = [];
  for (let spent = 0; times.length < MIN_RUNS || (times.length < MAX_RUNS && spent < BUDGET_MILLIS);) {
    await attempt.prepare?.();
    globalThis.gc?.();
    const start = performance.now();
    await attempt.run();
    const time = performance.now() - start;
    times.push(time);
    spent += time;
  }
  return Math.min(...times);
}
