import type { RangeVisitor } from '../keys.js';

/**
 * One way to store a set. Arguments are already checked. A write returns the form that holds the result, which is
 * another one when this form no longer suits the keys. Only `NO_KEYS` is empty.
 */
export interface Form {
  readonly size: number;
  /** −1 when empty, like `last`. */
  readonly first: number;
  readonly last: number;
  readonly bytesUsed: number;
  has(key: number): boolean;
  hasRange(first: number, last: number): boolean;
  /** How many keys are below `key`. */
  rank(key: number): number;
  countRange(first: number, last: number): number;
  at(position: number): number;
  /** The least key at or above `key`, or −1. */
  ceiling(key: number): number;
  /** Visits the maximal runs within `from` to `to`. False when the visitor stopped the walk. */
  forEachRange(from: number, to: number, visit: RangeVisitor): boolean;
  /** Writes up to `count` keys, the first at or above `from`, and returns how many there were. */
  fillKeys(from: number, out: Float64Array, count: number): number;
  /**
   * Writes the `count` keys from `first` on as bits, counted from the multiple of 32 at or below it, and gives how many
   * words that took. It gives 0 unless they lie in bitmaps, and fit.
   */
  fillBits?(first: number, out: Int32Array, count: number): number;
  addRange(first: number, last: number): Form;
  deleteRange(first: number, last: number): Form;
  /** A form that can be written without changing this one. */
  clone(): Form;
}

/** A write in place costs the length of a list of ranges, so a longer list turns into blocks when written. */
export const MAX_WRITTEN_RANGES = 64;
/** Most built sets describe one update and are read once, so they may stay lists for longer than written ones. */
export const MAX_BUILT_RANGES = 2048;
/** Blocks with no more runs than this turn back into a list. */
export const FEW_RANGES = 16;
