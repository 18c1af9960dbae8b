import { ArrayContainer } from '../containers/array-container.js';
import { BitmapContainer } from '../containers/bitmap-container.js';
import { BLOCK_LAST, BLOCK_SIZE, type Container } from '../containers/container.js';
import { MAX_KEY, type RangeVisitor } from '../keys.js';
import type { Form } from './form.js';
import { RunningCounts } from './running-counts.js';

const blockStart = (key: number): number => Math.floor(key / BLOCK_SIZE) * BLOCK_SIZE;

/** Keys in blocks of 2¹⁶. An entry is a run of full blocks, whose container is null, or one partly filled block. */
export class BlockList implements Form {
  size = 0;
  private firsts: number[] = [];
  private lasts: number[] = [];
  private containers: (Container | null)[] = [];
  /** Dropped when entries come or go, and rebuilt when a rank is next needed. */
  private counts: RunningCounts | null = null;
  private token = {};

  static from(form: Form): BlockList {
    const blocks = new BlockList();
    form.forEachRange(0, MAX_KEY, (first, last) => void blocks.addRange(first, last));
    return blocks;
  }

  get first(): number {
    return this.ceiling(0);
  }

  get last(): number {
    if (this.size === 0) return -1;
    const entry = this.firsts.length - 1;
    const container = this.containers[entry];
    return container === null ? this.lasts[entry] : this.firsts[entry] + container.last();
  }

  has(key: number): boolean {
    const entry = this.seek(key);
    if (entry === this.firsts.length || this.firsts[entry] > key) return false;
    return this.containers[entry]?.has(key - this.firsts[entry]) ?? true;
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
    return this.firsts[entry] + (this.containers[entry]?.at(within) ?? within);
  }

  ceiling(key: number): number {
    for (let entry = this.seek(key); entry < this.firsts.length; entry++) {
      const from = Math.max(0, key - this.firsts[entry]);
      const offset = this.containers[entry]?.ceiling(from) ?? from;
      if (offset >= 0) return this.firsts[entry] + offset;
    }
    return -1;
  }

  forEachRange(from: number, to: number, visit: RangeVisitor): boolean {
    // A run is held back until the next one is seen, since runs of neighbouring entries may join.
    let heldFirst = -1;
    let heldLast = -2;
    for (let entry = this.seek(from); entry < this.firsts.length && this.firsts[entry] <= to; entry++) {
      const base = this.firsts[entry];
      const container = this.containers[entry];
      const limit = Math.min(to, this.lasts[entry]) - base;
      for (let offset = Math.max(0, from - base); offset <= limit;) {
        const start = container === null ? offset : container.ceiling(offset);
        if (start < 0 || start > limit) break;
        const end = container === null ? limit : container.runEnd(start, limit);
        if (base + start !== heldLast + 1) {
          if (heldFirst >= 0 && visit(heldFirst, heldLast) === false) return false;
          heldFirst = base + start;
        }
        heldLast = base + end;
        offset = end + 1;
      }
    }
    return heldFirst < 0 || visit(heldFirst, heldLast) !== false;
  }

  fillKeys(from: number, out: Float64Array, count: number): void {
    for (let entry = this.seek(from), filled = 0; filled < count; entry++) {
      const base = this.firsts[entry];
      const container = this.containers[entry];
      if (container !== null) filled = container.fillKeys(Math.max(0, from - base), base, out, filled, count);
      else for (let key = Math.max(from, base); key <= this.lasts[entry] && filled < count; key++) out[filled++] = key;
    }
  }

  addRange(first: number, last: number): Form {
    this.write(first, last, true);
    return this;
  }

  deleteRange(first: number, last: number): Form {
    this.write(first, last, false);
    return this;
  }

  /** Appends `first + i` wherever `flags[i]` is 1. The keys must lie above those held. */
  appendFlagged(first: number, flags: Int32Array, count: number): void {
    for (let start = 0; start < count;) {
      const base = blockStart(first + start);
      const end = Math.min(count, base - first + BLOCK_SIZE);
      const entry = this.seek(base);
      const held = entry < this.firsts.length ? this.writable(entry) : new BitmapContainer();
      const bitmap = held instanceof BitmapContainer ? held : BitmapContainer.from(held);
      const before = bitmap.size;
      bitmap.addFlagged(first + start - base, flags, start, end);
      if (entry === this.firsts.length) this.splice(entry, 0, base, base + BLOCK_LAST, bitmap);
      const blockIsDone = end < count || first + end === base + BLOCK_SIZE;
      this.settle(entry, blockIsDone ? bitmap.shrunk() : bitmap, before);
      start = end;
    }
  }

