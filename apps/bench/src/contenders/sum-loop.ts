import type { Trial } from '../harness/workload.js';
import { codesOf, EXCHANGES, ROWS, SYMS, totalsOf, type Trade, TradeFeed } from '../trades.js';
import { SHOWN_ROWS, type Tick, ticking } from './live.js';

/** By hand: stores every field of each trade, and keeps the sum of Size and mean Price by Sym for trades of `minSize` or more. */
export function sumLoop(tick: Tick, minSize: number, checked: readonly string[]): Trial {
  const feed = new TradeFeed();
  const loaded = feed.columns();
  const room = 2 * ROWS;
  const [ids, syms, exchanges, sizes] = [0, 1, 2, 3].map(() => new Int32Array(room));
  const [prices, times] = [0, 1].map(() => new Float64Array(room));
  const [counts, volumes, priceSums] = [0, 1, 2].map(() => new Float64Array(SYMS.length));
  const [symCodes, exchangeCodes] = [SYMS, EXCHANGES].map((names) => new Map(names.map((name, i) => [name, i])));
  const rowById = new Map<number, number>();
  let size = ROWS;

  function count(row: number, sign: number): void {
    if (minSize > 0 && sizes[row] < minSize) return;
    counts[syms[row]] += sign;
    volumes[syms[row]] += sign * sizes[row];
    priceSums[syms[row]] += sign * prices[row];
  }

  const read = (end: number) =>
    SYMS.slice(0, end).map((Sym, i) => ({ Sym, Volume: volumes[i], Mean: priceSums[i] / counts[i] }));

  function apply(batch: Trade[]): unknown {
    for (const trade of batch) {
      const row = tick.kind === 'upserts' ? rowById.get(trade.Id)! : size++;
      if (tick.kind === 'upserts') count(row, -1);
      ids[row] = trade.Id;
      syms[row] = symCodes.get(trade.Sym)!;
      exchanges[row] = exchangeCodes.get(trade.Exch)!;
      prices[row] = trade.Price;
      sizes[row] = trade.Size;
      times[row] = trade.Time;
      count(row, 1);
    }
    return read(SHOWN_ROWS);
  }

  syms.set(codesOf(loaded.Sym, SYMS));
  prices.set(loaded.Price);
  sizes.set(loaded.Size);
  for (let row = 0; row < ROWS; row++) {
    if (tick.kind === 'upserts') rowById.set(loaded.Id[row], row);
    count(row, 1);
  }
  return ticking(feed, tick, apply, () =>
    totalsOf(
      read(SYMS.length).filter((_, i) => counts[i] > 0),
      checked,
    ),
  );
}
