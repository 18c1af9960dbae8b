import { agg } from 'tickframe';
import { liveTickframe, type Tick } from '../contenders/live.js';
import { asFastAs, type Workload } from '../harness/workload.js';
import { liveDbIvm } from '../peers/db-ivm.js';
import { livePerspective } from '../peers/perspective.js';
import { totalsOf } from '../trades.js';

const tick: Tick = { kind: 'appends', size: 1000 };

export default {
  summary: '1,000 appends; sum by Sym',
  contenders: {
    tickframe: () => liveTickframe(tick, (t) => t.aggBy({ Total: agg.sum('Price') }, ['Sym']), ['Total']),
    perspective: () =>
      livePerspective(tick, { group_by: ['Sym'], columns: ['Price'], aggregates: { Price: 'sum' } }, (rows) =>
        totalsOf(rows.slice(1), ['Price']),
      ),
    'db-ivm': () =>
      liveDbIvm(
        tick,
        (ivm) => [ivm.groupBy(({ Sym }) => ({ Sym }), { Total: ivm.groupByOperators.sum((t) => t.Price) })],
        ['Total'],
      ),
  },
  goals: [asFastAs(['perspective'], 20)],
} satisfies Workload;
