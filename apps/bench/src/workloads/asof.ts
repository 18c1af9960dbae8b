import { agg, table } from 'tickframe';
import { staticTickframe } from '../contenders/static.js';
import { asFastAs, type Workload } from '../harness/workload.js';
import { staticDuckDb } from '../peers/duckdb.js';
import { loadPolars, staticPolars } from '../peers/polars.js';
import { totalsOf, TradeFeed } from '../trades.js';

const answer = (rows: object[]): number[] => totalsOf(rows, ['Total']);
const SQL = 'SELECT sum(Bid) AS Total FROM trades t ASOF LEFT JOIN quotes q ON t.Sym = q.Sym AND t.Time >= q.Time';

function quotes() {
  const { Sym, Time, Price } = new TradeFeed(2).columns();
  return { Sym, Time, Bid: Price };
}

export default {
  summary: 'static; as-of join to 1,000,000 quotes by Sym and Time, read by summing the joined column',
  contenders: {
    tickframe() {
      const right = table(quotes());
      return staticTickframe(
        (t) =>
          t
            .asOfJoin(right, { on: ['Sym'], time: 'Time' })
            .aggBy({ Total: agg.sum('Bid') })
            .toRows(),
        answer,
      );
    },
    duckdb: () => staticDuckDb(SQL, answer, { quotes: quotes() }),
    async polars() {
      const right = (await loadPolars()).DataFrame(quotes());
      const options = { on: 'Time', by: 'Sym', strategy: 'backward', checkSortedness: false };
      return staticPolars(
        (t, { col }) => t.joinAsof(right.lazy(), options).select(col('Bid').sum().alias('Total')),
        answer,
      );
    },
  },
  goals: [asFastAs(['duckdb', 'polars'])],
} satisfies Workload;
