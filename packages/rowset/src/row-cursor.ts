import { checkBound, isKey } from './keys.js';
import { type ReadonlyRowSet, RowSet } from './row-set.js';

/**
 * Steps through a set's keys, up or down, and can skip ahead. It starts before the first key, never goes back, and
 * keeps only a key as its place, so the set may be written between steps.
 */
export class RowCursor {
  private readonly step: 1 | -1;
  /** An infinity before the first key, and the other one after the last. */
  private place: number;

  constructor(
    private readonly rows: ReadonlyRowSet,
    options: { readonly reverse?: boolean } = {},
  ) {
    RowSet.formOf(rows);
    this.step = options.reverse ? -1 : 1;
    this.place = -this.step * Infinity;
  }

  /** The key that the cursor stands on. */
  get key(): number | undefined {
    return Number.isFinite(this.place) ? this.place : undefined;
  }

  /** Moves to the next key. */
  next(): number | undefined {
    return this.moveTo(this.place + this.step);
  }

  /** Moves to the far end of the next run of keys, and returns the keys passed, lowest first. */
  nextRange(): [first: number, last: number] | undefined {
    const start = this.next();
    if (start === undefined) return undefined;
    let stride = 1;
    while (this.extend(stride)) stride *= 2;
    while (stride > 1) this.extend((stride /= 2));
    return this.step > 0 ? [start, this.place] : [this.place, start];
  }

  /** Moves to the first key at or past `bound`, and stays where it is if that is already so. */
  advanceTo(bound: number): number | undefined {
    checkBound(bound);
    return this.moveTo(this.step > 0 ? Math.max(bound, this.place) : Math.min(bound, this.place));
  }

  /**
   * Moves by binary search to the first key, from the current one on, for which `compare` is not negative. `compare`
   * must be negative for the keys that the cursor should pass, and for no later one.
   */
  search(compare: (key: number) => number): number | undefined {
    const { rows, step } = this;
    const start = this.moveTo(this.place);
    if (start === undefined) return undefined;
    const origin = rows.find(start);
    const count = step > 0 ? rows.size - origin : origin + 1;
    let passed = 0;
    for (let high = count; passed < high;) {
      const middle = passed + Math.floor((high - passed) / 2);
      if (compare(rows.at(origin + step * middle)!) < 0) passed = middle + 1;
      else high = middle;
    }
    return this.moveTo(passed < count ? rows.at(origin + step * passed)! : step * Infinity);
  }

  private moveTo(bound: number): number | undefined {
    const key = this.step > 0 ? this.rows.ceiling(bound) : this.rows.floor(bound);
    this.place = key ?? this.step * Infinity;
    return key;
  }

  /** Moves on by `stride` if the run goes that far. */
  private extend(stride: number): boolean {
    const { place } = this;
    const end = place + this.step * stride;
    if (!isKey(end) || !this.rows.hasRange(Math.min(place, end), Math.max(place, end))) return false;
    this.place = end;
    return true;
  }
}
