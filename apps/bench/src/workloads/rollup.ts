import { rollup } from '@tickframe/hierarchical';
import { agg, inputTable, UpdateGraph } from 'tickframe';
import { SHOWN_ROWS, type Tick, ticking } from '../contenders/live.js';
import { type Trial, within, type Workload } from '../harness/workload.js';
import { livePerspective } from '../peers/perspective.js';
import { codesOf, EXCHANGES, ROWS, SCHEMA, SYMS, totalsOf, type Trade, TradeFeed } from '../trades.js';

const tick: Tick = { kind: 'upserts', size: 1000 };
const checked = ['Size', 'Price'];
const keys = ['Exch', 'Sym'] as const;

function tickframe(): Trial {
  const feed = new TradeFeed();
  const graph = new UpdateGraph({ manual: true });
  const trades = inputTable(SCHEMA, { graph, keys: ['Id'] });
  trades.add(feed.columns());
  graph.tick();
  const totals = rollup(trades, { Size: agg.sum('Size'), Price: agg.avg('Price') }, keys);
  const read = (end?: number) => totals.snapshot({ expansions: [{ node: [], action: 'expandAll' }], end }).rows;
  const apply = (batch: Trade[]): unknown => {
    trades.add(batch);
    graph.tick();
    return read(SHOWN_ROWS);
  };
  return ticking(feed, tick, apply, () =>
    totalsOf(
      read().map(({ values }) => values),
      checked,
    ),
  );
}

/** By hand: stores every field of each trade, and keeps sums at a fixed place for each row of the expanded rollup. */
function loop(): Trial {
  const feed = new TradeFeed();
  const { Id: ids, Price: prices, Size: sizes, Time: times, Sym, Exch } = feed.columns();
  const [syms, exchanges] = [codesOf(Sym, SYMS), codesOf(Exch, EXCHANGES)];
  const [symCodes, exchangeCodes] = [SYMS, EXCHANGES].map((names) => new Map(names.map((name, i) => [name, i])));
  const stride = 1 + SYMS.length;
  const places = 1 + EXCHANGES.length * stride;
  const [counts, volumes, priceSums] = [0, 1, 2].map(() => new Float64Array(places));
  const rowById = new Map<number, number>();

  function countAt(place: number, row: number, sign: number): void {
    counts[place] += sign;
    volumes[place] += sign * sizes[row];
    priceSums[place] += sign * prices[row];
  }

  function count(row: number, sign: number): void {
    const exchange = 1 + exchanges[row] * stride;
    countAt(0, row, sign);
    countAt(exchange, row, sign);
    countAt(exchange + 1 + syms[row], row, sign);
  }

  const read = (length: number) =>
    Array.from({ length }, (_, place) => ({
      Exch: place === 0 ? null : EXCHANGES[Math.floor((place - 1) / stride)],
      Sym: place === 0 || (place - 1) % stride === 0 ? null : SYMS[((place - 1) % stride) - 1],
      Size: volumes[place],
      Price: priceSums[place] / counts[place],
    }));

  function apply(batch: Trade[]): unknown {
    for (const trade of batch) {
      const row = rowById.get(trade.Id)!;
      count(row, -1);
      syms[row] = symCodes.get(trade.Sym)!;
      exchanges[row] = exchangeCodes.get(trade.Exch)!;
      prices[row] = trade.Price;
      sizes[row] = trade.Size;
      times[row] = trade.Time;
      count(row, 1);
    }
    return read(SHOWN_ROWS);
  }

  for (let row = 0; row < ROWS; row++) {
    rowById.set(ids[row], row);
    count(row, 1);
  }
  return ticking(feed, tick, apply, () => totalsOf(read(places), checked));
}

const view = { group_by: keys, columns: checked, aggregates: { Size: 'sum', Price: 'avg' } };

export default {
  summary: '1,000 upserts; sum and avg by Exch, Sym; all expanded',
  contenders: { tickframe, loop, perspective: () => livePerspective(tick, view, (rows) => totalsOf(rows, checked)) },
  goals: [within(3, 'loop')],
} satisfies Workload;
