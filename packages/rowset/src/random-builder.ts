import { FormBuilder } from './forms/form-builder.js';
import { KeyBuffer } from './key-buffer.js';
import { checkKey, checkRange } from './keys.js';
import { RowSet } from './row-set.js';

/** Builds a set from keys and ranges that arrive in any order, repeats included. Its buffers are kept for the next. */
export class RandomBuilder {
  private readonly keys = new KeyBuffer();
  private readonly firsts = new KeyBuffer();
  private readonly lasts = new KeyBuffer();
  private readonly forms = new FormBuilder();

  add(key: number): this {
    checkKey(key);
    this.keys.push(key);
    return this;
  }

  addRange(first: number, last: number): this {
    checkRange(first, last);
    this.firsts.push(first);
    this.lasts.push(last);
    return this;
  }

  /** Returns the set, and leaves the builder empty. */
  build(): RowSet {
    const keys = this.unite(this.keys, this.keys);
    return this.firsts.count === 0 ? keys : keys.union(this.unite(this.firsts, this.lasts));
  }

  /** Sorting the two ends apart pairs them differently, but the ranges still cover the same keys. */
  private unite(firstBuffer: KeyBuffer, lastBuffer: KeyBuffer): RowSet {
    const { count } = firstBuffer;
    if (count === 0) return new RowSet();
    const firsts = firstBuffer.takeSorted();
    const lasts = lastBuffer === firstBuffer ? firsts : lastBuffer.takeSorted();
    for (let i = 0; i < count; i++) {
      const first = firsts[i];
      while (i + 1 < count && firsts[i + 1] - 1 <= lasts[i]) i++;
      this.forms.push(first, lasts[i]);
    }
    return RowSet.wrap(this.forms.build());
  }
}
