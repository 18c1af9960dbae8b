import { OBJECT_BYTES, TYPED_ARRAY_BYTES } from '../footprint.js';
import type { RangeVisitor } from '../keys.js';
import { copyBounds } from '../runs/runs.js';
import { BitmapContainer } from './bitmap-container.js';
import { type Container, MAX_ARRAY_SIZE, MAX_RUNS, OFFSETS_PER_RUN } from './container.js';
import { containerOfOffsets } from './conversions.js';
import { SMALL_CAPACITY } from './offset-arena.js';
import { RunContainer } from './run-container.js';

/** A loop moves this many offsets sooner than a call to `copyWithin` returns. */
const MAX_LOOPED_MOVE = 40;

/** Sorted offsets. */
export class ArrayContainer implements Container {
  shared = false;

  constructor(
    public offsets: Uint16Array,
    public size = offsets.length,
  ) {}

  get last(): number {
    return this.offsets[this.size - 1];
  }

  get maxRuns(): number {
    return this.size;
  }

  get bytesUsed(): number {
    return OBJECT_BYTES + TYPED_ARRAY_BYTES + 2 * this.offsets.length;
  }

  has(offset: number): boolean {
    return this.ceiling(offset) === offset;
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

  forEachRange(from: number, to: number, visit: RangeVisitor, base: number): boolean {
    const { offsets, size } = this;
    for (let at = this.seek(from); at < size && offsets[at] <= to;) {
      const first = offsets[at++];
      let last = first;
      for (; at < size && last < to && offsets[at] === last + 1; at++) last++;
      if (visit(base + first, base + last) === false) return false;
    }
    return true;
  }

  fillKeys(from: number, out: Float64Array, end: number, filled: number, base: number): number {
    const { offsets, size } = this;
    for (let at = this.seek(from); at < size && filled < end; at++) out[filled++] = base + offsets[at];
    return filled;
  }

  addRange(first: number, last: number): Container {
    if (first === last && first > this.last && this.size < this.offsets.length) {
      this.offsets[this.size++] = first;
      return this;
    }
    const length = last - first + 1;
    if (length > OFFSETS_PER_RUN * this.size && this.size < MAX_RUNS) {
      return new RunContainer(copyBounds(this), this.size).addRange(first, last);
    }
    const start = first > this.last ? this.size : this.seek(first);
    const end = this.skipThrough(start, last);
    const size = this.size - (end - start) + length;
    if (size > MAX_ARRAY_SIZE) return BitmapContainer.from(this).addRange(first, last);
    if (size > this.offsets.length) {
      const grown = new Uint16Array(size <= SMALL_CAPACITY ? SMALL_CAPACITY : Math.min(MAX_ARRAY_SIZE, 2 * size));
      grown.set(this.offsets);
      this.offsets = grown;
    }
    this.moveTail(end, start + length);
    for (let i = 0; i < length; i++) this.offsets[start + i] = first + i;
    return this;
  }

  deleteRange(first: number, last: number): Container {
    const start = this.seek(first);
    this.moveTail(this.skipThrough(start, last), start);
    const { offsets, size } = this;
    const isRoomy = offsets.length > SMALL_CAPACITY && offsets.length > 4 * size;
    return size <= 1 || isRoomy ? containerOfOffsets(offsets, size) : this;
  }

  clone(): Container {
    return new ArrayContainer(this.offsets.slice(), this.size);
  }

  private moveTail(from: number, to: number): void {
    if (from === to) return;
    const { offsets, size } = this;
    const distance = to - from;
    if (size - from > MAX_LOOPED_MOVE) offsets.copyWithin(to, from, size);
    else if (distance > 0) for (let at = size - 1; at >= from; at--) offsets[at + distance] = offsets[at];
    else for (let at = from; at < size; at++) offsets[at + distance] = offsets[at];
    this.size = size + distance;
  }

  private skipThrough(at: number, last: number): number {
    while (at < this.size && this.offsets[at] <= last) at++;
    return at;
  }

  /** How many offsets are below `offset`. The halving has no branch to mispredict. */
  private seek(offset: number): number {
    const { offsets } = this;
    let low = 0;
    for (let length = this.size; length > 1;) {
      const half = length >> 1;
      low += half & ((offsets[low + half - 1] - offset) >> 31);
      length -= half;
    }
    return low + ((offsets[low] - offset) >>> 31);
  }
}
