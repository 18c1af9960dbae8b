import { checkRange, rangeError } from './keys.js';
import { borrowSequence, returnSequence, type RowSequence } from './row-sequence.js';
import type { ReadonlyRowSet, RowSet } from './row-set.js';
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
  static readonly empty = /* @__PURE__ */ new ShiftList([]);

  private inverted: ShiftList | null = null;

  /** @internal First, last and delta of each shift, ascending. */
  constructor(private readonly triples: readonly number[]) {}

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
    const moves: number[] = [];
    this.forEachMovedRange(rows, (first, last, delta) => moves.push(first, last, delta));
    for (let i = 0; i < moves.length; i += 3) rows.deleteRange(moves[i], moves[i + 1]);
    for (let i = 0; i < moves.length; i += 3) rows.addRange(moves[i] + moves[i + 2], moves[i + 1] + moves[i + 2]);
    return rows;
  }

  /** A new set with the keys of `rows` moved, at a cost that follows all of `rows`. */
  applyToCopy(rows: ReadonlyRowSet): RowSet {
    if (this.size === 0 || rows.size === 0) return rows.copy();
    const { triples } = this;
    const builder = new SequentialBuilder();
    rows.forEachRange((first, last) => {
      for (let at = this.seek(first, 0); first <= last;) {
        const moves = at < triples.length && triples[at] <= first;
        const end = Math.min(last, moves ? triples[at + 1] : (triples[at] ?? Infinity) - 1);
        const delta = moves ? triples[at + 2] : 0;
        builder.appendRange(first + delta, end + delta);
        first = end + 1;
        if (moves) at += 3;
      }
    });
    return builder.build();
  }

  /** Moves the keys of `rows` back, in place. */
  undo(rows: RowSet): RowSet {
    return this.size === 0 || rows.size === 0 ? rows : this.inverse().apply(rows);
  }

  inverse(): ShiftList {
    const { triples } = this;
    return (this.inverted ??= new ShiftList(
      triples.map((item, i) => (i % 3 === 2 ? -item : item + triples[i - (i % 3) + 2])),
    ));
  }

  /** Only the shifts that move one of `rows`. */
  restrictTo(rows: ReadonlyRowSet): ShiftList {
    if (this.size === 0) return this;
    const kept: number[] = [];
    this.forEachTouching(rows, (first, last, delta) => kept.push(first, last, delta));
    return kept.length === this.triples.length ? this : new ShiftList(kept);
  }

  /** Those of `rows` that move, by their keys from before the move. */
  moved(rows: ReadonlyRowSet): RowSet {
    const builder = new SequentialBuilder();
    this.forEachMovedRange(rows, (first, last) => builder.appendRange(first, last));
    return builder.build();
  }

  /**
   * Visits those of `rows` that move, as old and new keys, `maxSize` at a time. They come in an order in which no row
   * lands on one that has yet to move, so state by key can be moved in place.
   */
  forEachMove(rows: ReadonlyRowSet, maxSize: number, visit: (from: RowSequence, to: RowSequence) => void): void {
    if (this.size === 0) return;
    const moves: number[] = [];
    this.forEachMovedRange(rows, (first, last, delta) => moves.push(first, last, delta));
    const from = borrowSequence();
    const to = borrowSequence();
    const fromKeys = from.prepare(maxSize);
    const toKeys = to.prepare(maxSize);
    let count = 0;
    const flush = (): void => {
      visit(from.setKeys(fromKeys, count), to.setKeys(toKeys, count));
      count = 0;
    };
    const move = (key: number, delta: number): void => {
      fromKeys[count] = key;
      toKeys[count] = key + delta;
      if (++count === maxSize) flush();
    };
    for (let i = 0; i < moves.length; i += 3) {
      if (moves[i + 2] < 0) for (let key = moves[i]; key <= moves[i + 1]; key++) move(key, moves[i + 2]);
    }
    for (let i = moves.length - 3; i >= 0; i -= 3) {
      if (moves[i + 2] > 0) for (let key = moves[i + 1]; key >= moves[i]; key--) move(key, moves[i + 2]);
    }
    if (count > 0) flush();
    returnSequence(to);
    returnSequence(from);
  }

  private forEachMovedRange(rows: ReadonlyRowSet, visit: (first: number, last: number, delta: number) => void): void {
    let delta = 0;
    const visitRange = (first: number, last: number): void => void visit(first, last, delta);
    this.forEachTouching(rows, (first, last, by) => {
      delta = by;
      rows.forEachRange(visitRange, first, last);
    });
  }

  /** Skips ahead on both sides, so that a long list costs little against a few rows, and the reverse. */
  private forEachTouching(rows: ReadonlyRowSet, visit: (first: number, last: number, delta: number) => void): void {
    const { triples } = this;
    for (let at = 0; at < triples.length;) {
      const next = rows.ceiling(triples[at]);
      if (next === undefined) return;
      if (next > triples[at + 1]) {
        at = this.seek(next, 0);
      } else {
        visit(triples[at], triples[at + 1], triples[at + 2]);
        at += 3;
      }
    }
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

/** Builds a {@link ShiftList} from shifts in ascending order. */
export class ShiftListBuilder {
  private triples: number[] = [];

  append(first: number, last: number, delta: number): this {
    checkRange(first, last);
    if (delta === 0) return this;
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
