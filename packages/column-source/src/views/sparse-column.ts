import type { WritableChunk } from '@tickframe/chunk';
import type { RowSequence } from '@tickframe/rowset';
import type { ColumnSource } from '../column-source.js';
import { ComputedColumn } from './computed-column.js';
import { RedirectedColumn } from './redirected-column.js';

/**
 * A column that is null except at `keys`, which ascend and never change. The value for `keys[i]` is at key `i` of `values`,
 * so a null takes no memory.
 */
export function sparseColumn<T>(values: ColumnSource<T>, keys: Int32Array): ColumnSource<T> {
  return new RedirectedColumn(values, new KeyPositionColumn(keys));
}

/** Where a key is in an ascending list, or null. */
class KeyPositionColumn extends ComputedColumn<number> {
  readonly type = 'float64';

  constructor(private readonly listed: Int32Array) {
    super();
  }

  override getStored(key: number): number | null {
    const position = this.countBelow(key);
    return position < this.listed.length && this.listed[position] === key ? position : null;
  }

  /** @internal */
  override get canThrow(): boolean {
    return false;
  }

  protected compute(sequence: RowSequence, _previous: boolean, out: WritableChunk): void {
    const { listed } = this;
    const { size, rangeFirst } = sequence;
    const positions = out.float64;
    const nulls = out.writableNulls().fill(1, 0, size);
    if (rangeFirst >= 0) {
      for (let at = this.countBelow(rangeFirst), end = this.countBelow(rangeFirst + size); at < end; at++) {
        positions[listed[at] - rangeFirst] = at;
        nulls[listed[at] - rangeFirst] = 0;
      }
      return;
    }
    const { keys } = sequence;
    // Keys that ascend mostly fall between the same two listed keys as the key before them, and need no search.
    let [at, after, upTo] = [0, 0, -1];
    for (let i = 0; i < size; i++) {
      const key = keys[i];
      if (key <= after || key > upTo) {
        at = this.countBelow(key);
        after = at > 0 ? listed[at - 1] : -1;
        upTo = at < listed.length ? listed[at] : Infinity;
      }
      positions[i] = at;
      if (key === upTo) nulls[i] = 0;
    }
  }

  private countBelow(key: number): number {
    const { listed } = this;
    let low = 0;
    let high = listed.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (listed[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
