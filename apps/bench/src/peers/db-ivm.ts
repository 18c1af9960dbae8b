import { SHOWN_ROWS, type Tick, ticking } from '../contenders/live.js';
import type { Trial } from '../harness/workload.js';
import { ROWS, totalsOf, type Trade, TradeFeed } from '../trades.js';
import { loadPeer } from './install.js';

type Field = (trade: Trade) => number;
type Changes = { getInner(): [[unknown, object], number][] };

export interface DbIvm {
  D2: new () => {
    newInput(): { pipe(...operators: unknown[]): unknown; sendData(data: unknown): void };
    finalize(): void;
    run(): void;
  };
  MultiSet: new (changes: [Trade, number][]) => unknown;
  filter(test: (trade: Trade) => boolean): unknown;
  map<Item = Trade>(change: (item: Item) => unknown): unknown;
  groupBy(key: (trade: Trade) => object, aggregates: object): unknown;
  groupByOperators: Record<'sum' | 'avg' | 'min' | 'max', (field: Field) => unknown>;
  orderByWithFractionalIndex(value: (trade: Trade) => number, options: { limit: number }): unknown;
  output(receive: (changes: Changes) => void): unknown;
}

/** db-ivm has no tables, so the trial keeps the old rows that an upsert must retract, and the result. */
export async function liveDbIvm(
  tick: Tick,
  operators: (ivm: DbIvm) => unknown[],
  checked: readonly string[],
): Promise<Trial> {
  const ivm = await loadPeer<DbIvm>('@tanstack/db-ivm');
  const feed = new TradeFeed();
  const graph = new ivm.D2();
  const input = graph.newInput();
  const result = new Map<unknown, object>();
  const keep = (changes: Changes): void => {
    for (const [[key], count] of changes.getInner()) if (count < 0) result.delete(key);
    for (const [[key, row], count] of changes.getInner()) if (count > 0) result.set(key, row);
  };
  input.pipe(...operators(ivm), ivm.output(keep));
  graph.finalize();
  const byId: Trade[] = [];
  const apply = (batch: Trade[]): object[] => {
    const changes: [Trade, number][] = [];
    for (const trade of batch) {
      if (trade.Id < byId.length) changes.push([byId[trade.Id], -1]);
      changes.push([(byId[trade.Id] = trade), 1]);
    }
    input.sendData(new ivm.MultiSet(changes));
    graph.run();
    return [...result.values()].slice(0, SHOWN_ROWS);
  };
  apply(feed.appends(ROWS));
  return ticking(feed, tick, apply, () => totalsOf([...result.values()], checked));
}
