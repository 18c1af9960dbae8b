import { inputTable, type RowOf, type Table, UpdateGraph } from 'tickframe';
import { type Trial, within, type Workload } from '../harness/workload.js';
import { SCHEMA, type Trade, TradeFeed } from '../trades.js';

type Trades = Table<RowOf<typeof SCHEMA>>;
type Query = (trades: Trades, quotes: Trades) => Pick<Table, 'toRows'>;

const columns = { Bid: 'Price' } as const;
const QUERIES: Record<string, Query> = {
  natural: (trades, quotes) => trades.naturalJoin(quotes, { on: ['Id'], columns }),
  pairs: (trades, quotes) => trades.join(quotes, { on: ['Id'], columns }),
  asof: (trades, quotes) => trades.asOfJoin(quotes, { on: ['Sym'], time: 'Time', columns }),
};

function ticking(query: Query, rows: number): Trial {
  const graph = new UpdateGraph({ manual: true });
  const sides = [1, 2].map((seed) => ({
    feed: new TradeFeed(seed),
    table: inputTable(SCHEMA, { graph }),
    batch: [] as Trade[],
  }));
  for (const { feed, table } of sides) table.add(feed.columns(rows));
  graph.tick();
  const result = query(sides[0].table, sides[1].table);
  return {
    prepare: () => sides.forEach((side) => (side.batch = side.feed.appends(1000))),
    run() {
      for (const { table, batch } of sides) table.add(batch);
      graph.tick();
      return result.toRows({ start: -50 });
    },
    maxRuns: 100,
  };
}

export default {
  summary: '1,000 appends to each side of a live join, at 100,000 rows a side and at a million',
  contenders: Object.fromEntries(
    Object.entries(QUERIES).flatMap(([name, query]) => [
      [`${name}-100k`, () => ticking(query, 1e5)],
      [`${name}-1M`, () => ticking(query, 1e6)],
    ]),
  ),
  goals: Object.keys(QUERIES).map((name) => within(3, `${name}-100k`, `${name}-1M`)),
} satisfies Workload;