  clone(): Form {
    const copy = new BlockList();
    copy.size = this.size;
    copy.firsts = this.firsts.slice();
    copy.lasts = this.lasts.slice();
    copy.containers = this.containers.slice();
    // The containers are now shared, so neither list may write to them.
    this.token = {};
    return copy;
  }

  private write(first: number, last: number, present: boolean): void {
    while (first <= last) {
      const base = blockStart(first);
      const wholeBlocks = first === base && last - base >= BLOCK_LAST;
      const end = wholeBlocks ? blockStart(last + 1) - 1 : Math.min(last, base + BLOCK_LAST);
      if (wholeBlocks) this.writeBlocks(first, end, present);
      else this.writeWithinBlock(base, first - base, end - base, present);
      first = end + 1;
    }
  }

  private writeWithinBlock(base: number, first: number, last: number, present: boolean): void {
    let entry = this.seek(base);
    const found = entry < this.firsts.length && this.firsts[entry] <= base;
    if (!found || this.containers[entry] === null) {
      if (found === present) return;
      const container = found ? new BitmapContainer().addRange(0, BLOCK_LAST) : new ArrayContainer();
      container.owner = this.token;
      if (found) this.writeBlocks(base, base + BLOCK_LAST, false);
      this.splice((entry = this.seek(base)), 0, base, base + BLOCK_LAST, container);
      this.size += container.size;
    }
    const container = this.writable(entry);
    const before = container.size;
    this.settle(entry, present ? container.addRange(first, last) : container.deleteRange(first, last), before);
  }

  /** Records a written container, whose entry goes when it is empty and joins the runs when it is full. */
  private settle(entry: number, container: Container, sizeBefore: number): void {
    container.owner = this.token;
    this.containers[entry] = container;
    this.size += container.size - sizeBefore;
    this.counts?.add(entry, container.size - sizeBefore);
    if (container.size === 0 || container.size === BLOCK_SIZE) {
      this.writeBlocks(this.firsts[entry], this.lasts[entry], container.size > 0);
    }
  }

  private writeBlocks(first: number, last: number, present: boolean): void {
    const { firsts, lasts, containers } = this;
    let start = this.seek(first);
    let end = start;
    for (; end < firsts.length && firsts[end] <= last; end++) this.size -= this.countIn(end, first, last);
    if (start > 0 && lasts[start - 1] === first - 1 && containers[start - 1] === null) start--;
    if (end < firsts.length && firsts[end] === last + 1 && containers[end] === null) end++;
    const outerFirst = end > start ? Math.min(first, firsts[start]) : first;
    const outerLast = end > start ? Math.max(last, lasts[end - 1]) : last;
    for (const list of [firsts, lasts, containers]) list.splice(start, end - start);
    this.counts = null;
    if (present) {
      this.splice(start, 0, outerFirst, outerLast, null);
      this.size += last - first + 1;
      return;
    }
    if (outerLast > last) this.splice(start, 0, last + 1, outerLast, null);
    if (outerFirst < first) this.splice(start, 0, outerFirst, first - 1, null);
  }

  private splice(entry: number, replaced: number, first: number, last: number, container: Container | null): void {
    this.firsts.splice(entry, replaced, first);
    this.lasts.splice(entry, replaced, last);
    this.containers.splice(entry, replaced, container);
    this.counts = null;
  }

  private writable(entry: number): Container {
    const container = this.containers[entry]!;
    return container.owner === this.token ? container : container.clone();
  }

  private countIn(entry: number, first: number, last: number): number {
    const base = this.firsts[entry];
    const from = Math.max(first, base) - base;
    const to = Math.min(last, this.lasts[entry]) - base;
    if (from > to) return 0;
    const container = this.containers[entry];
    if (container === null) return to - from + 1;
    return to - from === BLOCK_LAST ? container.size : container.countRange(from, to);
  }

  private runningCounts(): RunningCounts {
    return (this.counts ??= new RunningCounts(this.firsts.length, (entry) => this.countIn(entry, 0, MAX_KEY)));
  }

  /** The first entry that ends at or above `key`. */
  private seek(key: number): number {
    const { lasts } = this;
    let low = 0;
    for (let high = lasts.length; low < high;) {
      const middle = (low + high) >> 1;
      if (lasts[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
