import { OBJECT_BYTES, TYPED_ARRAY_BYTES } from '../footprint.js';
import type { RangeVisitor } from '../keys.js';
import { RunningCounts } from '../running-counts.js';
import type { Bounds } from '../runs/bounds.js';
import { boundsOf } from '../runs/runs.js';
import { bitsAt, lowestBit, popCount, wordMask } from './bits.js';
import { BLOCK_LAST, BLOCK_SIZE, BLOCK_WORDS, type Container, MAX_ARRAY_SIZE } from './container.js';
import { containerOfRuns, containerOfWords, writeWords } from './conversions.js';

/** Words are counted in groups of 2⁴. */
const GROUP_BITS = 4;
const GROUP_WORDS = 1 << GROUP_BITS;
/** Scanning this many offsets is as quick as asking the counts. */
const NEAR = 1024;
/** A bitmap that lacks no more offsets than this becomes runs. */
const FEW_GAPS = 8;

/** A bit for each offset. */
export class BitmapContainer implements Container {
  shared = false;
  /** Made when a rank is first needed, and kept up by every write after that. */
  private counts: RunningCounts | null = null;

  constructor(
    readonly words: Int32Array = new Int32Array(BLOCK_WORDS),
    public size = 0,
  ) {}

  static from(source: Container): BitmapContainer {
    return new BitmapContainer(writeWords(source, new Int32Array(BLOCK_WORDS)), source.size);
  }

  get last(): number {
    const word = this.words[BLOCK_WORDS - 1];
    return word === 0 ? this.at(this.size - 1) : BLOCK_LAST - Math.clz32(word);
  }

  get maxRuns(): number {
    return Math.min(this.size, BLOCK_SIZE - this.size + 1);
  }

  get bytesUsed(): number {
    return OBJECT_BYTES + TYPED_ARRAY_BYTES + 4 * BLOCK_WORDS + (this.counts?.bytesUsed ?? 0);
  }

  has(offset: number): boolean {
    return ((this.words[offset >> 5] >>> offset) & 1) === 1;
  }

  countRange(first: number, last: number): number {
    if (last - first < NEAR) return this.countBits(first, last);
    return this.countThrough(last) - (first === 0 ? 0 : this.countThrough(first - 1));
  }

  at(position: number): number {
    const { words } = this;
    const counts = this.runningCounts();
    const group = counts.locate(position);
    let left = (position - counts.before(group)) | 0;
    let i = group << GROUP_BITS;
    for (let count = popCount(words[i]); count <= left; count = popCount(words[++i])) left -= count;
    let word = words[i];
    for (; left > 0; left--) word &= (word - 1) | 0;
    return (i << 5) + lowestBit(word);
  }

  ceiling(offset: number): number {
    const word = this.words[offset >> 5] >> offset;
    if (word !== 0) return offset + lowestBit(word);
    const limit = Math.min(BLOCK_LAST, offset + NEAR);
    const near = this.scan(offset, limit, 0);
    if (near <= limit) return near;
    const rank = limit === BLOCK_LAST ? this.size : this.countThrough(limit);
    return rank < this.size ? this.at(rank) : -1;
  }

  forEachRange(from: number, to: number, visit: RangeVisitor, base: number): boolean {
    for (let first = this.scan(from, to, 0); first <= to;) {
      const end = Math.min(to + 1, this.scan(first, to, -1));
      if (visit(base + first, base + (end - 1)) === false) return false;
      first = end < to ? this.scan(end, to, 0) : BLOCK_SIZE;
    }
    return true;
  }

  fillKeys(from: number, out: Float64Array, end: number, filled: number, base: number): number {
    return listBits(this.words, from, out, end, filled, base);
  }

  addRange(first: number, last: number): Container {
    for (let i = first >> 5; i <= last >> 5; i++) this.addBits(i, wordMask(i, first, last));
    return this.size < BLOCK_SIZE - FEW_GAPS ? this : this.settled();
  }

  /** Adds the runs from index `at` on that lie in the block at `base`, and gives the index of the first that does not. */
  addRuns(bounds: Bounds, at: number, base: number): number {
    for (; at < bounds.length && bounds[at + 1] - base <= BLOCK_LAST; at += 2) {
      const first = (bounds[at] - base) | 0;
      const last = (bounds[at + 1] - base) | 0;
      for (let i = first >> 5; i <= last >> 5; i++) this.addBits(i, wordMask(i, first, last));
    }
    return at;
  }

  /** Adds `offset + i - start` wherever bit `i` of `mask` is set. No offset from `offset` on may be held yet. */
  addMasked(offset: number, mask: Int32Array, start: number, end: number): void {
    const wholeWords = ((offset | start) & 31) === 0 && this.counts === null ? (end - start) >> 5 : 0;
    this.size += copyWords(mask, start >> 5, this.words, offset >> 5, wholeWords);
    offset += 32 * wholeWords;
    for (let i = start + 32 * wholeWords; i < end;) {
      const count = Math.min(end - i, 32 - (offset & 31));
      this.addBits(offset >> 5, bitsAt(mask, i, count) << offset);
      i += count;
      offset += count;
    }
  }

