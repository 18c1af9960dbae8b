import { Decimal } from '@tickframe/values';

const SPLITTER = 2 ** 27 + 1;

/** The rounding error of `product = a × b`, exactly, if all three are `isModerate`. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

/** Far from both overflow and underflow. */
export function isModerate(value: number): boolean {
  return Math.abs(value) > 1e-250 && Math.abs(value) < 1e250;
}

/** The very number that a finite double stands for. */
export function exactDecimal(value: number): Decimal {
  let doublings = 0;
  for (; !Number.isInteger(value); value *= 2) doublings++;
  return new Decimal(BigInt(value) * 5n ** BigInt(doublings), doublings);
}

export function wholeDecimal(value: number): Decimal {
  return new Decimal(BigInt(value));
}
