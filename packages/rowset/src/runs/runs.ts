import { OBJECT_BYTES } from '../footprint.js';
import type { RangeVisitor } from '../keys.js';
import { type Bounds, seekRun } from './bounds.js';

/** A count over this many runs is added up directly, which spares a written list its ranks. */
const MAX_SUMMED_RUNS = 8;

/** Sorted runs in a plain array, which is far cheaper to allocate than a typed one. Both a form and a container. */
export abstract class Runs {
  /** Keys before each run, computed when first needed. */
  private ranks: number[] | null = null;

  constructor(
    readonly bounds: number[],
    public size: number,
  ) {}

  get first(): number {
    return this.bounds[0];
  }

  get last(): number {
    return this.bounds[this.bounds.length - 1];
  }

  get maxRuns(): number {
    return this.bounds.length >> 1;
  }

  get bytesUsed(): number {
    return 2 * OBJECT_BYTES + 8 * (this.bounds.length + (this.ranks?.length ?? 0));
  }

  has(key: number): boolean {
    return this.hasRange(key, key);
  }

  hasRange(first: number, last: number): boolean {
    const at = seekRun(this.bounds, last);
    return at < this.bounds.length && this.bounds[at] <= first;
  }

  rank(key: number): number {
    const at = seekRun(this.bounds, key);
    if (at === this.bounds.length) return this.size;
    return (at === 0 ? 0 : this.rankList()[at >> 1]) + Math.max(0, key - this.bounds[at]);
  }

  countRange(first: number, last: number): number {
    const { bounds } = this;
    let count = 0;
    for (let at = seekRun(bounds, first), runs = 0; at < bounds.length && bounds[at] <= last; at += 2) {
      if (++runs > MAX_SUMMED_RUNS) return this.rank(last + 1) - this.rank(first);
      count += Math.min(last, bounds[at + 1]) - Math.max(first, bounds[at]) + 1;
    }
    return count;
  }

  at(position: number): number {
    const ranks = this.rankList();
    let low = 0;
    for (let high = ranks.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (ranks[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return this.bounds[2 * low] + (position - ranks[low]);
  }

  ceiling(key: number): number {
    const at = seekRun(this.bounds, key);
    return at === this.bounds.length ? -1 : Math.max(key, this.bounds[at]);
  }

  forEachRange(from: number, to: number, visit: RangeVisitor, base = 0): boolean {
    const { bounds } = this;
    for (let at = seekRun(bounds, from); at < bounds.length && bounds[at] <= to; at += 2) {
      if (visit(base + Math.max(from, bounds[at]), base + Math.min(to, bounds[at + 1])) === false) return false;
    }
    return true;
  }

  fillKeys(from: number, out: Float64Array, end: number, filled = 0, base = 0): number {
    const { bounds } = this;
    for (let at = seekRun(bounds, from); at < bounds.length && filled < end; at += 2) {
      const last = base + bounds[at + 1];
      for (let key = base + Math.max(from, bounds[at]); key <= last && filled < end; key++) out[filled++] = key;
    }
    return filled;
  }

  protected insert(first: number, last: number): void {
    const { bounds } = this;
    const start = first > this.last + 1 ? bounds.length : seekRun(bounds, first - 1);
    let end = start;
    for (; end < bounds.length && bounds[end] <= last + 1; end += 2) {
      this.size -= bounds[end + 1] - bounds[end] + 1;
      first = Math.min(first, bounds[end]);
      last = Math.max(last, bounds[end + 1]);
    }
    this.moveTail(end, start + 2);
    bounds[start] = first;
    bounds[start + 1] = last;
    this.size += last - first + 1;
  }

  protected remove(first: number, last: number): void {
    const { bounds } = this;
    let start = seekRun(bounds, first);
    let end = start;
    for (; end < bounds.length && bounds[end] <= last; end += 2) {
      this.size -= Math.min(last, bounds[end + 1]) - Math.max(first, bounds[end]) + 1;
    }
    if (end === start) return;
    const keepsHead = bounds[start] < first;
    const tailLast = bounds[end - 1];
    this.moveTail(end, start + (keepsHead ? 2 : 0) + (tailLast > last ? 2 : 0));
    if (keepsHead) bounds[(start += 2) - 1] = first - 1;
    if (tailLast > last) {
      bounds[start] = last + 1;
      bounds[start + 1] = tailLast;
    }
  }

  /** Moves the bounds from `from` on so that they start at `to`, at most one run later. `splice` would allocate. */
  private moveTail(from: number, to: number): void {
    const { bounds } = this;
    const { length } = bounds;
    if (to > from) {
      bounds.push(0, 0);
      for (let at = length - 1; at >= from; at--) bounds[at + 2] = bounds[at];
    } else if (to < from) {
      for (let at = from; at < length; at++) bounds[at - from + to] = bounds[at];
      for (let at = to; at < from; at++) bounds.pop();
    }
    this.ranks = null;
  }

  private rankList(): number[] {
    if (this.ranks !== null) return this.ranks;
    const ranks: number[] = [];
    for (let at = 0, rank = 0; at < this.bounds.length; at += 2) {
      ranks.push(rank);
      rank += this.bounds[at + 1] - this.bounds[at] + 1;
    }
    return (this.ranks = ranks);
  }
}

interface HasRuns {
  readonly size: number;
  readonly last: number;
  forEachRange(from: number, to: number, visit: RangeVisitor, base: number): boolean;
}

/** The runs of a form or a container, in a new array. */
export function copyBounds(source: HasRuns): number[] {
  const bounds: number[] = [];
  if (source.size > 0) source.forEachRange(0, source.last, (first, last) => void bounds.push(first, last), 0);
  return bounds;
}

export function boundsOf(source: HasRuns): Bounds {
  return source instanceof Runs ? source.bounds : copyBounds(source);
}
