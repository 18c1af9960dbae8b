import type { RangeVisitor } from '../keys.js';

/**
 * One way to store a set. Arguments are already checked. A write returns the form that holds the result, which is
 * another one when this form no longer suits the keys.
 */
export interface Form {
  readonly size: number;
  /** −1 when empty, like `last`. */
  readonly first: number;
  readonly last: number;
  has(key: number): boolean;
  /** How many keys are below `key`. */
  rank(key: number): number;
  countRange(first: number, last: number): number;
  at(position: number): number;
  /** The least key at or above `key`, or −1. */
  ceiling(key: number): number;
  /** Visits the maximal runs within `from` to `to`. False when the visitor stopped the walk. */
  forEachRange(from: number, to: number, visit: RangeVisitor): boolean;
  /** Writes the first `count` keys at or above `from`, which must exist. */
  fillKeys(from: number, out: Float64Array, count: number): void;
  addRange(first: number, last: number): Form;
  deleteRange(first: number, last: number): Form;
  /** A form that can be written without changing this one. */
  clone(): Form;
}
