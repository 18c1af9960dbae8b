import type { Form } from './forms/form.js';
import { NO_KEYS, SingleRange } from './forms/single-range.js';
import { checkKey, checkRange, isKey, MAX_KEY, type RangeVisitor } from './keys.js';
import { RandomBuilder } from './random-builder.js';
import { borrowSequence, returnSequence, type RowSequence } from './row-sequence.js';
import { SequentialBuilder } from './sequential-builder.js';

type Writers =
  | 'add'
  | 'addRange'
  | 'addAll'
  | 'delete'
  | 'deleteRange'
  | 'deleteAll'
  | 'retain'
  | 'retainRange'
  | 'clear'
  | 'resetTo';

/** A set that belongs to someone else: `copy()` it to keep it or change it. */
export type ReadonlyRowSet = Omit<RowSet, Writers>;

/** An ordered set of whole numbers from 0 to 2⁵³−1. Key ranges are inclusive; position ranges are half-open. */
export class RowSet implements Iterable<number> {
  /** Whether another set may hold the same form, which must then be cloned before a write. */
  private shared = false;
  private form: Form = NO_KEYS;

  /** @internal */
  static wrap(form: Form): RowSet {
    const set = new RowSet();
    set.form = form;
    return set;
  }

  static empty(): RowSet {
    return new RowSet();
  }

  static of(...keys: number[]): RowSet {
    return RowSet.from(keys);
  }

  static from(keys: Iterable<number>): RowSet {
    if (keys instanceof RowSet) return keys.copy();
    const builder = new RandomBuilder();
    for (const key of keys) builder.add(key);
    return builder.build();
  }

  static range(first: number, last: number): RowSet {
    checkRange(first, last);
    return RowSet.wrap(new SingleRange(first, last));
  }

  /** The keys 0 to `size` − 1. */
  static flat(size: number): RowSet {
    return size === 0 ? new RowSet() : RowSet.range(0, size - 1);
  }

  get size(): number {
    return this.form.size;
  }

  get first(): number | undefined {
    return this.size === 0 ? undefined : this.form.first;
  }

  get last(): number | undefined {
    return this.size === 0 ? undefined : this.form.last;
  }

  /** Whether every key equals its position. */
  get isFlat(): boolean {
    return this.form.last === this.size - 1;
  }

  has(key: number): boolean {
    return isKey(key) && this.form.has(key);
  }

  hasRange(first: number, last: number): boolean {
    return this.countRange(first, last) === last - first + 1;
  }

  overlapsRange(first: number, last: number): boolean {
    checkRange(first, last);
    const next = this.form.ceiling(first);
    return next >= 0 && next <= last;
  }

  countRange(first: number, last: number): number {
    checkRange(first, last);
    return this.form.countRange(first, last);
  }

  isSubsetOf(other: ReadonlyRowSet): boolean {
    return this.size <= other.size && this.forEachRange((first, last) => other.hasRange(first, last));
  }

  isDisjointFrom(other: ReadonlyRowSet): boolean {
    if (other.size < this.size) return other.isDisjointFrom(this);
    return this.forEachRange((first, last) => !other.overlapsRange(first, last));
  }

  equals(other: ReadonlyRowSet): boolean {
    return this.size === other.size && this.isSubsetOf(other);
  }

  /** The key at a position. Negative positions count from the end. */
  at(position: number): number | undefined {
    if (position < 0) position += this.size;
    return isKey(position) && position < this.size ? this.form.at(position) : undefined;
  }

  /** The position of a key, or `-insertion - 1` when it is missing. */
  find(key: number): number {
    checkKey(key);
    const rank = this.form.rank(key);
    return this.form.has(key) ? rank : -rank - 1;
  }

  /** The least key at or above `key`. */
  ceiling(key: number): number | undefined {
    const next = this.form.ceiling(Math.max(0, Math.ceil(key)));
    return next < 0 ? undefined : next;
  }

  copy(): RowSet {
    return new RowSet().resetTo(this);
  }

  union(other: ReadonlyRowSet): RowSet {
    return other.size > this.size ? other.copy().addAll(this) : this.copy().addAll(other);
  }

  intersection(other: ReadonlyRowSet): RowSet {
    if (other.size < this.size) return other.intersection(this);
    const builder = new SequentialBuilder();
    const append: RangeVisitor = (first, last) => void builder.appendRange(first, last);
    this.forEachRange((first, last) => other.forEachRange(append, first, last));
    return builder.build();
  }

  difference(other: ReadonlyRowSet): RowSet {
    if (other.size === 0 || this.size === 0) return this.copy();
    const builder = new SequentialBuilder();
    let next = 0;
    const skip: RangeVisitor = (first, last) => {
      if (first > next) builder.appendRange(next, first - 1);
      next = last + 1;
    };
    this.forEachRange((first, last) => {
      next = first;
      other.forEachRange(skip, first, last);
      if (next <= last) builder.appendRange(next, last);
    });
    return builder.build();
  }

