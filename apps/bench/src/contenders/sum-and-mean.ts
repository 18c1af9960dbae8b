import { agg } from 'tickframe';
import type { Trial, Workload } from '../harness/workload.js';
import { liveDbIvm } from '../peers/db-ivm.js';
import { livePerspective } from '../peers/perspective.js';
import { totalsOf } from '../trades.js';
import { liveTickframe, type Tick } from './live.js';
import { sumLoop } from './sum-loop.js';

const CHECKED = ['Volume', 'Mean'];

/** The sum of Size and the mean Price by Sym. With a `minSize` above 0, smaller trades are filtered out first. */
export function sumAndMeanTickframe(tick: Tick, minSize: number, rows?: number): Trial {
  const specs = { Volume: agg.sum('Size'), Mean: agg.avg('Price') };
  const filters = minSize > 0 ? [`Size >= ${minSize}`] : [];
  return liveTickframe(
    tick,
    (t) => t.where(...filters).aggBy(specs, ['Sym']),
    rows === undefined ? CHECKED : null,
    rows,
  );
}

export function sumAndMeanContenders(tick: Tick, minSize: number): Workload['contenders'] {
  const view = {
    group_by: ['Sym'],
    columns: ['Size', 'Price'],
    aggregates: { Size: 'sum', Price: 'avg' },
    filter: minSize > 0 ? [['Size', '>=', minSize]] : [],
  };
  return {
    tickframe: () => sumAndMeanTickframe(tick, minSize),
    loop: () => sumLoop(tick, minSize, CHECKED),
    perspective: () => livePerspective(tick, view, (rows) => totalsOf(rows.slice(1), ['Size', 'Price'])),
    'db-ivm': () =>
      liveDbIvm(
        tick,
        ({ filter, groupBy, groupByOperators: { sum, avg } }) => [
          ...(minSize > 0 ? [filter((t) => t.Size >= minSize)] : []),
          groupBy(({ Sym }) => ({ Sym }), { Volume: sum((t) => t.Size), Mean: avg((t) => t.Price) }),
        ],
        CHECKED,
      ),
  };
}
