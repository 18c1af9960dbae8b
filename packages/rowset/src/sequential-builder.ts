import { BlockList } from './forms/block-list.js';
import type { Form } from './forms/form.js';
import { RangeList } from './forms/range-list.js';
import { NO_KEYS, SingleRange } from './forms/single-range.js';
import { checkKey, checkRange, rangeError } from './keys.js';
import type { RowSequence } from './row-sequence.js';
import { RowSet } from './row-set.js';

/** Most built sets describe one update and are read once, so they may stay lists for longer than written ones. */
const MAX_BUILT_RANGES = 2048;

/** Builds a set from keys that arrive in ascending order, at a constant cost for each. */
export class SequentialBuilder {
  private bounds: number[] = [];
  private size = 0;
  private last = -2;
  private blocks: BlockList | null = null;

  append(key: number): this {
    return this.appendRange(key, key);
  }

  appendRange(first: number, last: number): this {
    checkRange(first, last);
    this.checkOrder(first);
    this.push(first, last);
    return this;
  }

  /** Appends the keys of an ascending sequence: all of them, or those whose flag is 1. Flags must be 0 or 1. */
  appendSequence(sequence: RowSequence, flags?: Int32Array): this {
    const { size, rangeFirst } = sequence;
    if (size === 0) return this;
    if (rangeFirst < 0) {
      const { keys } = sequence;
      for (let i = 0; i < size; i++) if (flags === undefined || flags[i] !== 0) this.append(keys[i]);
    } else if (flags === undefined) {
      this.appendRange(rangeFirst, rangeFirst + (size - 1));
    } else {
      checkKey(rangeFirst + (size - 1));
      this.checkOrder(rangeFirst);
      this.appendFlaggedRange(rangeFirst, flags, size);
    }
    return this;
  }

  /** Returns the set, and leaves the builder empty. */
  build(): RowSet {
    const { bounds } = this;
    const form: Form = this.blocks ?? (bounds.length > 2 ? new RangeList(bounds, this.size) : this.singleRange());
    if (this.size > 0) this.bounds = [];
    this.size = 0;
    this.last = -2;
    this.blocks = null;
    return RowSet.wrap(form);
  }

  private singleRange(): Form {
    return this.size === 0 ? NO_KEYS : new SingleRange(this.bounds[0], this.bounds[1]);
  }

  private appendFlaggedRange(first: number, flags: Int32Array, count: number): void {
    if (this.blocks !== null) {
      this.blocks.appendFlagged(first, flags, count);
      let last = count - 1;
      while (last >= 0 && flags[last] === 0) last--;
      if (last >= 0) this.last = first + last;
      return;
    }
    for (let i = 0; i < count; i++) {
      if (flags[i] === 0) continue;
      const start = i;
      while (i + 1 < count && flags[i + 1] !== 0) i++;
      this.push(first + start, first + i);
    }
  }

  private push(first: number, last: number): void {
    const { bounds } = this;
    if (this.blocks !== null) this.blocks.addRange(first, last);
    else if (first === this.last + 1) bounds[bounds.length - 1] = last;
    else bounds.push(first, last);
    this.size += last - first + 1;
    this.last = last;
    if (bounds.length > 2 * MAX_BUILT_RANGES) this.blocks ??= BlockList.from(new RangeList(bounds, this.size));
  }

  private checkOrder(key: number): void {
    if (key <= this.last) throw rangeError('OUT_OF_ORDER', `Keys must ascend, but ${key} came after ${this.last}`);
  }
}
