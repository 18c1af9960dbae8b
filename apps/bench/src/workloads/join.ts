import { agg, table } from 'tickframe';
import { querying, staticTickframe } from '../contenders/static.js';
import { asFastAs, type Trial, type Workload } from '../harness/workload.js';
import { staticArquero } from '../peers/arquero.js';
import { staticDuckDb } from '../peers/duckdb.js';
import { loadPolars, staticPolars } from '../peers/polars.js';
import { codesOf, SYMS, totalsOf, TradeFeed } from '../trades.js';

const lots = { Sym: SYMS.toReversed(), Lot: Float64Array.from(SYMS, (_, i) => i % 97) };
const answer = (rows: object[]): number[] => totalsOf(rows, ['Total']);

function sumOfLots(syms: Int32Array, lotBySym: Float64Array): number {
  let total = 0;
  for (let i = 0; i < syms.length; i++) total += lotBySym[syms[i]];
  return total;
}

function loop(): Trial {
  const syms = codesOf(new TradeFeed().columns().Sym, lots.Sym);
  return querying(() => [{ Total: sumOfLots(syms, lots.Lot) }], answer);
}

export default {
  summary: 'static; join to 1,000 rows by Sym, read by summing the joined column',
  contenders: {
    tickframe() {
      const right = table(lots);
      return staticTickframe(
        (t) =>
          t
            .naturalJoin(right, { on: ['Sym'] })
            .aggBy({ Total: agg.sum('Lot') })
            .toRows(),
        answer,
      );
    },
    loop,
    duckdb: () => staticDuckDb('SELECT sum(Lot) AS Total FROM trades LEFT JOIN lots USING (Sym)', answer, { lots }),
    async polars() {
      const right = (await loadPolars()).DataFrame(lots);
      return staticPolars(
        (t, { col }) => t.join(right.lazy(), { on: 'Sym', how: 'left' }).select(col('Lot').sum().alias('Total')),
        answer,
      );
    },
    arquero: () =>
      staticArquero((t, aq) => t.lookup(aq.table(lots), 'Sym', 'Lot').rollup({ Total: 'op.sum(d.Lot)' }), answer),
  },
  goals: [asFastAs(['duckdb', 'polars', 'arquero'])],
} satisfies Workload;
