import { checkBatchSize, checkBound, MAX_KEY } from './keys.js';
import { pointAtKeys, RowSequence } from './row-sequence.js';
import { type ReadonlyRowSet, RowSet } from './row-set.js';

/**
 * Hands out a set's keys in order, a batch for each call. Every call reuses one sequence, which is empty when no key is
 * left. The reader keeps only a key as its place, so the set may be written between calls.
 */
export class RowSequenceReader {
  private readonly sequence = new RowSequence();
  /** Keys below this have been passed. */
  private from = 0;

  constructor(private readonly rows: ReadonlyRowSet) {
    RowSet.formOf(rows);
  }

  /** The key that comes next. */
  get nextKey(): number | undefined {
    return this.rows.ceiling(this.from);
  }

  get hasMore(): boolean {
    return this.nextKey !== undefined;
  }

  /** The position of the key that comes next. */
  get position(): number {
    return this.from > MAX_KEY ? this.rows.size : RowSet.formOf(this.rows).rank(this.from);
  }

  /** The next `maxSize` keys, or all that are left. */
  next(maxSize: number): RowSequence {
    return this.nextThrough(MAX_KEY, maxSize);
  }

  /** The next keys that are at or below `bound`, `maxSize` at most. */
  nextThrough(bound: number, maxSize = Infinity): RowSequence {
    checkBound(bound);
    checkBatchSize(maxSize);
    const { sequence, from } = this;
    const form = RowSet.formOf(this.rows);
    const last = Math.min(MAX_KEY, Math.floor(bound));
    const count = from > last ? 0 : Math.min(maxSize, form.countRange(from, last));
    if (count === 0) sequence.prepare(0);
    else this.from = pointAtKeys(sequence, form, from, count);
    return sequence;
  }

  /** Skips the keys below `bound`, and says whether any are left. It never goes back. */
  advanceTo(bound: number): boolean {
    checkBound(bound);
    this.from = Math.max(this.from, Math.ceil(bound));
    return this.hasMore;
  }
}
