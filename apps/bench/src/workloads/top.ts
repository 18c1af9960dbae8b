import { liveTickframe, SHOWN_ROWS, type Tick } from '../contenders/live.js';
import { asFastAs, type Workload } from '../harness/workload.js';
import { liveDbIvm } from '../peers/db-ivm.js';
import { livePerspective } from '../peers/perspective.js';
import { totalsOf } from '../trades.js';

const tick: Tick = { kind: 'upserts', size: 1000 };

export default {
  summary: '1,000 upserts; sort by Price; top 50',
  contenders: {
    tickframe: () => liveTickframe(tick, (t) => t.sort({ Price: 'desc' }).head(SHOWN_ROWS), ['Price']),
    // Without `head` every row is kept in order, as a grid that scrolls needs.
    'whole-sort': () => liveTickframe(tick, (t) => t.sort({ Price: 'desc' }), null),
    perspective: () =>
      livePerspective(tick, { sort: [['Price', 'desc']] }, (rows) => totalsOf(rows, ['Price']), SHOWN_ROWS),
    'db-ivm': () =>
      liveDbIvm(
        tick,
        ({ map, orderByWithFractionalIndex }) => [
          map((t) => [t.Id, t]),
          orderByWithFractionalIndex((t) => -t.Price, { limit: SHOWN_ROWS }),
          map<[number, [object]]>(([id, [row]]) => [id, row]),
        ],
        ['Price'],
      ),
  },
  goals: [
    asFastAs(['perspective'], 100),
    {
      label: '× as fast as perspective, for whole-sort',
      ratio: (medians) => medians.perspective! / medians['whole-sort']!,
    },
  ],
} satisfies Workload;
