import { liveTickframe, SHOWN_ROWS, type Tick, ticking } from '../contenders/live.js';
import { RollingLoop, totalAndMean, WINDOW_ROWS } from '../contenders/rolling.js';
import { type Trial, within, type Workload } from '../harness/workload.js';
import { livePerspective } from '../peers/perspective.js';
import { codesOf, EXCHANGES, ROWS, SYMS, totalsOf, type Trade, TradeFeed } from '../trades.js';

const tick: Tick = { kind: 'appends', size: 1000 };
const checked = ['Total', 'Mean'];

const bySym = { partition_by: ['Sym'], order_by: ['Id', 'asc'] };
const perspectiveView = {
  columns: ['Id', ...checked],
  windows: {
    Total: { ...bySym, column: 'Size', aggregate: 'sum', cumulative: true },
    Mean: { ...bySym, column: 'Price', aggregate: 'avg', rows: WINDOW_ROWS - 1 },
  },
};

/** By hand: stores every field of each trade, and both results. */
function loop(): Trial {
  const feed = new TradeFeed();
  const loaded = feed.columns();
  const room = 2 * ROWS;
  const [ids, syms, exchanges, sizes] = [0, 1, 2, 3].map(() => new Int32Array(room));
  const [prices, times] = [0, 1].map(() => new Float64Array(room));
  const [symCodes, exchangeCodes] = [SYMS, EXCHANGES].map((names) => new Map(names.map((name, i) => [name, i])));
  const results = new RollingLoop(SYMS.length, room);
  let size = ROWS;

  function apply(batch: Trade[]): unknown {
    for (const trade of batch) {
      const row = size++;
      ids[row] = trade.Id;
      syms[row] = symCodes.get(trade.Sym)!;
      exchanges[row] = exchangeCodes.get(trade.Exch)!;
      prices[row] = trade.Price;
      sizes[row] = trade.Size;
      times[row] = trade.Time;
    }
    results.add(syms, sizes, prices, size - batch.length, size);
    return Array.from({ length: SHOWN_ROWS }, (_, row) => ({
      Id: ids[row],
      Sym: SYMS[syms[row]],
      Exch: EXCHANGES[exchanges[row]],
      Price: prices[row],
      Size: sizes[row],
      Time: times[row],
      Total: results.totals[row],
      Mean: results.means[row],
    }));
  }

  ids.set(loaded.Id);
  syms.set(codesOf(loaded.Sym, SYMS));
  exchanges.set(codesOf(loaded.Exch, EXCHANGES));
  prices.set(loaded.Price);
  sizes.set(loaded.Size);
  times.set(loaded.Time);
  results.add(syms, sizes, prices, 0, ROWS);
  return ticking(feed, tick, apply, () => results.answer(size));
}

export default {
  summary: '1,000 appends; cumSum and 20-row avg by Sym',
  contenders: {
    tickframe: () => liveTickframe(tick, totalAndMean, checked),
    loop,
    perspective: () => livePerspective(tick, perspectiveView, (rows) => totalsOf(rows, checked)),
  },
  goals: [within(4, 'loop')],
} satisfies Workload;
