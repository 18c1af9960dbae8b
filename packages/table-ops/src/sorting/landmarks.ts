import type { Chunk } from '@tickframe/chunk';
import type { ColumnSource } from '@tickframe/column-source';
import { type ReadonlyRowSet, SequentialBuilder } from '@tickframe/rowset';

const KEYS_PER_LANDMARK = 64;
/** A search from a good guess takes about this many probes. */
const USUAL_PROBES = 8;

/**
 * A sample of a sorted column's numbers with their row keys, from which to guess where a new row belongs. The sample may
 * be stale, since a guess only says where a search starts. It is taken anew once searches have wasted a few times what
 * that costs.
 */
export class Landmarks {
  /** Negated for a descending sort, so that they ascend. */
  private values: number[] = [];
  private keys: number[] = [];
  private wastedProbes = 0;

  constructor(
    private readonly sorted: ColumnSource,
    private readonly sign: 1 | -1,
  ) {}

  /** A row key for each number, or `undefined` while there is no sample. */
  guess({ float64: numbers, size }: Chunk): Float64Array | undefined {
    const { values, keys, sign } = this;
    if (values.length < 2) return undefined;
    const guesses = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      const value = sign * numbers[i];
      let low = 0;
      for (let width = values.length - 1; width > 1; width -= width >> 1)
        low += +(values[low + (width >> 1)] <= value) * (width >> 1);
      const share = (value - values[low]) / (values[low + 1] - values[low]);
      // Beyond the sample, the table's own ends are the best guess.
      guesses[i] = share > 1 ? Infinity : share >= 0 ? keys[low] + share * (keys[low + 1] - keys[low]) : 0;
    }
    return guesses;
  }

  /** Takes note of a search, while the column can be read at `rows`. */
  review(rows: ReadonlyRowSet, items: number, probes: number): void {
    this.wastedProbes += Math.max(0, probes - USUAL_PROBES * items);
    if (this.wastedProbes <= rows.size / 8 + 1024) return;
    this.wastedProbes = 0;
    const builder = new SequentialBuilder();
    for (let key = rows.first; key !== undefined; key = rows.ceiling(key + KEYS_PER_LANDMARK)) builder.append(key);
    const sample = builder.build();
    const chunk = this.sorted.readAll(sample);
    const isUsable = (_: number, i: number): boolean => !chunk.isNull(i) && Number.isFinite(chunk.float64[i]);
    this.keys = sample.toArray().filter(isUsable);
    this.values = Array.from(chunk.float64, (value) => this.sign * value).filter(isUsable);
  }
}
