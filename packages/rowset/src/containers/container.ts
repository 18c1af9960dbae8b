export const BLOCK_SIZE = 65536;
export const BLOCK_LAST = BLOCK_SIZE - 1;

/** The keys of one partly filled block, as offsets from 0 to 65,535. A write returns the container with the result. */
export interface Container {
  readonly size: number;
  /** The one block list that may write in place. Any other copies first. */
  owner: object | null;
  has(offset: number): boolean;
  countRange(first: number, last: number): number;
  at(position: number): number;
  /** The least offset at or above `offset`, or −1. */
  ceiling(offset: number): number;
  last(): number;
  /** The end of the run that holds `offset`, looking no further than `limit`. */
  runEnd(offset: number, limit: number): number;
  /** Writes `base` plus each offset from `from` on, until `out` is filled up to `end`. Returns the new fill. */
  fillKeys(from: number, base: number, out: Float64Array, filled: number, end: number): number;
  addRange(first: number, last: number): Container;
  deleteRange(first: number, last: number): Container;
  clone(): Container;
}
