import { rangeError, refuseExtra, typeError } from './errors.js';
import { readNative, writeNative } from './formats/native.js';
import { readRoaring, writeRoaring } from './formats/roaring.js';
import { combine, isDisjoint, isSubset, overlaps, shifted, writeAll } from './forms/algebra.js';
import { compacted } from './forms/compact.js';
import type { Form } from './forms/form.js';
import { keysAt, positionsOf } from './forms/positions.js';
import { NO_KEYS, SingleRange } from './forms/single-range.js';
import { validateForm } from './forms/validate.js';
import {
  checkBatchSize,
  checkBound,
  checkDelta,
  checkKey,
  checkRange,
  isKey,
  MAX_KEY,
  plain,
  type RangeVisitor,
} from './keys.js';
import { DIFFERENCE, INTERSECTION, SYMMETRIC_DIFFERENCE, UNION } from './operation.js';
import { RandomBuilder } from './random-builder.js';
import { borrowSequence, pointAtKeys, returnSequence, type RowSequence } from './row-sequence.js';

/** Engines end the process, and do not throw, when an array grows much longer than this. */
const MAX_ARRAY_LENGTH = 100_000_000;
/** Iterators fetch this many items at a time, so a write between steps cannot corrupt the walk. */
const PAGE_SIZE = 256;

type Writers =
  | 'add'
  | 'addRange'
  | 'addAll'
  | 'addShifted'
  | 'delete'
  | 'deleteRange'
  | 'deleteAll'
  | 'retain'
  | 'retainRange'
  | 'shiftInPlace'
  | 'clear'
  | 'resetTo'
  | 'compact';

/** A set that belongs to someone else: `copy()` it to keep it or change it. */
export type ReadonlyRowSet = Omit<RowSet, Writers>;

/** An ordered set of whole numbers from 0 to 2⁵³−1. Key ranges are inclusive; position ranges are half-open. */
export class RowSet implements Iterable<number> {
  /** Whether another set may hold the same form, which must then be cloned before a write. */
  private shared = false;
  private form: Form = NO_KEYS;

  constructor() {
    if (arguments.length > 0 && arguments[0] !== undefined && new.target === RowSet)
      throw typeError('new RowSet() takes no keys. RowSet.from(keys) makes a set of them');
  }

  /** @internal */
  static wrap(form: Form): RowSet {
    const set = new RowSet();
    set.form = form;
    return set;
  }

  /** @internal */
  static formOf(rows: ReadonlyRowSet): Form {
    const form = (rows as RowSet | undefined)?.form;
    if (form === undefined) throw typeError('Expected a RowSet. RowSet.from(keys) makes one');
    return form;
  }

  /** @internal */
  static writableFormOf(rows: RowSet): Form {
    return rows.writable();
  }

  static empty(): RowSet {
    return new RowSet();
  }

  static of(...keys: number[]): RowSet {
    return RowSet.from(keys);
  }

  static from(keys: Iterable<number>): RowSet {
    if (arguments.length > 1) refuseExtra(arguments, 'from takes one list of keys');
    if (keys instanceof RowSet) return keys.copy();
    const builder = new RandomBuilder();
    for (const key of keys) builder.add(key);
    return builder.build();
  }

  static range(first: number, last: number): RowSet {
    checkRange(first, last);
    return RowSet.wrap(new SingleRange(plain(first), plain(last)));
  }

  /** The keys 0 to `size` − 1. */
  static flat(size: number): RowSet {
    if (arguments.length > 1) refuseExtra(arguments, 'flat takes one size: see range');
    return size === 0 ? new RowSet() : RowSet.range(0, size - 1);
  }

  /** Reads what `serialize` wrote, in this version or an earlier one. */
  static deserialize(bytes: Uint8Array): RowSet {
    return RowSet.wrap(readNative(bytes));
  }

