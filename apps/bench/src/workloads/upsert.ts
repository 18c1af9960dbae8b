import { agg } from 'tickframe';
import { liveTickframe, type Tick } from '../contenders/live.js';
import { asFastAs, type Workload } from '../harness/workload.js';
import { liveDbIvm } from '../peers/db-ivm.js';
import { livePerspective } from '../peers/perspective.js';
import { totalsOf } from '../trades.js';

const tick: Tick = { kind: 'upserts', size: 1000 };
const checked = ['Size', 'Price', 'High'];
// A Perspective view has one aggregate a column, so the maximum needs a copy of Price.
const view = {
  group_by: ['Sym'],
  columns: checked,
  expressions: { High: '"Price"' },
  aggregates: { Size: 'sum', Price: 'min', High: 'max' },
};

export default {
  summary: '1,000 upserts; sum, min and max by Sym',
  contenders: {
    tickframe: () =>
      liveTickframe(
        tick,
        (t) => t.aggBy({ Size: agg.sum('Size'), Price: agg.min('Price'), High: agg.max('Price') }, ['Sym']),
        checked,
      ),
    perspective: () => livePerspective(tick, view, (rows) => totalsOf(rows.slice(1), checked)),
    'db-ivm': () =>
      liveDbIvm(
        tick,
        ({ groupBy, groupByOperators: { sum, min, max } }) => [
          groupBy(({ Sym }) => ({ Sym }), {
            Size: sum((t) => t.Size),
            Price: min((t) => t.Price),
            High: max((t) => t.Price),
          }),
        ],
        checked,
      ),
  },
  goals: [asFastAs(['perspective'], 200)],
} satisfies Workload;
