import { rangeError } from './errors.js';
import { BlockList } from './forms/block-list.js';
import type { Form } from './forms/form.js';
import { formOfRuns } from './forms/range-list.js';
import { checkBatchSize, checkDelta, checkRange, type RangeVisitor } from './keys.js';
import { borrowSequence, returnSequence, type RowSequence } from './row-sequence.js';
import { type ReadonlyRowSet, RowSet } from './row-set.js';
import { pushRun } from './runs/bounds.js';
import { SequentialBuilder } from './sequential-builder.js';

/** The keys from `first` to `last` move by `delta`. */
export interface Shift {
  readonly first: number;
  readonly last: number;
  readonly delta: number;
}

/**
 * Moves of key ranges that all happen at once and never reorder rows. A range may cover keys that hold no row, but no
 * row that stays may lie where a range lands. Immutable.
 */
export class ShiftList implements Iterable<Shift> {
  private inverted: ShiftList | null = null;

  /** @internal First, last and delta of each shift, ascending. */
  constructor(private readonly triples: readonly number[]) {}

  // A static field would keep this class in every bundle.
  static get empty(): ShiftList {
    return NO_SHIFTS;
  }

  static from(shifts: Iterable<Shift>): ShiftList {
    const builder = new ShiftListBuilder();
    for (const { first, last, delta } of shifts) builder.append(first, last, delta);
    return builder.build();
  }

  get size(): number {
    return this.triples.length / 3;
  }

  *[Symbol.iterator](): IterableIterator<Shift> {
    const { triples } = this;
    for (let i = 0; i < triples.length; i += 3)
      yield { first: triples[i], last: triples[i + 1], delta: triples[i + 2] };
  }

  /** Where a key ends up. */
  applyToKey(key: number): number {
    const at = this.seek(key, 0);
    return at < this.triples.length && this.triples[at] <= key ? key + this.triples[at + 2] : key;
  }

  /** Where a key came from. */
  undoKey(key: number): number {
    const { triples } = this;
    const at = this.seek(key, 1);
    return at < triples.length && triples[at] + triples[at + 2] <= key ? key - triples[at + 2] : key;
  }

  /** Moves the keys of `rows` in place, at a cost that follows the rows moved. */
  apply(rows: RowSet): RowSet {
    if (this.size === 0 || rows.size === 0) return rows;
    const form = RowSet.writableFormOf(rows);
    const moves = this.movesOf(rows, form instanceof BlockList ? form : undefined);
    for (let i = 0; i < moves.length; i += 3) rows.deleteRange(moves[i], moves[i + 1]);
    for (let i = 0; i < moves.length; i += 3) rows.addRange(moves[i] + moves[i + 2], moves[i + 1] + moves[i + 2]);
    return rows;
  }

  /** A new set with the keys of `rows` moved, at a cost that follows all of `rows`. */
  applyToCopy(rows: ReadonlyRowSet): RowSet {
    if (this.size === 0 || rows.size === 0) return rows.copy();
    const { triples } = this;
    const builder = new SequentialBuilder();
    let at = 0;
    rows.forEachRange((first, last) => {
      while (first <= last) {
        at = this.advance(at, first);
        const next = at < triples.length ? triples[at] : Infinity;
        const end = Math.min(last, next <= first ? triples[at + 1] : next - 1);
        const delta = next <= first ? triples[at + 2] : 0;
        builder.appendRange(first + delta, end + delta);
        first = end + 1;
      }
    });
    return builder.build();
  }

  /** Moves the keys of `rows` back, in place. */
  undo(rows: RowSet): RowSet {
    return this.size === 0 || rows.size === 0 ? rows : this.inverse().apply(rows);
  }

  inverse(): ShiftList {
    if (this.inverted !== null) return this.inverted;
    const triples = this.triples.slice();
    for (let at = 0; at < triples.length; at += 3) {
      triples[at] += triples[at + 2];
      triples[at + 1] += triples[at + 2];
      triples[at + 2] = -triples[at + 2];
    }
    return (this.inverted = new ShiftList(triples));
  }

  /** Only the shifts that move one of `rows`. */
  restrictTo(rows: ReadonlyRowSet): ShiftList {
    if (this.size === 0) return this;
    const { triples } = this;
    const form = RowSet.formOf(rows);
    const kept: number[] = [];
    for (let at = this.nextTouching(form, 0); at < triples.length; at = this.nextTouching(form, at + 3)) {
      kept.push(triples[at], triples[at + 1], triples[at + 2]);
    }
    return kept.length === triples.length ? this : new ShiftList(kept);
  }

  /** Those of `rows` that move, by their keys from before the move. */
  moved(rows: ReadonlyRowSet): RowSet {
    const moves = this.movesOf(rows);
    const bounds: number[] = [];
    for (let i = 0; i < moves.length; i += 3) pushRun(bounds, moves[i], moves[i + 1]);
    return RowSet.wrap(formOfRuns(bounds));
  }

