import { chunkPool } from '@tickframe/chunk';
import { type ReadonlyRowSet, RowSequence } from '@tickframe/rowset';

const FIRST_STRIDE = 12;

/** Gets a row for each of `items`, and sets `order[i]`, which starts at 0, below 0 where row i stands before item i. */
export type ProbeComparer = (probes: RowSequence, items: Int32Array, order: Int32Array) => void;

/**
 * Finds where each of `count` new items belongs among ordered `rows`, and writes to `successors` the key of the row that
 * follows it, or Infinity. Returns how many probes that took.
 *
 * All the searches advance together, so each step reads the columns once for a whole chunk. With `guesses` of the
 * answers they stride away from those. Without, they try the last row first, as items mostly arrive in order.
 */
export function searchRows(
  rows: ReadonlyRowSet,
  count: number,
  successors: Float64Array,
  compare: ProbeComparer,
  guesses?: Float64Array,
): number {
  successors.fill(Infinity, 0, count);
  if (rows.size === 0) return 0;
  const scratch = (['float64', 'float64', 'float64', 'int32', 'int32'] as const).map((lane) =>
    chunkPool.take(lane, count),
  );
  const last = rows.last!;
  // Rows below `low` stand before the item, and rows from `high` on stand after it.
  const low = scratch[0].float64.fill(rows.first!, 0, count);
  const high = scratch[1].float64.fill(last + 1, 0, count);
  const [probes, items, order] = [scratch[2].float64, scratch[3].int32, scratch[4].int32];
  const sequence = new RowSequence();
  let total = 0;
  for (let i = 0; i < count; i++) {
    items[i] = i;
    probes[i] = guesses === undefined ? last : (rows.ceiling(guesses[i]) ?? last);
  }
  try {
    for (let open = count, stride = guesses === undefined ? Infinity : FIRST_STRIDE; open > 0; stride *= 2) {
      compare(sequence.setKeys(probes, open), items.subarray(0, open), order.fill(0, 0, open));
      total += open;
      const probed = open;
      open = 0;
      for (let i = 0; i < probed; i++) {
        const item = items[i];
        const isBefore = order[i] < 0;
        if (isBefore) low[item] = probes[i] + 1;
        else successors[item] = high[item] = probes[i];
        while (low[item] < high[item]) {
          const step = Math.min(stride, Math.floor((high[item] - low[item]) / 2));
          const aim = isBefore ? low[item] + step : high[item] - 1 - step;
          const probe = rows.ceiling(aim)!;
          if (probe < high[item]) {
            probes[open] = probe;
            items[open++] = item;
            break;
          }
          high[item] = aim;
        }
      }
    }
  } finally {
    for (const chunk of scratch) chunkPool.give(chunk);
  }
  return total;
}
