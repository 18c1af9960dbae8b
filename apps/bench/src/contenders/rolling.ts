import { op, type RowOf, type Table } from 'tickframe';
import type { SCHEMA } from '../trades.js';

export const WINDOW_ROWS = 20;

type Result = RowOf<typeof SCHEMA> & { Total: number | null; Mean: number | null };

/** The running sum of Size and the rolling mean of Price. */
export function totalAndMean(
  trades: Table<RowOf<typeof SCHEMA>>,
  key: 'Sym' | 'Exch' = 'Sym',
  rows = WINDOW_ROWS,
): Table<Result> {
  return trades.updateBy({ Total: op.cumSum('Size'), Mean: op.rollingAvg('Price', rows) }, [key]);
}

/** The same by hand, for keys that are small integers. It keeps a ring of prices for each key, and subtracts. */
export class RollingLoop {
  readonly totals: Float64Array;
  readonly means: Float64Array;
  private readonly counts: Int32Array;
  private readonly sizeSums: Float64Array;
  private readonly priceSums: Float64Array;
  private readonly rings: Float64Array;

  constructor(keyCount: number, rowCount: number) {
    this.totals = new Float64Array(rowCount);
    this.means = new Float64Array(rowCount);
    this.counts = new Int32Array(keyCount);
    this.sizeSums = new Float64Array(keyCount);
    this.priceSums = new Float64Array(keyCount);
    this.rings = new Float64Array(keyCount * WINDOW_ROWS);
  }

  add(keys: Int32Array, sizes: Int32Array, prices: Float64Array, start: number, end: number): void {
    const { totals, means, counts, sizeSums, priceSums, rings } = this;
    for (let row = start; row < end; row++) {
      const key = keys[row];
      const oldest = key * WINDOW_ROWS + (counts[key]++ % WINDOW_ROWS);
      totals[row] = sizeSums[key] += sizes[row];
      means[row] = (priceSums[key] += prices[row] - rings[oldest]) / Math.min(counts[key], WINDOW_ROWS);
      rings[oldest] = prices[row];
    }
  }

  /** The row count and the total of each result. */
  answer(size: number): number[] {
    let total = 0;
    let mean = 0;
    for (let row = 0; row < size; row++) {
      total += this.totals[row];
      mean += this.means[row];
    }
    return [size, total, mean];
  }
}
