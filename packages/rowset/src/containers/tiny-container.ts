import { OBJECT_BYTES } from '../footprint.js';
import type { RangeVisitor } from '../keys.js';
import { copyBounds } from '../runs/runs.js';
import type { Container } from './container.js';
import { RunContainer } from './run-container.js';

/** One offset, two offsets or one run, held in fields with no array. Empty only on its way into or out of a list. */
export class TinyContainer implements Container {
  shared = false;

  constructor(
    private first = 0,
    public last = -1,
    public size = last - first + 1,
  ) {}

  get maxRuns(): number {
    return this.isRun ? 1 : 2;
  }

  get bytesUsed(): number {
    return OBJECT_BYTES;
  }

  private get isRun(): boolean {
    return this.size === this.last - this.first + 1;
  }

  has(offset: number): boolean {
    return this.ceiling(offset) === offset;
  }

  countRange(first: number, last: number): number {
    if (this.isRun) return Math.max(0, Math.min(last, this.last) - Math.max(first, this.first) + 1);
    return Number(first <= this.first && this.first <= last) + Number(first <= this.last && this.last <= last);
  }

  at(position: number): number {
    return position === this.size - 1 ? this.last : this.first + position;
  }

  ceiling(offset: number): number {
    if (offset > this.last) return -1;
    return offset <= this.first ? this.first : this.isRun ? offset : this.last;
  }

  forEachRange(from: number, to: number, visit: RangeVisitor, base: number): boolean {
    const first = this.ceiling(from);
    if (first < 0 || first > to) return true;
    if (this.isRun) return visit(base + first, base + Math.min(to, this.last)) !== false;
    if (visit(base + first, base + first) === false) return false;
    return first === this.last || this.last > to || visit(base + this.last, base + this.last) !== false;
  }

  fillKeys(from: number, out: Float64Array, end: number, filled: number, base: number): number {
    const step = this.isRun ? 1 : this.last - this.first;
    if (from > this.last) return filled;
    for (let offset = this.ceiling(from); offset <= this.last && filled < end; offset += step) {
      out[filled++] = base + offset;
    }
    return filled;
  }

  addRange(first: number, last: number): Container {
    if (this.size === 0) return this.set(first, last);
    const low = Math.min(first, this.first);
    const high = Math.max(last, this.last);
    if (this.isRun && first <= this.last + 1 && last >= this.first - 1) return this.set(low, high);
    return this.size === 1 && first === last ? this.set(low, high, 2) : this.toRuns().addRange(first, last);
  }

  deleteRange(first: number, last: number): Container {
    if (this.countRange(first, last) === 0) return this;
    if (first <= this.first) return last >= this.last ? this.set(0, -1) : this.set(this.ceiling(last + 1), this.last);
    if (last >= this.last) return this.set(this.first, this.isRun ? first - 1 : this.first);
    return this.toRuns().deleteRange(first, last);
  }

  clone(): Container {
    return new TinyContainer(this.first, this.last, this.size);
  }

  private set(first: number, last: number, size = last - first + 1): this {
    this.first = first;
    this.last = last;
    this.size = size;
    return this;
  }

  private toRuns(): RunContainer {
    return new RunContainer(copyBounds(this), this.size);
  }
}
