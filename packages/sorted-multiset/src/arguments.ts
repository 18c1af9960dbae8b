/** Reads a position as `Array.prototype.at` does. It is −1 when there is no such item. */
export function positionWithin(position: number, length: number): number {
  const whole = Math.trunc(position) || 0;
  const fromStart = whole < 0 ? whole + length : whole;
  return fromStart >= 0 && fromStart < length ? fromStart : -1;
}

export function checkCount(count: number): void {
  if (!Number.isSafeInteger(count) || count < 0) {
    const message = `A count must be a whole number from 0 up, got ${String(count)}`;
    throw Object.assign(new RangeError(message), { code: 'INVALID_ARGUMENT' });
  }
}

export function checkNumber(value: unknown): void {
  if (typeof value !== 'number') {
    const message = `A SortedMultiset needs a comparator to hold a value of type ${typeof value}`;
    throw Object.assign(new TypeError(message), { code: 'INVALID_ARGUMENT' });
  }
}