  /**
   * Visits those of `rows` that move, as old and new keys, `maxSize` at a time. They come in an order in which no row
   * lands on one that has yet to move, so state by key can be moved in place.
   */
  forEachMove(rows: ReadonlyRowSet, maxSize: number, visit: (from: RowSequence, to: RowSequence) => void): void {
    checkBatchSize(maxSize);
    if (this.size === 0 || rows.size === 0) return;
    const moves = this.movesOf(rows);
    const room = Math.min(maxSize, rows.size);
    const from = borrowSequence();
    const to = borrowSequence();
    const fromKeys = from.prepare(room);
    const toKeys = to.prepare(room);
    let count = 0;
    // Rows that move down go lowest first, and then rows that move up go highest first.
    for (let step = 1; step >= -1; step -= 2) {
      for (let i = step > 0 ? 0 : moves.length - 3; i >= 0 && i < moves.length; i += 3 * step) {
        const delta = moves[i + 2];
        if (delta * step > 0) continue;
        for (let key = moves[step > 0 ? i : i + 1]; key >= moves[i] && key <= moves[i + 1]; key += step) {
          fromKeys[count] = key;
          toKeys[count] = key + delta;
          if (++count < room) continue;
          visit(from.setKeys(fromKeys, count), to.setKeys(toKeys, count));
          count = 0;
        }
      }
    }
    if (count > 0) visit(from.setKeys(fromKeys, count), to.setKeys(toKeys, count));
    returnSequence(to);
    returnSequence(from);
  }

  /** First, last and delta of each run of `rows` that moves, except the moves made on the spot in `blocks`. */
  private movesOf(rows: ReadonlyRowSet, blocks?: BlockList): number[] {
    const { triples } = this;
    const form = RowSet.formOf(rows);
    const moves: number[] = [];
    let at = 0;
    const push: RangeVisitor = (first, last) => void moves.push(first, last, triples[at + 2]);
    while (at < triples.length) {
      const first = triples[at];
      const last = triples[at + 1];
      const delta = triples[at + 2];
      const { length } = moves;
      // Rows that landed in the next shift's range would be moved twice.
      const nudged = (at + 3 === triples.length || last + delta < triples[at + 3]) && blocks?.nudge(first, last, delta);
      if (!nudged) form.forEachRange(first, last, push);
      at = nudged || moves.length > length ? at + 3 : this.nextTouching(form, at + 3);
    }
    return moves;
  }

  /** The first shift from `at` on that moves a key. It skips on both sides, so either may be far the longer. */
  private nextTouching(form: Form, at: number): number {
    const { triples } = this;
    while (at < triples.length) {
      const next = form.ceiling(triples[at]);
      if (next < 0) return triples.length;
      if (next <= triples[at + 1]) break;
      at = this.advance(at, next);
    }
    return at;
  }

  /** The first shift from `at` on that ends at or above `key`, which is most often this one or the next. */
  private advance(at: number, key: number): number {
    const { triples } = this;
    if (at === triples.length || triples[at + 1] >= key) return at;
    return at + 3 === triples.length || triples[at + 4] >= key ? at + 3 : this.seek(key, 0);
  }

  /** The first shift that ends at or above `key`: before the move if `moved` is 0, after it if 1. */
  private seek(key: number, moved: 0 | 1): number {
    const { triples } = this;
    let low = 0;
    for (let high = this.size; low < high;) {
      const middle = (low + high) >> 1;
      if (triples[3 * middle + 1] + moved * triples[3 * middle + 2] < key) low = middle + 1;
      else high = middle;
    }
    return 3 * low;
  }
}

const NO_SHIFTS = /* @__PURE__ */ new ShiftList([]);

/** Builds a {@link ShiftList} from shifts in ascending order. */
export class ShiftListBuilder {
  private triples: number[] = [];

  append(first: number, last: number, delta: number): this {
    checkRange(first, last);
    if (delta === 0) return this;
    checkDelta(delta);
    checkRange(first + delta, last + delta);
    const { triples } = this;
    const end = triples.length;
    if (end > 0 && (first <= triples[end - 2] || first + delta <= triples[end - 2] + triples[end - 1])) {
      throw rangeError('OUT_OF_ORDER', `Moving ${first} to ${last} by ${delta} overlaps or passes the shift before it`);
    }
    if (end > 0 && first === triples[end - 2] + 1 && delta === triples[end - 1]) triples[end - 2] = last;
    else triples.push(first, last, delta);
    return this;
  }

  /** Returns the list, and leaves the builder empty. */
  build(): ShiftList {
    if (this.triples.length === 0) return ShiftList.empty;
    const list = new ShiftList(this.triples);
    this.triples = [];
    return list;
  }
}
