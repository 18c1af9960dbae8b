import { dictionaryPays, grown } from '@tickframe/chunk/internal';
import { utf8 } from './ascii.js';

/** Up to this many, the slots are kept nearly empty: a second probe costs more than the room. */
const SMALL_TABLE = 2 ** 11;
const MAX_TABLE_BYTES = 2 ** 28;
const PAGE_BYTES = 2 ** 18;

/** A slot is a text's first eight bytes as two words, its length and its code, which is 0 while the slot is free. */
const enum Slot {
  Low,
  High,
  Length,
  Code,
  Size,
}

/**
 * Gives codes from 1 up to texts, by their bytes. The engine's `TextTable` cannot do this job: it is keyed by strings, so
 * every cell would have to be decoded to be looked up, and that costs more than all the rest of reading it. Here a text is
 * found where it lies in the file, and a string is made once for each different text.
 */
export class ByteTextTable {
  /** While true, equal texts have equal codes. */
  isDistinct = true;
  private readonly texts: (string | null)[] = [null];
  /** The texts that are not strings yet. The nth of them, from 1, is from `ends[n - 1]` to `ends[n]`. */
  private bytes = new Uint8Array(64);
  private words = new DataView(this.bytes.buffer);
  private ends = new Int32Array(16);
  private count = 0;
  private slots = new Int32Array(16 * Slot.Size);
  private shift = 28;
  /** The row of the newest text, and its slot. */
  private newestRow = -1;
  private newestSlot = 0;
  /** Random, so that no file can be made to collide. Codes do not depend on it. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  /** The source must go on for `SLACK` bytes after the text. */
  codeOf(source: DataView, start: number, end: number, row: number): number {
    if (!this.isDistinct) return this.append(source, start, end, row);
    const { slots } = this;
    const length = end - start;
    const low = firstBytes(source.getInt32(start, true), length);
    const high = length > 4 ? firstBytes(source.getInt32(start + 4, true), length - 4) : 0;
    let hash = mix(mix(this.seed, low), high);
    if (length > 8) hash = hashRest(hash, source, start + 8, end);
    for (let slot = (hash >>> this.shift) * Slot.Size; ; slot = (slot + Slot.Size) & (slots.length - 1)) {
      const code = slots[slot + Slot.Code];
      if (code === 0) {
        if (!this.makeRoom()) return this.insert(slot, low, high, this.append(source, start, end, row), row);
        return this.codeOf(source, start, end, row);
      }
      if (slots[slot + Slot.Low] !== low || slots[slot + Slot.High] !== high) continue;
      if (slots[slot + Slot.Length] === length && (length <= 8 || this.hasRest(code, source, start, length)))
        return code;
    }
  }

  /** Takes back the text that `row` brought, if it was new. No later text can have probed past its slot. */
  forget(row: number): void {
    if (row !== this.newestRow) return;
    this.newestRow = -1;
    this.count--;
    this.slots[this.newestSlot + Slot.Code] = 0;
  }

  /** The text of each code, after null for 0. No more may be added. */
  finish(): (string | null)[] {
    this.makeStrings();
    return this.texts;
  }

  /** Compares the bytes after the first eight. The last word overlaps the one before it, so that nothing is masked. */
  private hasRest(code: number, source: DataView, start: number, length: number): boolean {
    const { words } = this;
    const own = this.ends[code - 1];
    const last = length - 4;
    for (let i = 8; i < last; i += 4)
      if (words.getInt32(own + i, true) !== source.getInt32(start + i, true)) return false;
    return words.getInt32(own + last, true) === source.getInt32(start + last, true);
  }

  private append(source: DataView, start: number, end: number, row: number): number {
    this.newestRow = row;
    if (!this.isDistinct && this.ends[this.count] > PAGE_BYTES) this.makeStrings();
    const at = this.ends[this.count++];
    const length = end - start;
    if (at + length + 4 > this.bytes.length)
      this.words = new DataView((this.bytes = grown(this.bytes, at + length + 4)).buffer);
    for (let i = 0, { words } = this; i < length; i += 4)
      words.setInt32(at + i, source.getInt32(start + i, true), true);
    (this.ends = grown(this.ends, this.count + 1))[this.count] = at + length;
    return this.texts.length - 1 + this.count;
  }

  private insert(slot: number, low: number, high: number, code: number, row: number): number {
    const { slots, ends } = this;
    slots[slot + Slot.Low] = low;
    slots[slot + Slot.High] = high;
    slots[slot + Slot.Length] = ends[code] - ends[code - 1];
    slots[slot + Slot.Code] = code;
    this.newestSlot = slot;
    if (ends[code] > MAX_TABLE_BYTES || !dictionaryPays(code, row + 1)) this.isDistinct = false;
    return code;
  }

  /** Makes room for one more text, and says whether that moved the others. */
  private makeRoom(): boolean {
    const count = this.count + 1;
    const isFull = count * Slot.Size * (count < SMALL_TABLE ? 8 : 2) > this.slots.length;
    if (isFull) this.rehash();
    return isFull;
  }

  private rehash(): void {
    const { slots: old, ends } = this;
    const slots = (this.slots = new Int32Array(2 * old.length));
    this.shift--;
    for (let from = 0; from < old.length; from += Slot.Size) {
      const code = old[from + Slot.Code];
      if (code === 0) continue;
      let hash = mix(mix(this.seed, old[from + Slot.Low]), old[from + Slot.High]);
      if (old[from + Slot.Length] > 8) hash = hashRest(hash, this.words, ends[code - 1] + 8, ends[code]);
      let slot = (hash >>> this.shift) * Slot.Size;
      while (slots[slot + Slot.Code] !== 0) slot = (slot + Slot.Size) & (slots.length - 1);
      for (let i = 0; i < Slot.Size; i++) slots[slot + i] = old[from + i];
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

function firstBytes(word: number, count: number): number {
  return count >= 4 ? word : word & ~(-1 << (8 * count));
}

function mix(hash: number, word: number): number {
  return Math.imul(hash ^ (hash >>> 15) ^ word, 0x2c9277b5);
}

function hashRest(hash: number, source: DataView, at: number, end: number): number {
  for (; at < end - 4; at += 4) hash = mix(hash, source.getInt32(at, true));
  return mix(hash, source.getInt32(end - 4, true));
}
