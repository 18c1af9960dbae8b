import { ArrayContainer, MAX_ARRAY_SIZE } from './array-container.js';
import { lowestBit, popCount, wordMask } from './bits.js';
import { BLOCK_LAST, type Container } from './container.js';

const WORDS = 2048;

/** A bit for each offset. */
export class BitmapContainer implements Container {
  owner: object | null = null;

  constructor(
    private readonly words = new Int32Array(WORDS),
    public size = 0,
  ) {}

  static from(source: Container): BitmapContainer {
    const bitmap = new BitmapContainer();
    for (let i = 0; i < source.size; i++) {
      const offset = source.at(i);
      bitmap.words[offset >> 5] |= 1 << offset;
    }
    bitmap.size = source.size;
    return bitmap;
  }

  has(offset: number): boolean {
    return ((this.words[offset >> 5] >>> offset) & 1) === 1;
  }

  countRange(first: number, last: number): number {
    let count = 0;
    for (let i = first >> 5; i <= last >> 5; i++) count += popCount(this.words[i] & wordMask(i, first, last));
    return count;
  }

  at(position: number): number {
    let i = 0;
    for (let count = popCount(this.words[0]); count <= position; count = popCount(this.words[++i])) position -= count;
    let word = this.words[i];
    for (; position > 0; position--) word &= word - 1;
    return (i << 5) + lowestBit(word);
  }

  ceiling(offset: number): number {
    const { words } = this;
    let i = offset >> 5;
    let word = words[i] & (-1 << offset);
    while (word === 0) {
      if (++i === WORDS) return -1;
      word = words[i];
    }
    return (i << 5) + lowestBit(word);
  }

  last(): number {
    let i = WORDS - 1;
    while (this.words[i] === 0) i--;
    return (i << 5) + 31 - Math.clz32(this.words[i]);
  }

  runEnd(offset: number, limit: number): number {
    let i = offset >> 5;
    let gaps = ~this.words[i] & (-1 << offset);
    while (gaps === 0) {
      if (++i > limit >> 5) return limit;
      gaps = ~this.words[i];
    }
    return Math.min(limit, (i << 5) + lowestBit(gaps) - 1);
  }

  fillKeys(from: number, base: number, out: Float64Array, filled: number, end: number): number {
    const { words } = this;
    for (let i = from >> 5; i < WORDS && filled < end; i++) {
      const wordBase = base + (i << 5);
      let word = i === from >> 5 ? words[i] & (-1 << from) : words[i];
      for (; word !== 0 && filled < end; word &= word - 1) out[filled++] = wordBase + lowestBit(word);
    }
    return filled;
  }

  addRange(first: number, last: number): Container {
    const { words } = this;
    for (let i = first >> 5; i <= last >> 5; i++) {
      const fresh = ~words[i] & wordMask(i, first, last);
      words[i] |= fresh;
      this.size += popCount(fresh);
    }
    return this;
  }

  /** Adds `offset + i - start` wherever `flags[i]` is 1. The offsets must be new. No branch depends on a flag. */
  addFlagged(offset: number, flags: Int32Array, start: number, end: number): void {
    const { words } = this;
    for (let i = start; i < end;) {
      const index = offset >> 5;
      const stop = Math.min(end, i + 32 - (offset & 31));
      let word = 0;
      for (; i < stop; i++, offset++) word |= flags[i] << offset;
      words[index] |= word;
      this.size += popCount(word);
    }
  }

  deleteRange(first: number, last: number): Container {
    const { words } = this;
    for (let i = first >> 5; i <= last >> 5; i++) {
      const gone = words[i] & wordMask(i, first, last);
      words[i] ^= gone;
      this.size -= popCount(gone);
    }
    return this.shrunk();
  }

  /** An array in place of a sparse bitmap. The threshold is below the array's limit, so that neither flips back at once. */
  shrunk(): Container {
    if (this.size > MAX_ARRAY_SIZE / 4) return this;
    const offsets = new Uint16Array(this.size);
    for (let i = 0, offset = -1; i < this.size && offset < BLOCK_LAST; i++)
      offsets[i] = offset = this.ceiling(offset + 1);
    return new ArrayContainer(offsets, this.size);
  }

  clone(): Container {
    return new BitmapContainer(this.words.slice(), this.size);
  }
}
