import { querying } from '../contenders/static.js';
import type { Trial } from '../harness/workload.js';
import { TradeFeed } from '../trades.js';
import { loadPeer } from './install.js';

/** Polars' expressions and frames are chains of methods. These are the ones in use. */
export type PolarsExpression = Record<
  'sum' | 'mean' | 'alias' | 'gt' | 'lt' | 'and' | 'cast' | 'over' | 'fillNull' | 'cumSum' | 'rollingMean' | 'count',
  (...args: unknown[]) => PolarsExpression
>;

export interface PolarsFrame extends Record<
  | 'lazy'
  | 'filter'
  | 'select'
  | 'groupBy'
  | 'agg'
  | 'sort'
  | 'slice'
  | 'withColumns'
  | 'join'
  | 'joinAsof'
  | 'collectSync',
  (...args: unknown[]) => PolarsFrame
> {
  getColumn(name: string): { toArray(): unknown[] };
  toRecords(): Record<string, unknown>[];
}

export interface Polars {
  DataFrame(columns: object): PolarsFrame;
  col(name: string): PolarsExpression;
  Float64: unknown;
}

export async function loadPolars(): Promise<Polars> {
  return (await loadPeer<{ default: Polars }>('nodejs-polars')).default;
}

/** `query` gets the trades as a lazy frame. Its result is collected and read as rows. */
export async function staticPolars(
  query: (trades: PolarsFrame, pl: Polars) => PolarsFrame,
  answer: (rows: Record<string, unknown>[]) => number[],
): Promise<Trial> {
  const pl = await loadPolars();
  const trades = pl.DataFrame(new TradeFeed().loaded());
  return querying(() => query(trades.lazy(), pl).collectSync().toRecords(), answer);
}
