// A decimal of up to 15 digits is held as the double nearest to it: its word. No two such decimals share a double, so
// words compare, hash and sort as the decimals do, whatever their scales. Arithmetic multiplies a word by a power of ten
// and rounds it, which gives back the exact count of units.

/** A count of units must be smaller than this in magnitude. */
export const UNITS_LIMIT = 1e15;
/** Greater powers of ten are not exact as doubles. */
export const MAX_SCALE = 22;

const POWERS = /* @__PURE__ */ Float64Array.from({ length: MAX_SCALE + 1 }, (_, exponent) => Number(`1e${exponent}`));

export function powerOfTen(exponent: number): number {
  return POWERS[exponent];
}

/** The nearest whole number, for magnitudes below 2⁵¹. It needs no branch, and never gives −0. */
export function nearestWhole(value: number): number {
  return value + 6755399441055744 - 6755399441055744;
}

/** The word of a decimal's text, or NaN if it has too many digits or is not spelt as columns spell it. */
export function decimalWord(text: string): number {
  const { length } = text;
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  let point = length;
  let units = 0;
  for (let i = start; i < length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) units = 10 * units + digit;
    else if (digit === -2 && point === length) point = i;
    else return NaN;
  }
  const places = Math.max(0, length - point - 1);
  const isPadded =
    (point > start + 1 && text.charCodeAt(start) === 48) ||
    (point < length && (places === 0 || text.charCodeAt(length - 1) === 48));
  if (point === start || isPadded || (units === 0 && start === 1)) return NaN;
  if (units >= UNITS_LIMIT || places > MAX_SCALE) return NaN;
  return (start === 1 ? -units : units) / POWERS[places];
}

export function placesIn(text: string): number {
  const point = text.indexOf('.');
  return point < 0 ? 0 : text.length - point - 1;
}

/** A word's shortest digits are the decimal's own. JavaScript only spells the smallest with an exponent. */
export function decimalText(word: number): string {
  if (!(Math.abs(word) < 1e-6) || word === 0) return String(word);
  const [digits, exponent] = String(Math.abs(word)).split('e-');
  return `${word < 0 ? '-' : ''}0.${'0'.repeat(Number(exponent) - 1)}${digits.replace('.', '')}`;
}
