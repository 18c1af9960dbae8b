/** The largest key that a set can hold: 2⁵³−1. */
export const MAX_KEY = Number.MAX_SAFE_INTEGER;

/** Gets each run of consecutive keys, both ends included. Returning `false` stops the walk. */
export type RangeVisitor = (first: number, last: number) => boolean | void;

export function rangeError(code: string, message: string): RangeError {
  return Object.assign(new RangeError(message), { code });
}

export function isKey(key: number): boolean {
  return Number.isSafeInteger(key) && key >= 0;
}

export function checkKey(key: number): void {
  if (!isKey(key)) throw rangeError('INVALID_KEY', `A key must be a whole number from 0 to 2^53-1, got ${String(key)}`);
}

export function checkRange(first: number, last: number): void {
  checkKey(first);
  checkKey(last);
  if (first > last) throw rangeError('INVALID_RANGE', `A range must not end before it starts, got ${first} to ${last}`);
}
