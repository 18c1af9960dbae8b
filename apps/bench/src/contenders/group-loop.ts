import type { Trial } from '../harness/workload.js';
import { codesOf, EXCHANGES, SYMS, totalsOf, TradeFeed } from '../trades.js';
import { querying } from './static.js';

/** By hand: the sum of Size and mean Price by Sym, and by Exch too if `byExchange`. */
export function groupLoop(byExchange: boolean): Trial {
  const { Sym, Exch, Price, Size } = new TradeFeed().columns();
  const [syms, exchanges] = [codesOf(Sym, SYMS), codesOf(Exch, EXCHANGES)];
  const width = byExchange ? EXCHANGES.length : 1;
  function run() {
    const [counts, volumes, prices] = [0, 1, 2].map(() => new Float64Array(SYMS.length * width));
    accumulate(syms, byExchange ? exchanges : null, Size, Price, counts, volumes, prices);
    return Array.from(counts, (count, group) => ({
      Sym: SYMS[Math.floor(group / width)],
      Volume: volumes[group],
      Mean: prices[group] / count,
    })).filter((_, group) => counts[group] > 0);
  }
  return querying(run, (rows) => totalsOf(rows, ['Volume', 'Mean']));
}

function accumulate(
  syms: Int32Array,
  exchanges: Int32Array | null,
  sizes: Int32Array,
  prices: Float64Array,
  counts: Float64Array,
  volumes: Float64Array,
  priceSums: Float64Array,
): void {
  const width = EXCHANGES.length;
  for (let i = 0; i < syms.length; i++) {
    const group = exchanges === null ? syms[i] : syms[i] * width + exchanges[i];
    counts[group]++;
    volumes[group] += sizes[i];
    priceSums[group] += prices[i];
  }
}
