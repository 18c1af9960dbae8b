/** The point at `fraction`, from 0 up to 1, of the way between two numbers, even when their gap overflows. */
export function interpolate(below: number, above: number, fraction: number): number {
  if (fraction === 0 || below === above) return below;
  const gap = above - below;
  return Number.isFinite(gap) ? below + gap * fraction : below * (1 - fraction) + above * fraction;
}
