import { BitmapContainer } from '../containers/bitmap-container.js';
import { keepBits } from '../containers/bits.js';
import { BLOCK_LAST, BLOCK_SIZE, type Container } from '../containers/container.js';
import { OBJECT_BYTES } from '../footprint.js';
import type { RangeVisitor } from '../keys.js';
import { RunningCounts } from '../running-counts.js';

/**
 * Keys in blocks of 2¹⁶, and the ways to read them. An entry is a run of full blocks, whose container is null, or one
 * partly filled block. Its first and last keys are those of the blocks, held or not.
 */
export abstract class BlockEntries {
  size = 0;
  /** Dropped when entries come or go, except at the end, and rebuilt when a rank is next needed. */
  protected counts: RunningCounts | null = null;

  constructor(
    readonly firsts: number[] = [],
    readonly lasts: number[] = [],
    readonly containers: (Container | null)[] = [],
  ) {}

  get first(): number {
    return this.firsts[0] + (this.containers[0]?.ceiling(0) ?? 0);
  }

  get last(): number {
    const entry = this.firsts.length - 1;
    const container = this.containers[entry];
    return container === null ? this.lasts[entry] : this.firsts[entry] + container.last;
  }

  get bytesUsed(): number {
    const own = 4 * OBJECT_BYTES + 3 * 8 * this.firsts.length + (this.counts?.bytesUsed ?? 0);
    return this.containers.reduce((sum, container) => sum + (container?.bytesUsed ?? 0), own);
  }

  has(key: number): boolean {
    const entry = this.seek(key);
    if (entry === this.firsts.length || this.firsts[entry] > key) return false;
    const container = this.containers[entry];
    return container === null || container.has(key & BLOCK_LAST);
  }

  hasRange(first: number, last: number): boolean {
    // A few keys tell most scattered sets, for far less than counting a long range costs.
    for (let step = 0; last - first >= 1024 && step < 64; step++) if (!this.has(first + step)) return false;
    return this.has(last) && (first === last || this.countRange(first, last) === last - first + 1);
  }

  rank(key: number): number {
    const entry = this.seek(key);
    if (entry === this.firsts.length) return this.size;
    return this.runningCounts().before(entry) + this.countIn(entry, 0, key - 1);
  }

  countRange(first: number, last: number): number {
    const entry = this.seek(first);
    if (entry === this.firsts.length) return 0;
    return last <= this.lasts[entry] ? this.countIn(entry, first, last) : this.rank(last + 1) - this.rank(first);
  }

  at(position: number): number {
    const counts = this.runningCounts();
    const entry = counts.locate(position);
    const within = position - counts.before(entry);
    const container = this.containers[entry];
    return this.firsts[entry] + (container === null ? within : container.at(within | 0));
  }

  ceiling(key: number): number {
    for (let entry = this.seek(key); entry < this.firsts.length; entry++) {
      const base = this.firsts[entry];
      const container = this.containers[entry];
      if (container === null) return Math.max(key, base);
      const offset = container.ceiling(key > base ? key & BLOCK_LAST : 0);
      if (offset >= 0) return base + offset;
    }
    return -1;
  }

  forEachRange(from: number, to: number, visit: RangeVisitor): boolean {
    const entry = this.seek(from);
    if (entry === this.firsts.length || this.firsts[entry] > to) return true;
    return to <= this.lasts[entry]
      ? this.visitEntry(entry, from, to, visit)
      : this.visitEntries(entry, from, to, visit);
  }

  fillKeys(from: number, out: Float64Array, count: number): number {
    let filled = 0;
    for (let entry = this.seek(from); entry < this.firsts.length && filled < count; entry++) {
      const base = this.firsts[entry];
      const first = Math.max(from, base);
      const container = this.containers[entry];
      if (container !== null) filled = container.fillKeys(first & BLOCK_LAST, out, count, filled, base);
      else for (let key = first, last = this.lasts[entry]; key <= last && filled < count; key++) out[filled++] = key;
    }
    return filled;
  }

  fillBits(first: number, out: Int32Array, count: number): number {
    let filled = 0;
    for (let entry = this.seek(first), from = first & BLOCK_LAST; ; entry++, from = 0) {
      const container = this.containers[entry];
      const isNext = filled === 0 || this.firsts[entry] === this.lasts[entry - 1] + 1;
      if (!(container instanceof BitmapContainer) || !isNext) return 0;
      const words = container.words.subarray(from >> 5, (from >> 5) + out.length - filled);
      const start = filled;
      out.set(words, start);
      out[start] &= -1 << from;
      filled += words.length;
      const end = keepBits(out, start, filled, count);
      if (end > 0) return end;
      if (filled === out.length) return 0;
      count = -end;
    }
  }

  /** The first entry that ends at or above `key`. */
  seek(key: number): number {
    const { firsts, lasts } = this;
    const { length } = lasts;
    if (length === 0 || key <= lasts[0]) return 0;
    // Most sets have an entry for each block in their span, so the key says where to look.
    const blocks = (key - firsts[0]) / BLOCK_SIZE;
    const guess = blocks < length ? blocks | 0 : length - 1;
    if (key > lasts[guess]) return length;
    if (key > lasts[guess - 1]) return guess;
    let low = 1;
    for (let high = guess - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (lasts[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  protected countIn(entry: number, first: number, last: number): number {
    const from = Math.max(first, this.firsts[entry]);
    const to = Math.min(last, this.lasts[entry]);
    if (from > to) return 0;
    const container = this.containers[entry];
    if (container === null) return to - from + 1;
    return to - from === BLOCK_LAST ? container.size : container.countRange(from & BLOCK_LAST, to & BLOCK_LAST);
  }

  private visitEntry(entry: number, from: number, to: number, visit: RangeVisitor): boolean {
    const base = this.firsts[entry];
    const first = Math.max(from, base);
    const last = Math.min(to, this.lasts[entry]);
    const container = this.containers[entry];
    if (container === null) return visit(first, last) !== false;
    return container.forEachRange(first & BLOCK_LAST, last & BLOCK_LAST, visit, base);
  }

  private visitEntries(entry: number, from: number, to: number, visit: RangeVisitor): boolean {
    // A run that reaches the end of its block is held back, since the next entry may carry it on.
    let heldFirst = -1;
    let heldLast = -1;
    const join: RangeVisitor = (first, last) => {
      if (heldFirst >= 0) {
        if (first === heldLast + 1) first = heldFirst;
        else if (visit(heldFirst, heldLast) === false) return false;
        heldFirst = -1;
      }
      if ((last & BLOCK_LAST) !== BLOCK_LAST) return visit(first, last);
      heldFirst = first;
      heldLast = last;
    };
    for (; entry < this.firsts.length && this.firsts[entry] <= to; entry++) {
      if (!this.visitEntry(entry, from, to, join)) return false;
    }
    return heldFirst < 0 || visit(heldFirst, heldLast) !== false;
  }

  private runningCounts(): RunningCounts {
    return this.counts ?? this.countEntries();
  }

  private countEntries(): RunningCounts {
    return (this.counts = new RunningCounts(this.firsts.length, (entry) => this.countIn(entry, 0, Infinity)));
  }
}
