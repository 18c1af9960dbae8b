import type { RangeVisitor } from '../keys.js';

export const BLOCK_SIZE = 65536;
export const BLOCK_LAST = 65535;
/** The 32-bit words of a block's bitmap. */
export const BLOCK_WORDS = 2048;
/** An array any longer would be larger than a bitmap. */
export const MAX_ARRAY_SIZE = 4096;
/** More runs than this would be slow to write, and hardly smaller than a bitmap. */
export const MAX_RUNS = 256;
/** A run takes the room of this many offsets in an array. */
export const OFFSETS_PER_RUN = 8;

/** Bitwise operators keep the low 32 bits of any safe integer exactly, so this holds for every key. */
export function blockStart(key: number): number {
  return key - (key & BLOCK_LAST);
}

/** The keys of one partly filled block, as offsets from 0 to 65,535. A write returns the container with the result. */
export interface Container {
  readonly size: number;
  readonly last: number;
  /** No fewer than the runs it holds, and known without counting them. */
  readonly maxRuns: number;
  readonly bytesUsed: number;
  /** Whether several block lists may hold it, so that each must clone it before a write. */
  shared: boolean;
  has(offset: number): boolean;
  countRange(first: number, last: number): number;
  at(position: number): number;
  /** The least offset at or above `offset`, or −1. */
  ceiling(offset: number): number;
  /** Visits the runs within `from` to `to`, with `base` added. False when the visitor stopped the walk. */
  forEachRange(from: number, to: number, visit: RangeVisitor, base: number): boolean;
  /** Writes `base` plus each offset from `from` on, until `out` is filled up to `end`. Returns the new fill. */
  fillKeys(from: number, out: Float64Array, end: number, filled: number, base: number): number;
  addRange(first: number, last: number): Container;
  deleteRange(first: number, last: number): Container;
  clone(): Container;
}
