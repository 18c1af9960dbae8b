import { grown } from '@tickframe/chunk';
import { utf8 } from './ascii.js';

/** From this many different texts on, a column in which most are used once stops looking for repeats. */
const LARGE_TABLE = 2 ** 16;
const MAX_TABLE = 2 ** 22;
const MAX_TABLE_BYTES = 2 ** 28;
const PAGE_BYTES = 2 ** 18;

/** Random, so that no file can be made to collide. Codes do not depend on it. */
export const HASH_SEED = /* @__PURE__ */ Math.floor(/* @__PURE__ */ Math.random() * 2 ** 30);

export function hashStep(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x2c9277b5);
}

/** Gives codes from 1 up to texts, by their bytes, so that a string is made once for each and not for each cell. */
export class TextTable {
  /** While true, equal texts have equal codes. */
  isDistinct = true;
  private readonly texts: (string | null)[] = [null];
  /** The texts that are not strings yet. The nth of them, from 1, is from `ends[n - 1]` to `ends[n]`. */
  private bytes = new Uint8Array(64);
  private ends = new Int32Array(16);
  private count = 0;
  /** Pairs of a hash and a code, with code 0 where free. */
  private slots = new Int32Array(32);
  private shift = 28;

  codeOf(source: Uint8Array, start: number, end: number, hash: number, row: number): number {
    if (!this.isDistinct) return this.append(source, start, end);
    const { slots, bytes, ends } = this;
    for (let slot = 2 * (hash >>> this.shift); ; slot = (slot + 2) & (slots.length - 1)) {
      const code = slots[slot + 1];
      if (code === 0) return this.insert(slot, hash, this.append(source, start, end), row);
      if (slots[slot] !== hash) continue;
      let at = ends[code - 1];
      if (ends[code] - at !== end - start) continue;
      let from = start;
      while (from < end && bytes[at++] === source[from]) from++;
      if (from === end) return code;
    }
  }

  /** The text of each code, after null for 0. No more may be added. */
  finish(): (string | null)[] {
    this.makeStrings();
    return this.texts;
  }

  private append(source: Uint8Array, start: number, end: number): number {
    if (!this.isDistinct && this.ends[this.count] > PAGE_BYTES) this.makeStrings();
    let at = this.ends[this.count++];
    const bytes = (this.bytes = grown(this.bytes, at + end - start));
    while (start < end) bytes[at++] = source[start++];
    (this.ends = grown(this.ends, this.count + 1))[this.count] = at;
    return this.texts.length - 1 + this.count;
  }

  private insert(slot: number, hash: number, code: number, row: number): number {
    this.slots[slot] = hash;
    this.slots[slot + 1] = code;
    if (code >= MAX_TABLE || this.ends[code] > MAX_TABLE_BYTES || (code >= LARGE_TABLE && code > 0.75 * row)) {
      this.isDistinct = false;
    } else if (8 * code > this.slots.length) {
      this.rehash();
    }
    return code;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    this.shift--;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = 2 * (old[from] >>> this.shift);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }

  /** Decoding costs by the call, so ASCII is decoded in one go and then cut up. */
  private makeStrings(): void {
    const { bytes, ends, count, texts } = this;
    const page = utf8.decode(bytes.subarray(0, ends[count]));
    const isAscii = page.length === ends[count];
    for (let i = 0; i < count; i++) {
      texts.push(isAscii ? page.slice(ends[i], ends[i + 1]) : utf8.decode(bytes.subarray(ends[i], ends[i + 1])));
    }
    this.count = 0;
  }
}
