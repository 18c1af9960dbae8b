import { BitmapContainer } from '../containers/bitmap-container.js';
import { combineContainers } from '../containers/combine-containers.js';
import { BLOCK_LAST, BLOCK_SIZE, blockStart, type Container } from '../containers/container.js';
import { containerOfRuns } from '../containers/conversions.js';
import { TinyContainer } from '../containers/tiny-container.js';
import { MAX_KEY, type RangeVisitor } from '../keys.js';
import { DIFFERENCE, UNION } from '../operation.js';
import type { Bounds } from '../runs/bounds.js';
import { boundsOf, copyBounds } from '../runs/runs.js';
import { BlockEntries } from './block-entries.js';
import { FEW_RANGES, type Form } from './form.js';
import { formOfRuns, RangeList } from './range-list.js';

/** Writing this many runs to a container one by one costs about as much as making it anew. */
const MAX_RUNS_WRITTEN = 128;
/** Making a list anew costs about as much as moving all its entries along this many times. */
const MAX_SPLICES = 64;

/** The form for large or scattered sets: blocks that can be written. */
export class BlockList extends BlockEntries implements Form {
  /** How many entries the current `writeAll` has moved along. */
  private displaced = 0;
  /**
   * The container last written, until entries move. Among thousands of sets the three lists are rarely in the
   * processor's cache, and with this a run of appends need not read them.
   */
  private recent: Container | null = null;
  private recentEntry = 0;
  private recentBase = 0;

  static from(form: Form): BlockList {
    return form instanceof BlockList ? form : new BlockList().appendRuns(boundsOf(form));
  }

  addRange(first: number, last: number): Form {
    this.write(first, last, true);
    return this.settled();
  }

  deleteRange(first: number, last: number): Form {
    this.write(first, last, false);
    return this.settled();
  }

  /** Adds or deletes the keys of `other`. Gives up part of the way, with false, once a new list would be cheaper. */
  writeAll(other: Form, present: boolean): boolean {
    const budget = MAX_SPLICES * (this.firsts.length + MAX_SPLICES);
    this.displaced = 0;
    const write: RangeVisitor = (first, last) => {
      this.write(first, last, present);
      return this.displaced <= budget;
    };
    if (present && other instanceof RangeList) return this.addRuns(other.bounds, budget);
    if (!(other instanceof BlockList)) return other.forEachRange(0, MAX_KEY, write);
    return other.containers.every((theirs, at) => {
      const base = other.firsts[at];
      if (theirs === null) return write(base, other.lasts[at]);
      if (theirs.maxRuns <= MAX_RUNS_WRITTEN) return theirs.forEachRange(0, BLOCK_LAST, write, base);
      const entry = this.open(base, present);
      if (entry >= 0) {
        const ours = this.containers[entry]!;
        this.replace(entry, combineContainers(ours, theirs, present ? UNION : DIFFERENCE), ours.size);
      }
      return this.displaced <= budget;
    });
  }

  /** Makes a short move within a bitmap, which changes no count. False when the move needs a delete and an add. */
  nudge(first: number, last: number, delta: number): boolean {
    if (last - first + Math.abs(delta) >= 32) return false;
    const entry = this.seek(first);
    if (entry === this.firsts.length || this.firsts[entry] > first) return false;
    const container = this.containers[entry];
    if (!(container instanceof BitmapContainer) || container.shared) return false;
    return container.nudge(first & BLOCK_LAST, last & BLOCK_LAST, delta | 0);
  }

  /** Appends blocks that lie above those held: full ones if `container` is null, else one. */
  append(first: number, last: number, container: Container | null): void {
    const end = this.firsts.length;
    const size = container === null ? last - first + 1 : container.size;
    if (size === 0) return;
    if (size < BLOCK_SIZE) {
      this.insert(end, first, last, container);
    } else if (end > 0 && this.containers[end - 1] === null && this.lasts[end - 1] === first - 1) {
      this.lasts[end - 1] = last;
      this.counts?.add(end - 1, size);
    } else {
      this.insert(end, first, last, null);
    }
    this.size += size;
  }

  /** Appends runs that lie above the keys held. */
  appendRuns(bounds: Bounds): this {
    for (let start = 0, end = 0; start < bounds.length; start = end) {
      const base = blockStart(bounds[start]);
      while (end < bounds.length && bounds[end + 1] <= base + BLOCK_LAST) end += 2;
      if (end > start && this.seek(base) === this.firsts.length) {
        this.append(base, base + BLOCK_LAST, containerOfRuns(bounds, start, end));
      } else {
        end = Math.max(end, start + 2);
        for (let at = start; at < end; at += 2) this.write(bounds[at], bounds[at + 1], true);
      }
    }
    return this;
  }

  /** Appends `first + i` wherever bit `i` of `mask` is set. The keys must lie above those held. */
  appendMasked(first: number, mask: Int32Array, count: number): void {
    for (let start = 0; start < count;) {
      const offset = (first + start) & BLOCK_LAST;
      const end = Math.min(count, start + BLOCK_SIZE - offset);
      const entry = this.open(first + start - offset, true);
      const held = this.containers[entry]!;
      const { size } = held;
      const bitmap = held instanceof BitmapContainer ? held : BitmapContainer.from(held);
      bitmap.addMasked(offset, mask, start, end);
      this.replace(entry, offset + end - start === BLOCK_SIZE ? bitmap.settled() : bitmap, size);
      start = end;
    }
  }

