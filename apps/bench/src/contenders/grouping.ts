import { agg } from 'tickframe';
import { asFastAs, type Workload } from '../harness/workload.js';
import { staticArquero } from '../peers/arquero.js';
import { staticDuckDb } from '../peers/duckdb.js';
import { staticPolars } from '../peers/polars.js';
import { totalsOf } from '../trades.js';
import { groupLoop } from './group-loop.js';
import { staticTickframe } from './static.js';

export function groupingWorkload(keys: ('Sym' | 'Exch')[]): Workload {
  const answer = (rows: object[]): number[] => totalsOf(rows, ['Volume', 'Mean']);
  const list = keys.join(', ');
  return {
    summary: `static; sum and avg by ${list}`,
    contenders: {
      tickframe: () =>
        staticTickframe((t) => t.aggBy({ Volume: agg.sum('Size'), Mean: agg.avg('Price') }, keys).toRows(), answer),
      loop: () => groupLoop(keys.length > 1),
      duckdb: () =>
        staticDuckDb(
          `SELECT ${list}, sum(Size)::DOUBLE AS Volume, avg(Price) AS Mean FROM trades GROUP BY ${list}`,
          answer,
        ),
      polars: () =>
        staticPolars(
          (t, { col }) => t.groupBy(keys).agg(col('Size').sum().alias('Volume'), col('Price').mean().alias('Mean')),
          answer,
        ),
      arquero: () =>
        staticArquero((t) => t.groupby(keys).rollup({ Volume: 'op.sum(d.Size)', Mean: 'op.mean(d.Price)' }), answer),
    },
    goals: [asFastAs(['duckdb', 'polars', 'arquero'])],
  };
}
