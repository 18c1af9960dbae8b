/** A grid is cut again when a pixel holds more bins than this, or less than one. */
const MAX_BINS_PER_PIXEL = 2.5;

/** Which bin each x falls in. */
export interface Grid {
  /** Never decreases as x grows. */
  binOf(x: number): number;
}

/** Bins of a width that is a power of two, counted from 0. A coarser one joins whole bins, so growing rescans nothing. */
export class DoublingGrid implements Grid {
  constructor(readonly binWidth = Infinity) {}

  binOf(x: number): number {
    return Math.floor(x / this.binWidth) + 0;
  }

  /** This grid while it still suits a series from `first` to `last`, else one that leaves room to grow and to shrink. */
  fittedTo(first: number, last: number, pixels: number): DoublingGrid {
    const pixel = last / pixels - first / pixels;
    if (pixel === 0 || (this.binWidth <= pixel && pixel <= MAX_BINS_PER_PIXEL * this.binWidth)) return this;
    return new DoublingGrid(2 ** Math.min(1023, Math.ceil(Math.log2(pixel / MAX_BINS_PER_PIXEL))));
  }
}

/** A bin for each pixel from `from` to `to`, and one for each side outside. */
export class ZoomGrid implements Grid {
  constructor(
    private readonly from: number,
    private readonly to: number,
    private readonly pixels: number,
  ) {}

  binOf(x: number): number {
    if (x < this.from) return -1;
    if (x > this.to) return this.pixels;
    return Math.min(this.pixels - 1, Math.floor(((x - this.from) / (this.to - this.from)) * this.pixels));
  }
}
