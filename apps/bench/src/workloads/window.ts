import { agg, aggBy } from 'tickframe';
import { RollingLoop, totalAndMean, WINDOW_ROWS } from '../contenders/rolling.js';
import { condition } from '../conditions/condition.js';
import { querying, staticTickframe } from '../contenders/static.js';
import { asFastAs, type Trial, type Workload } from '../harness/workload.js';
import { staticArquero } from '../peers/arquero.js';
import { staticDuckDb } from '../peers/duckdb.js';
import { type Polars, staticPolars } from '../peers/polars.js';
import { codesOf, ROWS, SYMS, TradeFeed } from '../trades.js';

const answer = ([row]: Record<string, unknown>[]): number[] => [Number(row.Total), Number(row.Mean)];

const over = (start: string): string => `OVER (PARTITION BY Sym ORDER BY Id ROWS ${start} PRECEDING)`;
const SQL = `SELECT sum(Total) AS Total, sum(Mean) AS Mean FROM (
  SELECT sum(Size) ${over('UNBOUNDED')} AS Total, avg(Price) ${over(`${WINDOW_ROWS - 1}`)} AS Mean FROM trades)`;

/** Polars' running sum is null in a row with a null, where the others repeat it. */
const sizesOf = ({ col }: Polars) => (condition === 'nulls' ? col('Size').fillNull(0) : col('Size'));

function loop(): Trial {
  const { Sym, Size, Price } = new TradeFeed().columns();
  const syms = codesOf(Sym, SYMS);
  const run = (): number[] => {
    const results = new RollingLoop(SYMS.length, ROWS);
    results.add(syms, Size, Price, 0, ROWS);
    return results.answer(ROWS);
  };
  return querying(run, (totals) => totals.slice(1));
}

export default {
  summary: 'static; cumSum and 20-row avg by Sym, read by summing both',
  contenders: {
    tickframe: () =>
      staticTickframe(
        (t) => aggBy(totalAndMean(t), { Total: agg.sum('Total'), Mean: agg.sum('Mean') }).toRows(),
        answer,
      ),
    loop,
    duckdb: () => staticDuckDb(SQL, answer),
    polars: () =>
      staticPolars(
        (t, pl) =>
          t
            .select(
              sizesOf(pl).cast(pl.Float64).cumSum().over('Sym').alias('Total'),
              pl.col('Price').rollingMean({ windowSize: WINDOW_ROWS, minPeriods: 1 }).over('Sym').alias('Mean'),
            )
            .select(pl.col('Total').sum(), pl.col('Mean').sum()),
        answer,
      ),
    arquero: () =>
      staticArquero(
        (t, aq) =>
          t
            .groupby('Sym')
            .derive({
              Total: aq.rolling('d => op.sum(d.Size)', [-Infinity, 0]),
              Mean: aq.rolling('d => op.mean(d.Price)', [1 - WINDOW_ROWS, 0]),
            })
            .ungroup()
            .rollup({ Total: 'd => op.sum(d.Total)', Mean: 'd => op.sum(d.Mean)' }),
        answer,
      ),
  },
  goals: [asFastAs(['duckdb', 'polars', 'arquero'], 2)],
} satisfies Workload;
