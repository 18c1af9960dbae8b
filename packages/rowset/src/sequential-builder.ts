import { bitsAt, lowestBit, packFlags } from './containers/bits.js';
import { rangeError } from './errors.js';
import { FormBuilder } from './forms/form-builder.js';
import { checkKey, checkRange, plain } from './keys.js';
import type { RowSequence } from './row-sequence.js';
import { RowSet } from './row-set.js';

/** Room for packed flags. No other code runs while it is in use, so all builders share it. */
let packed = /* @__PURE__ */ new Int32Array(0);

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
      for (let i = 0, { keys } = sequence; i < size; i++) this.append(keys[i]);
      return this;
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

  /** Bits are often a coin toss, so the set ones are found a word at a time and not by a branch on each. */
  private appendMaskedKeys(keys: Float64Array, mask: Int32Array, count: number): void {
    for (let start = 0; start < count; start += 32) {
      for (let word = bitsAt(mask, start, Math.min(32, count - start)); word !== 0; word &= (word - 1) | 0) {
        this.append(keys[start + lowestBit(word)]);
      }
    }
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
