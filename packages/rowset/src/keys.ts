import { rangeError } from './errors.js';

/** The largest key that a set can hold: 2⁵³−1. */
export const MAX_KEY = Number.MAX_SAFE_INTEGER;

/** Gets each run of consecutive keys, both ends included. Returning `false` stops the walk. */
export type RangeVisitor = (first: number, last: number) => boolean | void;

export function isKey(key: number): boolean {
  return Number.isSafeInteger(key) && key >= 0;
}

export function checkKey(key: number): void {
  if (!isKey(key)) throw rangeError('INVALID_KEY', `A key must be a whole number from 0 to 2^53-1, got ${String(key)}`);
}

/** The key as it is stored: −0 is a key, and must read back as 0. */
export function plain(key: number): number {
  return key + 0;
}

export function checkRange(first: number, last: number): void {
  checkKey(first);
  checkKey(last);
  if (first > last) throw rangeError('INVALID_RANGE', `A range must not end before it starts, got ${first} to ${last}`);
}

/** A bound is compared with keys and need not be one: any number will do, except NaN. */
export function checkBound(bound: number): void {
  if (typeof bound !== 'number' || Number.isNaN(bound)) {
    throw rangeError('INVALID_ARGUMENT', `A bound must be a number, got ${String(bound)}`);
  }
}

export function checkDelta(delta: number): void {
  if (!Number.isSafeInteger(delta)) {
    throw rangeError('INVALID_KEY', `Keys must move by a whole number, got ${String(delta)}`);
  }
}

export function checkBatchSize(size: number): void {
  if (!(size >= 1 && Math.floor(size) === size)) {
    throw rangeError('INVALID_ARGUMENT', `A batch size must be a whole number above 0, got ${String(size)}`);
  }
}
