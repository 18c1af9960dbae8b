import { agg, merge, op, replay, type RowOf, type Table, table, timeTable, type UpdateGraph } from 'tickframe';
import type { Churn, ORDER, QUOTE } from './churn.js';

export type Stages = Record<string, Table>;
type Orders = Table<RowOf<typeof ORDER>>;
type Quotes = Table<RowOf<typeof QUOTE>>;

/** Verbs whose result depends only on the rows as they stand, so that the same chain over snapshots must agree. */
export function stateless(orders: Orders, quotes: Quotes) {
  const lastQuotes = quotes.lastBy(['Sym']).renameColumns({ Latest: 'Bid' }).select(['Sym', 'Latest']);
  const priced = merge([orders.withIndex('Desk').where("Desk in ['north', 'east']"), orders.where("Desk == 'south'")])
    .update({ Value: 'Qty * Size', Tag: 'upper(Sym) + Desk', Double: (row) => 2 * (row.Size ?? 0) })
    .updateView({ Gross: 'Fee * 2' })
    .sort(['Time', 'Id'])
    .asOfJoin(quotes, { on: ['Sym'], time: 'Time', columns: ['Bid'] })
    .naturalJoin(lastQuotes, { on: ['Sym'] });
  const running = priced.updateBy(
    {
      Fees: op.cumSum('Fee'),
      High: op.cumMax('Price'),
      Smooth: op.ema('Size', { decay: 4 }),
      Recent: op.rollingSum('Qty', { time: 'Time', before: '50ms', after: '10ms' }),
      Low: op.rollingMin('Price', 5),
      Before: op.lag('Note'),
    },
    ['Sym'],
  );
  const groups = running.aggBy(
    {
      Count: agg.count(),
      Total: agg.sum('Price'),
      Spread: agg.std('Size'),
      Middle: agg.median('Size'),
      Least: agg.min('Low'),
      Notes: agg.countDistinct('Note'),
      Fees: agg.last('Fees'),
      Largest: agg.sortedLast('Id', 'Size'),
      Ids: agg.group('Id'),
    },
    ['Sym', 'Desk'],
  );
  const ranked = groups.sort({ Count: 'desc', Sym: 'asc', Desk: 'asc' });
  const quoted = orders.whereIn(quotes, ['Sym']);
  const stages = {
    running,
    groups,
    opened: ranked.head(10).select(['Sym', 'Ids']).ungroup().reverse().slice(2, -2),
    pairs: quoted.tailBy(2, ['Sym']).join(quotes.headBy(2, ['Sym']), { on: ['Sym'], columns: ['Bid'], type: 'full' }),
    unquoted: orders.whereNotIn(quotes, ['Sym']).dropColumns(['Note']).tail(20),
    firsts: orders.firstBy(['Sym']).exactJoin(orders.selectDistinct(['Sym']), { on: ['Sym'] }),
    parts: orders
      .partitionBy(['Sym'])
      .transform((part) => part.sort({ Size: 'desc' }).head(2))
      .merge(),
  } satisfies Stages;
  const hierarchies = {
    rollup: running.rollup({ Units: agg.sum('Qty'), Syms: agg.countDistinct('Sym') }, ['Desk', 'Sym']),
    tree: orders.tree({ id: 'Id', parent: 'Parent' }),
  };
  return { stages, hierarchies };
}

/** Verbs whose result depends on what came before. Only their updates and their memory are checked. */
export function historical({ orders, quotes, events }: Churn, graph: UpdateGraph): Stages {
  const counting = table({ N: Array.from({ length: 100 }, (_, n) => n) });
  return {
    recent: events.updateBy({ Total: op.cumSum('Size') }, ['Desk']).ring(50),
    totals: events.aggBy({ Note: agg.last('Note'), P90: agg.approxPercentile('Size', 0.9) }, ['Desk']),
    slowed: orders.snapshotWhen(timeTable('50ms', { graph })),
    frozen: orders.aggBy({ Note: agg.freeze('Note') }, ['Sym']),
    line: quotes.downsample({ x: 'Time', y: ['Bid'], width: 8 }),
    replayed: replay(counting, { rowsPerTick: 1 }, { graph }).appendOnly(),
  };
}
