import { inputTable, type RowOf, type Table, UpdateGraph } from 'tickframe';
import type { Trial } from '../harness/workload.js';
import { ROWS, SCHEMA, totalsOf, type Trade, TradeFeed } from '../trades.js';

/** What arrives in each tick. */
export interface Tick {
  readonly kind: 'appends' | 'upserts';
  readonly size: number;
}

export const SHOWN_ROWS = 50;

/** A trial that is handed a new batch of row objects for each run. */
export function ticking(
  feed: TradeFeed,
  tick: Tick,
  apply: (batch: Trade[]) => unknown,
  answer: Trial['answer'],
): Trial {
  let batch: Trade[] = [];
  return {
    prepare: () => (batch = feed[tick.kind](tick.size)),
    run: () => apply(batch),
    answer,
    maxRuns: tick.size < 100 ? 20_000 : undefined,
  };
}

/** Loads the trades, and in each run adds a batch, runs the cycle and reads 50 rows. `checked` names the answer's columns. */
export function liveTickframe<Row extends object>(
  tick: Tick,
  query: (trades: Table<RowOf<typeof SCHEMA>>) => Table<Row>,
  checked: readonly string[] | null,
  rows = ROWS,
): Trial {
  const feed = new TradeFeed();
  const graph = new UpdateGraph({ manual: true });
  const before = memoryInUse();
  const trades = inputTable(SCHEMA, { graph, keys: tick.kind === 'upserts' ? ['Id'] : [] });
  trades.add(feed.loaded(rows));
  graph.tick();
  const result = query(trades);
  const apply = (batch: Trade[]): unknown => {
    trades.add(batch);
    graph.tick();
    return result.toRows({ end: SHOWN_ROWS });
  };
  return {
    ...ticking(feed, tick, apply, checked === null ? undefined : () => totalsOf(result.toRows(), checked)),
    notes: () => ({ 'MB held': (memoryInUse() - before) / 1e6 }),
  };
}

function memoryInUse(): number {
  // Buffers are freed a collection after the objects that hold them.
  for (let i = 0; i < 3; i++) globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
