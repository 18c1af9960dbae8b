/** The rounding error of `sum = a + b`, exactly. It is NaN when anything is not finite. */
export function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}
