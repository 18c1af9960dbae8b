import { setTimeout as sleep } from 'node:timers/promises';
import { replay, type Table, UpdateGraph } from 'tickframe';
import { Board } from '../output/board.js';
import type { Output } from '../output/results.js';
import type { Plan } from '../query/plan.js';

const TICK_MILLIS = 50;

/** Runs the query live over the rows of `source`. Where it cannot be watched, it runs at full speed to the final result. */
export async function replayQuery(source: Table, rowsPerTick: number, plan: Plan, output: Output): Promise<void> {
  const graph = new UpdateGraph({ manual: true });
  const live = replay(source, { rowsPerTick }, { graph });
  const result = plan.apply(live);
  const board = new Board();
  for (let tick = 1; live.size < source.size; tick++) {
    graph.tick();
    if (!output.canRedraw) continue;
    const [fed, all] = [live, source].map(({ size }) => size.toLocaleString('en-US'));
    board.draw(result, `Tick ${tick}: ${fed} of ${all} rows, ${graph.stats().lastCycleMillis.toFixed(2)} ms`);
    await sleep(TICK_MILLIS);
  }
  board.erase();
  await output.write(result);
}
