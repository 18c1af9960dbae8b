/**
 * The number with the fewest digits that rounds to this float32, for printing: 132.04 for 132.0399932861328. NaN, the
 * infinities and −0 stay as they are.
 */
export function shortestFloat32(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  for (let digits = 6; digits < 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return Number(value.toPrecision(9));
}
