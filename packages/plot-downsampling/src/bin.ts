/** The least and greatest value of one series in one bin, with their row keys. A gap or an infinity is neither. */
export class Extremes {
  min = Infinity;
  max = -Infinity;
  /** −1 while the bin has no value. */
  minKey = -1;
  maxKey = -1;

  /** Of equal values the minimum is the earliest and the maximum the latest, so a flat stretch keeps both its ends. */
  offer(value: number, key: number): void {
    if (value < this.min || (value === this.min && (key < this.minKey || this.minKey < 0))) {
      this.min = value;
      this.minKey = key;
    }
    if (value > this.max || (value === this.max && key > this.maxKey)) {
      this.max = value;
      this.maxKey = key;
    }
  }

  offerAll(values: Float64Array, keys: Float64Array, start: number, end: number): void {
    for (let i = start; i < end; i++)
      if ((values[i] <= this.min || values[i] >= this.max) && Number.isFinite(values[i]))
        this.offer(values[i], keys[i]);
  }

  isAt(key: number): boolean {
    return key === this.minKey || key === this.maxKey;
  }
}

/**
 * The rows that stand for one bin: its first and last, and each series' extremes. A gap that reaches from one bin into
 * another takes in a first or last row, so gaps need no tracking of their own.
 */
export class Bin {
  first = Infinity;
  last = -1;
  series: Extremes[];
  /** Set when an extreme has been edited or removed. */
  needsRescan = false;

  constructor(seriesCount: number) {
    this.series = Array.from({ length: seriesCount }, () => new Extremes());
  }

  get keptKeys(): number[] {
    return [
      this.first,
      this.last,
      ...this.series.flatMap(({ minKey, maxKey }) => (minKey < 0 ? [] : [minKey, maxKey])),
    ];
  }

  cover(first: number, last: number): void {
    this.first = Math.min(this.first, first);
    this.last = Math.max(this.last, last);
  }

  absorb(other: Bin): void {
    this.cover(other.first, other.last);
    other.series.forEach(({ min, minKey, max, maxKey }, i) => {
      if (minKey < 0) return;
      this.series[i].offer(min, minKey);
      this.series[i].offer(max, maxKey);
    });
  }

  forgetExtremes(): void {
    this.series = this.series.map(() => new Extremes());
    this.needsRescan = true;
  }

  moveKeys(move: (key: number) => number): void {
    this.first = move(this.first);
    this.last = move(this.last);
    for (const extremes of this.series) {
      if (extremes.minKey < 0) continue;
      extremes.minKey = move(extremes.minKey);
      extremes.maxKey = move(extremes.maxKey);
    }
  }
}
