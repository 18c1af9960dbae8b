import type { RangeVisitor } from '../keys.js';
import { BlockList } from './block-list.js';
import type { Form } from './form.js';

/** A write in place costs the length of the list, so a longer list turns into blocks when written. */
const MAX_WRITABLE_RANGES = 64;

/** Sorted runs that do not touch, in a plain array, which is far cheaper to allocate than a typed one. */
export class RangeList implements Form {
  /** Keys before each run, computed when first needed. */
  private ranks: number[] | null = null;

  constructor(
    private readonly bounds: number[],
    public size: number,
  ) {}

  get first(): number {
    return this.size === 0 ? -1 : this.bounds[0];
  }

  get last(): number {
    return this.size === 0 ? -1 : this.bounds[this.bounds.length - 1];
  }

  has(key: number): boolean {
    const at = this.seek(key);
    return at < this.bounds.length && this.bounds[at] <= key;
  }

  rank(key: number): number {
    const at = this.seek(key);
    if (at === this.bounds.length) return this.size;
    return (at === 0 ? 0 : this.rankList()[at >> 1]) + Math.max(0, key - this.bounds[at]);
  }

  countRange(first: number, last: number): number {
    return this.rank(last + 1) - this.rank(first);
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
    const at = this.seek(key);
    return at === this.bounds.length ? -1 : Math.max(key, this.bounds[at]);
  }

  forEachRange(from: number, to: number, visit: RangeVisitor): boolean {
    const { bounds } = this;
    for (let at = this.seek(from); at < bounds.length && bounds[at] <= to; at += 2) {
      if (visit(Math.max(from, bounds[at]), Math.min(to, bounds[at + 1])) === false) return false;
    }
    return true;
  }

  fillKeys(from: number, out: Float64Array, count: number): void {
    const { bounds } = this;
    for (let at = this.seek(from), filled = 0; filled < count; at += 2) {
      const last = bounds[at + 1];
      for (let key = Math.max(from, bounds[at]); key <= last && filled < count; key++) out[filled++] = key;
    }
  }

  addRange(first: number, last: number): Form {
    const { bounds } = this;
    if (bounds.length > 2 * MAX_WRITABLE_RANGES) return BlockList.from(this).addRange(first, last);
    const start = this.seek(first - 1);
    let end = start;
    for (; end < bounds.length && bounds[end] <= last + 1; end += 2) {
      this.size -= bounds[end + 1] - bounds[end] + 1;
      first = Math.min(first, bounds[end]);
      last = Math.max(last, bounds[end + 1]);
    }
    if (start === bounds.length) bounds.push(first, last);
    else bounds.splice(start, end - start, first, last);
    this.size += last - first + 1;
    this.ranks = null;
    return this;
  }

  deleteRange(first: number, last: number): Form {
    const { bounds } = this;
    if (bounds.length > 2 * MAX_WRITABLE_RANGES) return BlockList.from(this).deleteRange(first, last);
    const start = this.seek(first);
    let end = start;
    for (; end < bounds.length && bounds[end] <= last; end += 2) {
      this.size -= Math.min(last, bounds[end + 1]) - Math.max(first, bounds[end]) + 1;
    }
    if (end === start) return this;
    const kept: number[] = [];
    if (bounds[start] < first) kept.push(bounds[start], first - 1);
    if (bounds[end - 1] > last) kept.push(last + 1, bounds[end - 1]);
    bounds.splice(start, end - start, ...kept);
    this.ranks = null;
    return this;
  }

  clone(): Form {
    return new RangeList(this.bounds.slice(), this.size);
  }

  /** Where the first run that ends at or above `key` stands in `bounds`. */
  private seek(key: number): number {
    const { bounds } = this;
    let low = 0;
    for (let high = bounds.length >> 1; low < high;) {
      const middle = (low + high) >> 1;
      if (bounds[2 * middle + 1] < key) low = middle + 1;
      else high = middle;
    }
    return 2 * low;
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
