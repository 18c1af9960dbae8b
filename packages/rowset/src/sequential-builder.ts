import { lowestBit, packFlags } from './containers/bits.js';
import { rangeError } from './errors.js';
import { FormBuilder } from './forms/form-builder.js';
import { checkKey, checkRange, plain } from './keys.js';
import type { RowSequence } from './row-sequence.js';
import { RowSet } from './row-set.js';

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
    if (flags !== undefined && flags.length < size) {
      throw rangeError('INVALID_ARGUMENT', `${size} keys need as many flags, got ${flags.length}`);
    }
    if (rangeFirst < 0) {
      const { keys } = sequence;
      if (flags === undefined) for (let i = 0; i < size; i++) this.append(keys[i]);
      else this.appendFlaggedKeys(keys, flags, size);
    } else if (flags === undefined) {
      this.appendRange(rangeFirst, rangeFirst + (size - 1));
    } else {
      this.appendFlaggedRange(rangeFirst, flags, size);
    }
    return this;
  }

  /** Returns the set, and leaves the builder empty. */
  build(): RowSet {
    this.last = -1;
    return RowSet.wrap(this.forms.build());
  }

  /** Flags are often a coin toss, so the set ones are found a word at a time and not by a branch on each. */
  private appendFlaggedKeys(keys: Float64Array, flags: Int32Array, count: number): void {
    for (let start = 0; start < count; start += 32) {
      for (let word = packFlags(flags, start, Math.min(count, start + 32)); word !== 0; word &= (word - 1) | 0) {
        this.append(keys[start + lowestBit(word)]);
      }
    }
  }

  private appendFlaggedRange(first: number, flags: Int32Array, count: number): void {
    checkRange(first, first + (count - 1));
    this.checkOrder(first);
    while (count > 0 && flags[count - 1] === 0) count--;
    if (count === 0) return;
    this.forms.pushFlagged(first, flags, count);
    this.last = first + (count - 1);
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