  /** A list of ranges in place of blocks that are sure to hold only a few. */
  settled(): Form {
    const { containers } = this;
    if ((this.recent?.maxRuns ?? 0) > FEW_RANGES || containers.length > FEW_RANGES) return this;
    for (let entry = 0, runs = 0; entry < containers.length; entry++) {
      if ((runs += containers[entry]?.maxRuns ?? 1) > FEW_RANGES) return this;
    }
    return formOfRuns(copyBounds(this));
  }

  /** A copy, moved by a whole number of blocks. */
  clone(delta = 0): BlockList {
    for (const container of this.containers) if (container !== null) container.shared = true;
    const move = (key: number): number => key + delta;
    const copy = new BlockList(this.firsts.map(move), this.lasts.map(move), this.containers.slice());
    copy.size = this.size;
    return copy;
  }

  /** A filter adds many short runs to one bitmap in each cycle. They are counted once, not one by one. */
  private addRuns(bounds: Bounds, budget: number): boolean {
    for (let at = 0; at < bounds.length && this.displaced <= budget;) {
      this.write(bounds[at], bounds[at + 1], true);
      at += 2;
      const { recent, recentBase } = this;
      if (!(recent instanceof BitmapContainer) || recent.shared || !(bounds[at] >= recentBase)) continue;
      const { size } = recent;
      at = recent.addRuns(bounds, at, recentBase);
      if (recent.size > size) this.replace(this.recentEntry, recent.settled(), size);
    }
    return this.displaced <= budget;
  }

  private write(first: number, last: number, present: boolean): void {
    while (last - first > BLOCK_LAST - (first & BLOCK_LAST)) {
      const wholeBlocks = (first & BLOCK_LAST) === 0;
      const end = wholeBlocks ? blockStart(last + 1) - 1 : blockStart(first) + BLOCK_LAST;
      if (wholeBlocks) this.writeBlocks(first, end, present);
      else this.writeWithinBlock(first, end, present);
      first = end + 1;
    }
    if (first <= last) this.writeWithinBlock(first, last, present);
  }

  private writeWithinBlock(first: number, last: number, present: boolean): void {
    const base = blockStart(first);
    const recent = base === this.recentBase ? this.recent : null;
    const entry = recent === null ? this.open(base, present) : this.recentEntry;
    if (entry < 0) return;
    const held = recent ?? this.containers[entry]!;
    const { size } = held;
    const container = held.shared ? held.clone() : held;
    const from = first & BLOCK_LAST;
    const to = last & BLOCK_LAST;
    this.replace(entry, present ? container.addRange(from, to) : container.deleteRange(from, to), size);
  }

  /** The block's own entry, with a container. −1 when the block is already all present or all absent, as asked. */
  private open(base: number, present: boolean): number {
    const entry = this.seek(base);
    const found = entry < this.firsts.length && this.firsts[entry] <= base;
    if (found && this.containers[entry] !== null) return entry;
    return found === present ? -1 : this.addEntry(base, found);
  }

  private addEntry(base: number, full: boolean): number {
    if (full) this.writeBlocks(base, base + BLOCK_LAST, false);
    const entry = this.seek(base);
    this.insert(entry, base, base + BLOCK_LAST, full ? new TinyContainer(0, BLOCK_LAST) : new TinyContainer());
    if (full) this.size += BLOCK_SIZE;
    return entry;
  }

  /** Records a written container, whose entry goes when it is empty and joins the runs when it is full. */
  private replace(entry: number, container: Container, sizeBefore: number): void {
    const { size } = container;
    if (container !== this.recent) {
      this.containers[entry] = this.recent = container;
      this.recentEntry = entry;
      this.recentBase = this.firsts[entry];
    }
    this.size += size - sizeBefore;
    this.counts?.add(entry, size - sizeBefore);
    if (size === 0 || size === BLOCK_SIZE) this.writeBlocks(this.firsts[entry], this.lasts[entry], size > 0);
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
    if (end > start) {
      this.displaced += firsts.length - end;
      for (const list of [firsts, lasts, containers]) list.splice(start, end - start);
      this.counts = this.recent = null;
    }
    if (present) {
      this.insert(start, outerFirst, outerLast, null);
      this.size += last - first + 1;
      return;
    }
    if (outerLast > last) this.insert(start, last + 1, outerLast, null);
    if (outerFirst < first) this.insert(start, outerFirst, first - 1, null);
  }

  private insert(entry: number, first: number, last: number, container: Container | null): void {
    const { firsts, lasts, containers } = this;
    if (entry === firsts.length) {
      firsts.push(first);
      lasts.push(last);
      containers.push(container);
      this.counts?.push(this.countIn(entry, first, last));
      return;
    }
    this.displaced += firsts.length - entry;
    firsts.splice(entry, 0, first);
    lasts.splice(entry, 0, last);
    containers.splice(entry, 0, container);
    this.counts = this.recent = null;
  }
}
