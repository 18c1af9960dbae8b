import { checkKey } from './keys.js';
import type { RowSet } from './row-set.js';
import { SequentialBuilder } from './sequential-builder.js';

const INSERTION_SORT_LIMIT = 32;

/** Builds a set from keys that arrive in any order, repeats included. Its buffer is kept for the next set. */
export class RandomBuilder {
  private keys = new Float64Array(8);
  private count = 0;
  private ascending = true;

  add(key: number): this {
    checkKey(key);
    if (this.count === this.keys.length) {
      const grown = new Float64Array(2 * this.count);
      grown.set(this.keys);
      this.keys = grown;
    }
    if (this.count > 0 && key < this.keys[this.count - 1]) this.ascending = false;
    this.keys[this.count++] = key;
    return this;
  }

  /** Returns the set, and leaves the builder empty. */
  build(): RowSet {
    const { keys, count } = this;
    if (!this.ascending) sortKeys(keys, count);
    const builder = new SequentialBuilder();
    for (let i = 0; i < count; i++) if (i === 0 || keys[i] !== keys[i - 1]) builder.append(keys[i]);
    if (keys.length > 16384) this.keys = new Float64Array(8);
    this.count = 0;
    this.ascending = true;
    return builder.build();
  }
}

function sortKeys(keys: Float64Array, count: number): void {
  if (count > INSERTION_SORT_LIMIT) return void keys.subarray(0, count).sort();
  for (let i = 1; i < count; i++) {
    const key = keys[i];
    let at = i;
    for (; at > 0 && keys[at - 1] > key; at--) keys[at] = keys[at - 1];
    keys[at] = key;
  }
}
