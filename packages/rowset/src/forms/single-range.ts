import { OBJECT_BYTES } from '../footprint.js';
import type { RangeVisitor } from '../keys.js';
import type { Form } from './form.js';
import { RangeList } from './range-list.js';

/** No keys, or one run of them. Immutable. */
export class SingleRange implements Form {
  constructor(
    readonly first: number,
    readonly last: number,
    readonly size = last - first + 1,
  ) {}

  get bytesUsed(): number {
    return OBJECT_BYTES;
  }

  has(key: number): boolean {
    return key >= this.first && key <= this.last;
  }

  hasRange(first: number, last: number): boolean {
    return first >= this.first && last <= this.last;
  }

  rank(key: number): number {
    return Math.max(0, Math.min(this.size, key - this.first));
  }

  countRange(first: number, last: number): number {
    return Math.max(0, Math.min(last, this.last) - Math.max(first, this.first) + 1);
  }

  at(position: number): number {
    return this.first + position;
  }

  ceiling(key: number): number {
    return key > this.last ? -1 : Math.max(key, this.first);
  }

  forEachRange(from: number, to: number, visit: RangeVisitor): boolean {
    const first = Math.max(from, this.first);
    const last = Math.min(to, this.last);
    return first > last || visit(first, last) !== false;
  }

  fillKeys(from: number, out: Float64Array, count: number): number {
    const first = Math.max(from, this.first);
    const filled = Math.min(count, this.countRange(first, this.last));
    for (let i = 0; i < filled; i++) out[i] = first + i;
    return filled;
  }

  addRange(first: number, last: number): Form {
    if (this.size === 0) return new SingleRange(first, last);
    if (first > this.last + 1 || last < this.first - 1) return this.toList().addRange(first, last);
    return new SingleRange(Math.min(first, this.first), Math.max(last, this.last));
  }

  deleteRange(first: number, last: number): Form {
    if (last < this.first || first > this.last) return this;
    if (first <= this.first) return last >= this.last ? NO_KEYS : new SingleRange(last + 1, this.last);
    return last >= this.last ? new SingleRange(this.first, first - 1) : this.toList().deleteRange(first, last);
  }

  clone(): Form {
    return this;
  }

  private toList(): RangeList {
    return new RangeList([this.first, this.last], this.size);
  }
}

export const NO_KEYS = /* @__PURE__ */ new SingleRange(-1, -1, 0);