  deleteRange(first: number, last: number): Container {
    const { words } = this;
    for (let i = first >> 5; i <= last >> 5; i++) {
      const gone = words[i] & wordMask(i, first, last);
      words[i] ^= gone;
      this.resize(i, 0 - popCount(gone));
    }
    return this.settled();
  }

  /** Moves the offsets from `first` to `last`, if there are any and they land on free bits of the same word. */
  nudge(first: number, last: number, delta: number): boolean {
    const i = first >> 5;
    if (last >> 5 !== i || (first + delta) >> 5 !== i || (last + delta) >> 5 !== i) return false;
    const bits = this.words[i] & wordMask(i, first, last);
    const rest = this.words[i] ^ bits;
    const moved = delta > 0 ? bits << delta : bits >>> -delta;
    if (bits === 0 || (rest & moved) !== 0) return false;
    this.words[i] = rest | moved;
    return true;
  }

  /** Another kind in place of a bitmap that is nearly empty or nearly full, by a margin that stops it flipping back. */
  settled(): Container {
    if (this.size <= MAX_ARRAY_SIZE / 4) return containerOfWords(this.words, this.size);
    return this.size < BLOCK_SIZE - FEW_GAPS ? this : containerOfRuns(boundsOf(this));
  }

  clone(): Container {
    return new BitmapContainer(this.words.slice(), this.size);
  }

  private addBits(index: number, bits: number): void {
    const fresh = bits & ~this.words[index];
    this.words[index] |= fresh;
    this.resize(index, popCount(fresh));
  }

  private resize(index: number, change: number): void {
    this.size += change;
    this.counts?.add(index >> GROUP_BITS, change);
  }

  /** The first offset from `offset` on whose bit is set, or clear if `flip` is −1. Above `limit` if there is none. */
  private scan(offset: number, limit: number, flip: 0 | -1): number {
    const { words } = this;
    let i = offset >> 5;
    let word = (words[i] ^ flip) & (-1 << offset);
    while (word === 0) {
      if (++i > limit >> 5) return BLOCK_SIZE;
      word = words[i] ^ flip;
    }
    return (i << 5) + lowestBit(word);
  }

  private countBits(first: number, last: number): number {
    const { words } = this;
    let count = 0;
    let word = words[first >> 5] & (-1 << first);
    for (let i = first >> 5; i < last >> 5; word = words[++i]) count += popCount(word);
    return count + popCount(word << (31 - (last & 31)));
  }

  private countThrough(offset: number): number {
    const group = offset >> (5 + GROUP_BITS);
    return this.runningCounts().before(group) + this.countBits(group << (5 + GROUP_BITS), offset);
  }

  private runningCounts(): RunningCounts {
    return this.counts ?? this.countGroups();
  }

  private countGroups(): RunningCounts {
    const width = 32 * GROUP_WORDS;
    const countGroup = (group: number): number => this.countBits(group * width, (group + 1) * width - 1);
    return (this.counts = new RunningCounts(BLOCK_WORDS / GROUP_WORDS, countGroup));
  }
}

/** Gives how many bits it copied. */
function copyWords(from: Int32Array, start: number, to: Int32Array, at: number, count: number): number {
  let bits = 0;
  for (let i = 0; i < count; i++) bits += popCount((to[at + i] = from[start + i]));
  return bits;
}

export function listBits(
  words: Int32Array,
  from: number,
  out: Float64Array,
  end: number,
  filled: number,
  base: number,
): number {
  for (let i = from >> 5, mask = -1 << from; i < words.length && filled < end; i++, mask = -1) {
    const wordBase = base + (i << 5);
    let word = words[i] & mask;
    const stop = (filled + popCount(word)) | 0;
    if (stop + 4 > end) {
      for (; filled < end && word !== 0; word &= (word - 1) | 0) out[filled++] = wordBase + lowestBit(word);
      continue;
    }
    // Four at a time halves the mispredicted branches. What is written past the last bit is written over next.
    for (let at = filled, top = wordBase + 31; word !== 0; at = (at + 4) | 0) {
      const second = word & ((word - 1) | 0);
      const third = second & ((second - 1) | 0);
      const fourth = third & ((third - 1) | 0);
      out[at] = top - Math.clz32(word ^ second);
      out[(at + 1) | 0] = top - Math.clz32(second ^ third);
      out[(at + 2) | 0] = top - Math.clz32(third ^ fourth);
      word = fourth & ((fourth - 1) | 0);
      out[(at + 3) | 0] = top - Math.clz32(fourth ^ word);
    }
    filled = stop;
  }
  return filled;
}
