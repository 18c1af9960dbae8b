import { decimalText, decimalWord, nearestWhole, placesIn, powerOfTen, UNITS_LIMIT } from '@tickframe/chunk/internal';
import { Decimal } from '@tickframe/values';

/** The point at `fraction`, from 0 up to 1, of the way between two numbers, even when their gap overflows. */
export function interpolate(below: number, above: number, fraction: number): number {
  if (fraction === 0 || below === above) return below;
  const gap = above - below;
  return Number.isFinite(gap) ? below + gap * fraction : below * (1 - fraction) + above * fraction;
}

/**
 * The point at rank `lastRank` × `p`, between the values at the whole ranks on either side. It is exact for decimals, and
 * rounded once for int64s, for which it is a number.
 */
export function interpolateExactly(
  below: bigint | string,
  above: bigint | string,
  lastRank: number,
  p: number,
): number | string {
  const isDecimal = typeof below === 'string';
  if (below === above) return isDecimal ? below : Number(below);
  const rank = Math.floor(lastRank * p);
  const [low, high, share] = [String(below), String(above), String(p)];
  const [scale, places] = [Math.max(placesIn(low), placesIn(high)), placesIn(share)];
  const [from, to] = [decimalWord(low), decimalWord(high)];
  const size = Math.max(Math.abs(from), Math.abs(to), decimalWord(share) * lastRank, 1);
  if (4 * size * 10 ** (scale + places) < UNITS_LIMIT) {
    const [unit, step] = [powerOfTen(scale), powerOfTen(places)];
    const fraction = nearestWhole(p * step) * lastRank - rank * step;
    const units = nearestWhole(from * unit) * step + (nearestWhole(to * unit) - nearestWhole(from * unit)) * fraction;
    return isDecimal ? decimalText(units / (unit * step)) : units / step;
  }
  const fraction = Decimal.from(lastRank).times(Decimal.from(p)).minus(Decimal.from(rank));
  const exact = Decimal.from(above).minus(Decimal.from(below)).times(fraction).plus(Decimal.from(below));
  return isDecimal ? exact.toString() : exact.toNumber();
}
