import { agg } from 'tickframe';
import { querying, staticTickframe } from '../contenders/static.js';
import { asFastAs, type Trial, type Workload } from '../harness/workload.js';
import { staticArquero } from '../peers/arquero.js';
import { staticDuckDb } from '../peers/duckdb.js';
import { staticPolars } from '../peers/polars.js';
import { totalsOf, TradeFeed } from '../trades.js';

const answer = (rows: object[]): number[] => totalsOf(rows, ['Total']);

function filteredSum(prices: Float64Array, sizes: Int32Array): number {
  let total = 0;
  for (let i = 0; i < prices.length; i++) total += prices[i] * (+(prices[i] > 500) & +(sizes[i] < 500));
  return total;
}

function loop(): Trial {
  const { Price, Size } = new TradeFeed().columns();
  return querying(() => [{ Total: filteredSum(Price, Size) }], answer);
}

export default {
  summary: 'static; two comparisons, then a sum',
  contenders: {
    tickframe: () =>
      staticTickframe(
        (t) =>
          t
            .where('Price > 500 && Size < 500')
            .aggBy({ Total: agg.sum('Price') })
            .toRows(),
        answer,
      ),
    loop,
    duckdb: () => staticDuckDb('SELECT sum(Price) AS Total FROM trades WHERE Price > 500 AND Size < 500', answer),
    polars: () =>
      staticPolars(
        (t, { col }) =>
          t.filter(col('Price').gt(500).and(col('Size').lt(500))).select(col('Price').sum().alias('Total')),
        answer,
      ),
    arquero: () =>
      staticArquero((t) => t.filter('d.Price > 500 && d.Size < 500').rollup({ Total: 'op.sum(d.Price)' }), answer),
  },
  goals: [asFastAs(['duckdb', 'polars', 'arquero'])],
} satisfies Workload;
