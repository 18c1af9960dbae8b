import { BitmapContainer } from './bitmap-container.js';
import type { Container } from './container.js';

export const MAX_ARRAY_SIZE = 4096;

/** Sorted offsets. */
export class ArrayContainer implements Container {
  owner: object | null = null;

  constructor(
    private offsets = new Uint16Array(32),
    public size = 0,
  ) {}

  has(offset: number): boolean {
    const at = this.seek(offset);
    return at < this.size && this.offsets[at] === offset;
  }

  countRange(first: number, last: number): number {
    return this.seek(last + 1) - this.seek(first);
  }

  at(position: number): number {
    return this.offsets[position];
  }

  ceiling(offset: number): number {
    const at = this.seek(offset);
    return at < this.size ? this.offsets[at] : -1;
  }

  last(): number {
    return this.offsets[this.size - 1];
  }

  runEnd(offset: number, limit: number): number {
    for (let at = this.seek(offset) + 1; offset < limit && at < this.size && this.offsets[at] === offset + 1; at++) {
      offset++;
    }
    return offset;
  }

  fillKeys(from: number, base: number, out: Float64Array, filled: number, end: number): number {
    const { offsets, size } = this;
    for (let at = this.seek(from); at < size && filled < end; at++) out[filled++] = base + offsets[at];
    return filled;
  }

  addRange(first: number, last: number): Container {
    const appends = this.size === 0 || first > this.last();
    const start = appends ? this.size : this.seek(first);
    const end = appends ? this.size : this.seek(last + 1);
    const length = last - first + 1;
    const size = this.size - (end - start) + length;
    if (size > MAX_ARRAY_SIZE) return BitmapContainer.from(this).addRange(first, last);
    if (size > this.offsets.length) {
      const grown = new Uint16Array(Math.min(MAX_ARRAY_SIZE, 2 * size));
      grown.set(this.offsets);
      this.offsets = grown;
    }
    const { offsets } = this;
    if (end < this.size) offsets.copyWithin(start + length, end, this.size);
    for (let i = 0; i < length; i++) offsets[start + i] = first + i;
    this.size = size;
    return this;
  }

  deleteRange(first: number, last: number): Container {
    const start = this.seek(first);
    const end = this.seek(last + 1);
    if (end > start) this.offsets.copyWithin(start, end, this.size);
    this.size -= end - start;
    return this;
  }

  clone(): Container {
    return new ArrayContainer(this.offsets.slice(), this.size);
  }

  private seek(offset: number): number {
    const { offsets } = this;
    let low = 0;
    for (let high = this.size; low < high;) {
      const middle = (low + high) >> 1;
      if (offsets[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
