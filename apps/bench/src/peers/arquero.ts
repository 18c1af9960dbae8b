import { querying } from '../contenders/static.js';
import type { Trial } from '../harness/workload.js';
import { TradeFeed } from '../trades.js';
import { loadPeer } from './install.js';

export interface ArqueroTable extends Record<
  'filter' | 'groupby' | 'ungroup' | 'rollup' | 'orderby' | 'slice' | 'derive' | 'lookup' | 'join' | 'select' | 'reify',
  (...args: unknown[]) => ArqueroTable
> {
  array(name: string): ArrayLike<unknown>;
  objects(): Record<string, unknown>[];
}

export interface Arquero {
  table(columns: object): ArqueroTable;
  rolling(expression: string, frame: [number, number]): unknown;
}

export function loadArquero(): Promise<Arquero> {
  return loadPeer('arquero');
}

export async function staticArquero(
  query: (trades: ArqueroTable, aq: Arquero) => ArqueroTable,
  answer: (rows: Record<string, unknown>[]) => number[],
): Promise<Trial> {
  const aq = await loadArquero();
  const trades = aq.table(new TradeFeed().loaded());
  return querying(() => query(trades, aq).objects(), answer);
}