  /** Reads the portable Roaring format, 32-bit or 64-bit. */
  static fromRoaring(bytes: Uint8Array): RowSet {
    return RowSet.wrap(readRoaring(bytes));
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

  /** How many runs of consecutive keys there are. It walks them. */
  get rangeCount(): number {
    let count = 0;
    this.forEachRange(() => void count++);
    return count;
  }

  /** Keys per run, or 0 for an empty set. */
  get meanRunLength(): number {
    return this.size === 0 ? 0 : this.size / this.rangeCount;
  }

  /** An estimate of the memory held, including what is shared with copies. */
  get bytesUsed(): number {
    return this.form.bytesUsed;
  }

  /** False for anything that is not a key. */
  has(key: number): boolean {
    return isKey(key) && this.form.has(key);
  }

  hasRange(first: number, last: number): boolean {
    checkRange(first, last);
    return this.form.hasRange(first, last);
  }

  overlapsRange(first: number, last: number): boolean {
    checkRange(first, last);
    return overlaps(this.form, first, last);
  }

  countRange(first: number, last: number): number {
    checkRange(first, last);
    return this.form.countRange(first, last);
  }

  isSubsetOf(other: ReadonlyRowSet): boolean {
    return isSubset(this.form, RowSet.formOf(other));
  }

  isDisjointFrom(other: ReadonlyRowSet): boolean {
    return isDisjoint(this.form, RowSet.formOf(other));
  }

  equals(other: ReadonlyRowSet): boolean {
    return this.size === RowSet.formOf(other).size && this.isSubsetOf(other);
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

  /** The least key at or above `bound`. */
  ceiling(bound: number): number | undefined {
    checkBound(bound);
    const next = this.form.ceiling(bound > 0 ? Math.ceil(bound) : 0);
    return next < 0 ? undefined : next;
  }

  /** The greatest key at or below `bound`. */
  floor(bound: number): number | undefined {
    checkBound(bound);
    const key = plain(Math.min(MAX_KEY, Math.floor(bound)));
    if (key < 0) return undefined;
    if (this.form.has(key)) return key;
    const rank = this.form.rank(key);
    return rank === 0 ? undefined : this.form.at(rank - 1);
  }

  /** The positions of `keys`, up to and including `maxPosition`. A key that is not in the set is an error. */
  invert(keys: Iterable<number>, maxPosition = Infinity): RowSet {
    checkBound(maxPosition);
    if (maxPosition < 0) return new RowSet();
    const lastKey = this.at(Math.floor(maxPosition)) ?? MAX_KEY;
    return RowSet.wrap(positionsOf(this.form, toRowSet(keys).form, lastKey));
  }

  /** The keys at `positions`. Negative positions count from the end, and those past either end are left out. */
  atPositions(positions: Iterable<number>): RowSet {
    if (positions instanceof RowSet) return RowSet.wrap(keysAt(this.form, positions.form));
    const builder = new RandomBuilder();
    for (const position of positions) {
      if (!Number.isInteger(position)) {
        throw rangeError('INVALID_ARGUMENT', `A position must be a whole number, got ${String(position)}`);
      }
      const key = this.at(position);
      if (key !== undefined) builder.add(key);
    }
    return builder.build();
  }

  /** Those of `keys` that the set lacks. */
  missing(keys: Iterable<number>): RowSet {
    return toRowSet(keys).difference(this);
  }

  /** Takes constant time: storage is shared until one of the two is written. */
  copy(): RowSet {
    return new RowSet().resetTo(this);
  }

  union(other: ReadonlyRowSet): RowSet {
    if (arguments.length > 1) refuseExtra(arguments, 'union takes one set');
    const form = RowSet.formOf(other);
    if (form.size === 0) return this.copy();
    return this.size === 0 ? other.copy() : RowSet.wrap(combine(this.form, form, UNION));
  }

  intersection(other: ReadonlyRowSet): RowSet {
    if (arguments.length > 1) refuseExtra(arguments, 'intersection takes one set');
    const form = RowSet.formOf(other);
    if (form.size === 0 || this.size === 0) return new RowSet();
    if (covers(form, this.form)) return this.copy();
    return covers(this.form, form) ? other.copy() : RowSet.wrap(combine(this.form, form, INTERSECTION));
  }

  difference(other: ReadonlyRowSet): RowSet {
    if (arguments.length > 1) refuseExtra(arguments, 'difference takes one set');
    const form = RowSet.formOf(other);
    return form.size === 0 || this.size === 0 ? this.copy() : RowSet.wrap(combine(this.form, form, DIFFERENCE));
  }

  symmetricDifference(other: ReadonlyRowSet): RowSet {
    if (arguments.length > 1) refuseExtra(arguments, 'symmetricDifference takes one set');
    return RowSet.wrap(combine(this.form, RowSet.formOf(other), SYMMETRIC_DIFFERENCE));
  }

  /** Every key moved by `delta`. It is an error to move one below 0 or above 2⁵³−1. */
  shift(delta: number): RowSet {
    checkDelta(delta);
    if (delta === 0 || this.size === 0) return this.copy();
    checkRange(this.form.first + delta, this.form.last + delta);
    return RowSet.wrap(shifted(this.form, delta));
  }

  /** The keys at positions `start` up to `end`, which are read as in `Array.prototype.slice`. */
  slice(start = 0, end = this.size): RowSet {
    const from = clampPosition(start, this.size);
    const to = clampPosition(end, this.size);
    return from < to ? this.between(this.form.at(from), this.form.at(to - 1)) : new RowSet();
  }

  /** The keys from `first` to `last`. */
  between(first: number, last: number): RowSet {
    return this.intersection(RowSet.range(first, last));
  }

  add(key: number): this {
    if (arguments.length > 1) refuseExtra(arguments, 'add takes one key: see addRange and addAll');
    checkKey(key);
    this.form = this.writable().addRange(plain(key), plain(key));
    return this;
  }

  addRange(first: number, last: number): this {
    checkRange(first, last);
    this.form = this.writable().addRange(plain(first), plain(last));
    return this;
  }

  addAll(other: ReadonlyRowSet): this {
    if (arguments.length > 1) refuseExtra(arguments, 'addAll takes one set');
    const form = RowSet.formOf(other);
    if (this.size === 0) return this.resetTo(other);
    if (form.size > 0 && form !== this.form) this.form = writeAll(this.writable(), form, true);
    return this;
  }

  /** Adds every key of `other`, moved by `delta`. */
  addShifted(other: ReadonlyRowSet, delta: number): this {
    return this.addAll(new RowSet().resetTo(other).shift(delta));
  }

  /** Whether the key was there. */
  delete(key: number): boolean {
    if (arguments.length > 1) refuseExtra(arguments, 'delete takes one key: see deleteRange and deleteAll');
    const { size } = this;
    return this.deleteRange(key, key).size < size;
  }

  deleteRange(first: number, last: number): this {
    checkRange(first, last);
    this.form = this.writable().deleteRange(first, last);
    return this;
  }

  deleteAll(other: ReadonlyRowSet): this {
    if (arguments.length > 1) refuseExtra(arguments, 'deleteAll takes one set');
    const form = RowSet.formOf(other);
    if (form === this.form) return this.clear();
    if (form.size === 0 || this.size === 0) return this;
    // A set that is much the smaller asks about its own keys, and never walks the other's.
    if (4 * this.size < form.size) return this.adopt(this.difference(other));
    this.form = writeAll(this.writable(), form, false);
    return this;
  }

  retain(other: ReadonlyRowSet): this {
    if (arguments.length > 1) refuseExtra(arguments, 'retain takes one set');
    return this.adopt(this.intersection(other));
  }

  retainRange(first: number, last: number): this {
    checkRange(first, last);
    if (first > 0) this.deleteRange(0, first - 1);
    return last < MAX_KEY ? this.deleteRange(last + 1, MAX_KEY) : this;
  }

  shiftInPlace(delta: number): this {
    return this.adopt(this.shift(delta));
  }

  clear(): this {
    if (arguments.length === 1 && (typeof arguments[0] === 'number' || arguments[0]?.[Symbol.iterator]))
      throw typeError('clear takes no keys: see deleteAll');
    this.form = NO_KEYS;
    return this;
  }

  /** Takes the keys of `other` in constant time. The two stay independent. */
  resetTo(other: ReadonlyRowSet): this {
    this.form = RowSet.formOf(other);
    this.shared = (other as RowSet).shared = true;
    return this;
  }

  /** Stores the keys in the least room, and shares none of it with copies. */
  compact(): this {
    return this.adopt(RowSet.wrap(compacted(this.form)));
  }

  /** Checks the set's own invariants, and throws if one is broken. */
  validate(): void {
    validateForm(this.form);
  }

  /**
   * Visits each run of keys, or the parts of them from `first` to `last`. False when the visitor stopped the walk. The
   * set must not be written meanwhile.
   */
  forEachRange(visit: RangeVisitor, first = 0, last = MAX_KEY): boolean {
    checkBound(first);
    checkBound(last);
    const from = first > 0 ? Math.ceil(first) : 0;
    const to = last < MAX_KEY ? plain(Math.floor(last)) : MAX_KEY;
    return from > to || this.form.forEachRange(from, to, visit);
  }

  /**
   * Visits the keys in order, `maxSize` at a time, with the position of each sequence's first key. The sequence is
   * reused, and the set must not be written meanwhile.
   */
  forEachSequence(maxSize: number, visit: (sequence: RowSequence, position: number) => void): void {
    checkBatchSize(maxSize);
    const { form, size } = this;
    if (size === 0) return;
    const sequence = borrowSequence();
    for (let position = 0, next = 0; position < size; position += maxSize) {
      next = pointAtKeys(sequence, form, next, Math.min(maxSize, size - position));
      visit(sequence, position);
    }
    returnSequence(sequence);
  }

  *ranges(): IterableIterator<[first: number, last: number]> {
    for (let next = 0; next <= MAX_KEY;) {
      const page: [number, number][] = [];
      const finished = this.forEachRange((first, last) => page.push([first, last]) < PAGE_SIZE, next);
      next = finished ? Infinity : page[page.length - 1][1] + 1;
      yield* page;
    }
  }

  *[Symbol.iterator](): IterableIterator<number> {
    const page = borrowSequence();
    const keys = page.prepare(PAGE_SIZE);
    for (let next = 0, count = PAGE_SIZE; count === PAGE_SIZE; next = keys[PAGE_SIZE - 1] + 1) {
      count = this.form.fillKeys(next, keys, PAGE_SIZE);
      for (let i = 0; i < count; i++) yield keys[i];
    }
    returnSequence(page);
  }

  toArray(): number[] {
    if (this.size > MAX_ARRAY_LENGTH) {
      throw rangeError('LIMIT_EXCEEDED', `${this.size} keys are too many for an array. Walk the set or its ranges`);
    }
    const keys: number[] = [];
    this.forEachRange((first, last) => {
      for (let key = first; key <= last; key++) keys.push(key);
    });
    return keys;
  }

  /** A compact, versioned form that every later release can read. */
  serialize(): Uint8Array {
    return writeNative(this.form);
  }

  /** The portable 64-bit Roaring format. */
  toRoaring(): Uint8Array {
    return writeRoaring(this.form);
  }

  private writable(): Form {
    if (!this.shared) return this.form;
    this.shared = false;
    return (this.form = this.form.clone());
  }

  /** Takes over a set that nobody else holds. */
  private adopt(result: RowSet): this {
    this.form = result.form;
    this.shared = result.shared;
    return this;
  }
}

function toRowSet(keys: Iterable<number>): RowSet {
  return keys instanceof RowSet ? keys : RowSet.from(keys);
}

function covers(range: Form, form: Form): boolean {
  return range instanceof SingleRange && range.hasRange(form.first, form.last);
}

function clampPosition(position: number, size: number): number {
  const whole = Math.trunc(position) || 0;
  return whole < 0 ? Math.max(0, size + whole) : Math.min(size, whole);
}