  symmetricDifference(other: ReadonlyRowSet): RowSet {
    return this.difference(other).addAll(other.difference(this));
  }

  /** Every key moved by `delta`. */
  shift(delta: number): RowSet {
    const builder = new SequentialBuilder();
    this.forEachRange((first, last) => void builder.appendRange(first + delta, last + delta));
    return builder.build();
  }

  /** The keys at positions `start` up to `end`, which are read as in `Array.prototype.slice`. */
  slice(start = 0, end = this.size): RowSet {
    const from = clampPosition(start, this.size);
    const to = clampPosition(end, this.size);
    return from < to ? this.between(this.form.at(from), this.form.at(to - 1)) : new RowSet();
  }

  /** The keys from `first` to `last`. */
  between(first: number, last: number): RowSet {
    checkRange(first, last);
    if (first <= this.form.first && last >= this.form.last) return this.copy();
    const builder = new SequentialBuilder();
    this.form.forEachRange(first, last, (from, to) => void builder.appendRange(from, to));
    return builder.build();
  }

  add(key: number): this {
    return this.addRange(key, key);
  }

  addRange(first: number, last: number): this {
    checkRange(first, last);
    this.form = this.writable().addRange(first, last);
    return this;
  }

  addAll(other: ReadonlyRowSet): this {
    if (this.size === 0) return this.resetTo(other);
    if (other !== this) other.forEachRange((first, last) => void (this.form = this.writable().addRange(first, last)));
    return this;
  }

  /** Whether the key was there. */
  delete(key: number): boolean {
    const { size } = this;
    return this.deleteRange(key, key).size < size;
  }

  deleteRange(first: number, last: number): this {
    checkRange(first, last);
    const form = this.writable().deleteRange(first, last);
    this.form = form.size === 0 ? NO_KEYS : form;
    return this;
  }

  deleteAll(other: ReadonlyRowSet): this {
    if (other === this) return this.clear();
    other.forEachRange((first, last) => void this.deleteRange(first, last));
    return this;
  }

  retain(other: ReadonlyRowSet): this {
    return this.resetTo(this.intersection(other));
  }

  retainRange(first: number, last: number): this {
    checkRange(first, last);
    if (first > 0) this.deleteRange(0, first - 1);
    return last < MAX_KEY ? this.deleteRange(last + 1, MAX_KEY) : this;
  }

  clear(): this {
    this.form = NO_KEYS;
    return this;
  }

  /** Takes the keys of `other` in constant time. The two stay independent. */
  resetTo(other: ReadonlyRowSet): this {
    const source = other as RowSet;
    this.form = source.form;
    this.shared = source.shared = true;
    return this;
  }

  /** Visits each run of keys, or the parts of them from `first` to `last`. False when the visitor stopped the walk. */
  forEachRange(visit: RangeVisitor, first = 0, last = MAX_KEY): boolean {
    return first > last || this.form.forEachRange(first, last, visit);
  }

  /**
   * Visits the keys in order, `maxSize` at a time, with the position of each sequence's first key. The sequence is
   * reused, and the set must not be written meanwhile.
   */
  forEachSequence(maxSize: number, visit: (sequence: RowSequence, position: number) => void): void {
    const { form, size } = this;
    if (size === 0) return;
    const sequence = borrowSequence();
    for (let position = 0, next = 0; position < size; position += maxSize) {
      const count = Math.min(maxSize, size - position);
      const first = form.ceiling(next);
      const last = first + (count - 1);
      if (form.has(last) && form.countRange(first, last) === count) sequence.setRange(first, count);
      else form.fillKeys(first, sequence.prepare(count), count);
      next = sequence.at(count - 1) + 1;
      visit(sequence, position);
    }
    returnSequence(sequence);
  }

  *ranges(): IterableIterator<[first: number, last: number]> {
    // Runs are fetched a page at a time, so a write between steps cannot corrupt the walk.
    for (let next = 0; next <= MAX_KEY;) {
      const page: [number, number][] = [];
      const finished = this.forEachRange((first, last) => page.push([first, last]) < 256, next);
      next = finished ? Infinity : page[page.length - 1][1] + 1;
      yield* page;
    }
  }

  *[Symbol.iterator](): IterableIterator<number> {
    for (const [first, last] of this.ranges()) for (let key = first; key <= last; key++) yield key;
  }

  toArray(): number[] {
    const keys: number[] = [];
    this.forEachRange((first, last) => {
      for (let key = first; key <= last; key++) keys.push(key);
    });
    return keys;
  }

  private writable(): Form {
    if (!this.shared) return this.form;
    this.shared = false;
    return (this.form = this.form.clone());
  }
}

function clampPosition(position: number, size: number): number {
  const whole = Math.trunc(position) || 0;
  return whole < 0 ? Math.max(0, size + whole) : Math.min(size, whole);
}
