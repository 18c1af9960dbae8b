import { inputTable, UpdateGraph } from 'tickframe';
import { SHOWN_ROWS } from '../contenders/live.js';
import { totalAndMean } from '../contenders/rolling.js';
import type { Trial, Workload } from '../harness/workload.js';
import { ROWS, SCHEMA, TradeFeed } from '../trades.js';

/** Each run changes one more row near the middle of the table, and so near the middle of its key. */
function editing(column: 'Price' | 'Size'): Trial {
  const graph = new UpdateGraph({ manual: true });
  const trades = inputTable(SCHEMA, { graph, keys: ['Id'] });
  trades.add(new TradeFeed().columns());
  graph.tick();
  const result = totalAndMean(trades);
  let Id = ROWS / 2;
  return {
    run() {
      trades.add([{ Id: Id++, [column]: 5000 }]);
      graph.tick();
      return result.toRows({ start: Id, end: Id + SHOWN_ROWS });
    },
    maxRuns: 10_000,
  };
}

export default {
  summary: 'one edit in the middle of a key of 1,000 rows; cumSum of Size and 20-row avg of Price by Sym',
  contenders: { 'edit-price': () => editing('Price'), 'edit-size': () => editing('Size') },
} satisfies Workload;
