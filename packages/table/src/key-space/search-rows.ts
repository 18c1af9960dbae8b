import { chunkPool } from '@tickframe/chunk';
import { type ReadonlyRowSet, RowSequence } from '@tickframe/rowset';

/**
 * Finds where each of `count` new items belongs among ordered `rows`, and writes to `successors` the key of the row that
 * follows it, or Infinity.
 *
 * All the binary searches advance together, so each step reads the columns once for a whole chunk. `compare` gets a row
 * for each item, and sets `order[i]`, which starts at 0, below 0 where that row stands before item i.
 */
export function searchRows(
  rows: ReadonlyRowSet,
  count: number,
  successors: Float64Array,
  compare: (probes: RowSequence, order: Int32Array) => void,
): void {
  if (rows.size === 0) return void successors.fill(Infinity, 0, count);
  const scratch = (['float64', 'float64', 'float64', 'int32'] as const).map((lane) => chunkPool.take(lane, count));
  const last = rows.last!;
  // Rows below `low` stand before the item, and rows from `high` on stand after it.
  const low = scratch[0].float64.fill(rows.first!, 0, count);
  const high = scratch[1].float64.fill(last + 1, 0, count);
  // Trying the last row first settles in one step the commonest case: items that arrive in order.
  const probes = scratch[2].float64.fill(last, 0, count);
  const order = scratch[3].int32;
  const sequence = new RowSequence();
  try {
    for (let open = count; open > 0;) {
      compare(sequence.setKeys(probes, count), order.fill(0, 0, count));
      open = 0;
      for (let i = 0; i < count; i++) {
        if (low[i] >= high[i]) continue;
        if (order[i] < 0) low[i] = probes[i] + 1;
        else high[i] = probes[i];
        while (low[i] < high[i]) {
          const middle = low[i] + Math.floor((high[i] - low[i]) / 2);
          const probe = rows.ceiling(middle)!;
          if (probe < high[i]) {
            probes[i] = probe;
            open++;
            break;
          }
          high[i] = middle;
        }
      }
    }
    for (let i = 0; i < count; i++) successors[i] = rows.ceiling(low[i]) ?? Infinity;
  } finally {
    for (const chunk of scratch) chunkPool.give(chunk);
  }
}
