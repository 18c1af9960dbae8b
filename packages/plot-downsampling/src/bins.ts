import { Bin } from './bin.js';
import type { Grid } from './grid.js';

/** The bins of a grid that hold rows. */
export class Bins {
  readonly byIndex = new Map<number, Bin>();
  /** The bins that have taken or lost rows since the owner last cleared this. */
  readonly touched = new Set<Bin>();

  constructor(
    readonly grid: Grid,
    private readonly seriesCount: number,
  ) {}

  /** Takes in rows whose keys and x both ascend. */
  add(keys: Float64Array, xs: Float64Array, ys: readonly Float64Array[], size: number): void {
    for (let start = 0; start < size;) {
      const index = this.grid.binOf(xs[start]);
      const end = this.endOfBin(xs, start, size, index);
      const bin = this.touch(index);
      bin.cover(keys[start], keys[end - 1]);
      for (let i = 0; i < ys.length; i++) bin.series[i].offerAll(ys[i], keys, start, end);
      start = end;
    }
  }

  touch(index: number): Bin {
    let bin = this.byIndex.get(index);
    if (bin === undefined) this.byIndex.set(index, (bin = new Bin(this.seriesCount)));
    this.touched.add(bin);
    return bin;
  }

  /** The same rows on a grid each of whose bins joins `factor` of these. */
  joined(grid: Grid, factor: number): Bins {
    const coarse = new Bins(grid, this.seriesCount);
    for (const [index, bin] of this.byIndex) {
      const target = coarse.touch(index < 0 ? Math.min(-1, Math.floor(index / factor)) : Math.floor(index / factor));
      target.absorb(bin);
      target.needsRescan ||= bin.needsRescan;
    }
    return coarse;
  }

  /** Gallops and then bisects, so that a bin costs the logarithm of its rows and not a division for each. */
  private endOfBin(xs: Float64Array, start: number, size: number, index: number): number {
    let step = 1;
    while (start + step < size && this.grid.binOf(xs[start + step]) === index) {
      start += step;
      step *= 2;
    }
    for (step >>= 1; step > 0; step >>= 1)
      if (start + step < size && this.grid.binOf(xs[start + step]) === index) start += step;
    return start + 1;
  }
}
