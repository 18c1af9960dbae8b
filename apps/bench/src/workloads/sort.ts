import { staticTickframe } from '../contenders/static.js';
import { asFastAs, type Workload } from '../harness/workload.js';
import { staticArquero } from '../peers/arquero.js';
import { staticDuckDb } from '../peers/duckdb.js';
import { staticPolars } from '../peers/polars.js';
import { ROWS } from '../trades.js';

const start = ROWS / 2;
const answer = (rows: { Price?: unknown }[]): number[] => rows.map(({ Price }) => Price as number);

export default {
  summary: 'static; sort by Price, and read the middle 50 rows',
  contenders: {
    tickframe: () => staticTickframe((t) => t.sort('Price').toRows({ start, end: start + 50 }), answer),
    duckdb: () => staticDuckDb(`SELECT * FROM trades ORDER BY Price NULLS FIRST LIMIT 50 OFFSET ${start}`, answer),
    polars: () => staticPolars((t) => t.sort('Price').slice(start, 50), answer),
    arquero: () => staticArquero((t) => t.orderby('Price').slice(start, start + 50), answer),
  },
  goals: [asFastAs(['duckdb', 'polars', 'arquero'])],
} satisfies Workload;
