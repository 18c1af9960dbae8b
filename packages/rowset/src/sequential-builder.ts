import { bitsAt, lowestBit, packFlags } from './containers/bits.js';
import { rangeError } from './errors.js';
import { FormBuilder } from './forms/form-builder.js';
import { checkKey, checkRange, plain } from './keys.js';
import type { RowSequence } from './row-sequence.js';
import { RowSet } from './row-set.js';

/** Room for packed flags. No other code runs while it is in use, so all builders share it. */
let packed = /* @__PURE__ */ new Int32Array(0);

/** Keys go in as a mask of up to this many bits at a time, if there are a few of them and they fill a share of it. */
const WINDOW = 2 ** 16;
const MIN_WINDOW_KEYS = 64;
const MAX_BITS_PER_KEY = 256;
let windowWords: Int32Array | undefined;
/** The keys that a mask has picked. */
let picked = /* @__PURE__ */ new Float64Array(0);

/** Builds a set from keys that arrive in ascending order, at a constant cost for each. */
export class SequentialBuilder {
  private readonly forms = new FormBuilder();
  private last = -1;

  append(key: number): this {
    checkKey(key);
    return this.push(key, key);
  }

  appendRange(first: number, last: number): this {
    checkRange(first, last);
    return this.push(first, last);
  }

  /** Appends the keys of an ascending sequence: all of them, or those whose flag is 1. Flags must be 0 or 1. */
  appendSequence(sequence: RowSequence, flags?: Int32Array): this {
    const { size, rangeFirst } = sequence;
    if (size === 0) return this;
    if (flags === undefined) {
      if (rangeFirst >= 0) return this.appendRange(rangeFirst, rangeFirst + (size - 1));
      return this.appendKeys(sequence.keys, size);
    }
    if (flags.length < size)
      throw rangeError('INVALID_ARGUMENT', `${size} keys need as many flags, got ${flags.length}`);
    if (32 * packed.length < size) packed = new Int32Array(Math.ceil(size / 16));
    for (let i = 0; i < size; i += 32) packed[i >> 5] = packFlags(flags, i, Math.min(size, i + 32));
    return this.appendMasked(sequence, packed);
  }

  /** Appends each key of an ascending sequence whose bit is set: for index `i`, bit `i & 31` of `mask[i >> 5]`. */
  appendMasked(sequence: RowSequence, mask: Int32Array): this {
    const { size, rangeFirst } = sequence;
    if (32 * mask.length < size) {
      throw rangeError('INVALID_ARGUMENT', `${size} keys need as many bits, got ${32 * mask.length}`);
    }
    if (rangeFirst < 0) this.appendMaskedKeys(sequence.keys, mask, size);
    else if (size > 0) this.appendMaskedRange(rangeFirst, mask, size);
    return this;
  }

  /** Returns the set, and leaves the builder empty. */
  build(): RowSet {
    this.last = -1;
    return RowSet.wrap(this.forms.build());
  }

  private appendMaskedKeys(keys: Float64Array, mask: Int32Array, count: number): void {
    if (picked.length < Math.min(count, WINDOW)) picked = new Float64Array(Math.min(2 * count, WINDOW));
    for (let start = 0; start < count; start += WINDOW)
      this.appendKeys(picked, pickKeys(keys, mask, start, Math.min(count, start + WINDOW), picked));
  }

  private appendKeys(keys: Float64Array, count: number): this {
    for (let start = 0, end; start < count; start = end) {
      const first = keys[start];
      end = windowEnd(keys, start, count);
      const span = keys[end - 1] - first + 1;
      const isDense = end - start >= MIN_WINDOW_KEYS && span <= MAX_BITS_PER_KEY * (end - start);
      const words = isDense ? (windowWords ??= new Int32Array(WINDOW / 32)) : null;
      if (words !== null && setKeyBits(keys, start, end, words)) this.appendMaskedRange(first, words, span);
      else for (let i = start; i < end; i++) this.append(keys[i]);
    }
    return this;
  }

  private appendMaskedRange(first: number, mask: Int32Array, count: number): void {
    checkRange(first, first + (count - 1));
    this.checkOrder(first);
    for (let start = (count - 1) & -32; start >= 0; count = start, start -= 32) {
      const word = bitsAt(mask, start, count - start);
      if (word === 0) continue;
      const end = start + 32 - Math.clz32(word);
      this.forms.pushMasked(first, mask, end);
      this.last = first + (end - 1);
      return;
    }
  }

  private push(first: number, last: number): this {
    this.checkOrder(first);
    this.forms.push(plain(first), plain(last));
    this.last = last;
    return this;
  }

  private checkOrder(key: number): void {
    if (key <= this.last) throw rangeError('OUT_OF_ORDER', `Keys must ascend, but ${key} came after ${this.last}`);
  }
}

/** Where the keys that lie in one window with key `start` end, if they ascend. It is always past `start`. */
function windowEnd(keys: Float64Array, start: number, count: number): number {
  let low = start + 1;
  for (let high = Math.min(count, start + WINDOW), limit = keys[start] + WINDOW; low < high;) {
    const middle = (low + high) >>> 1;
    if (keys[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Sets a bit for each key, counting from the first. False unless they ascend in whole steps within the window. */
function setKeyBits(keys: Float64Array, start: number, end: number, words: Int32Array): boolean {
  const first = keys[start];
  words.fill(0, 0, Math.max(0, keys[end - 1] - first) / 32 + 1);
  for (let i = start, last = -1, word = 0; i < end; i++) {
    const offset = (keys[i] - first) | 0;
    if (offset <= last || offset >= 65536 || first + offset !== keys[i]) return false;
    // The word is kept in a register, which starts afresh without a branch when the offset leaves it.
    words[offset >> 5] = word = (word & ((((offset ^ last) >>> 5) - 1) >> 31)) | (1 << offset);
    last = offset;
  }
  return true;
}

/** Bits are often a coin toss, so the set ones are found a word at a time and not by a branch on each. */
function pickKeys(keys: Float64Array, mask: Int32Array, start: number, end: number, out: Float64Array): number {
  let size = 0;
  for (; start < end; start += 32) {
    for (let word = bitsAt(mask, start, Math.min(32, end - start)); word !== 0; word &= (word - 1) | 0) {
      out[size++] = keys[start + lowestBit(word)];
    }
  }
  return size;
}
