import { MAX_SCALE as MAX_PLACES, nearestWhole, powerOfTen, UNITS_LIMIT } from '@tickframe/chunk/internal';
import { Decimal, TickframeError } from '@tickframe/values';
import type { Arena } from './arena.js';
import { HALF, type Nulls } from './halves.js';
import { mapValues, type Values } from './values.js';

const MAX_SCALE = 10_000;
/** A remainder of up to this many digits, joined to 32 more bits, is still exact as a double. */
const DIGITS_A_STEP = 6;

/**
 * Decimals from their units: signed integers of `width` limbs of 32 bits each, the lowest first. They become the engine's
 * words if all have up to 15 digits, not counting zeros at the end of the fraction, and otherwise text.
 */
export function decimalValues(limbs: Int32Array, width: number, scale: number, arena: Arena, nulls?: Nulls): Values {
  checkScale(scale);
  const words = arena.take(Float64Array, limbs.length / width);
  if (toWords(limbs, width, scale, nulls ?? null, words, arena.take(Float64Array, width))) {
    return { type: 'decimal', values: words, nulls, scale: mostPlaces(words, scale) };
  }
  const unitsAt = (i: number): bigint => {
    let units = BigInt(limbs[(i + 1) * width - 1]);
    for (let at = (i + 1) * width - 2; at >= i * width; at--) units = (units << 32n) | BigInt(limbs[at] >>> 0);
    return units;
  };
  return decimalTexts(words.length, scale, unitsAt, nulls);
}

export function decimalTexts(length: number, scale: number, unitsAt: (i: number) => bigint, nulls?: Nulls): Values {
  return mapValues('decimal', length, nulls, (i) => new Decimal(unitsAt(i), scale).toString());
}

export function checkScale(scale: number): void {
  if (scale >= 0 && scale <= MAX_SCALE) return;
  throw new TickframeError('LIMIT_EXCEEDED', `A decimal has the scale ${scale}, and the limits are 0 and ${MAX_SCALE}`);
}

/** False if a value has no word. */
function toWords(
  limbs: Int32Array,
  width: number,
  scale: number,
  nulls: Uint8Array | null,
  words: Float64Array,
  spare: Float64Array,
): boolean {
  if (scale > MAX_PLACES) return false;
  const power = powerOfTen(scale);
  for (let i = 0, start = 0; i < words.length; i++, start += width) {
    let units = limbs[start + width - 1];
    for (let at = start + width - 2; at >= start; at--) units = units * HALF + (limbs[at] >>> 0);
    if (nulls !== null && nulls[i] !== 0) words[i] = 0;
    else if (Math.abs(units) < UNITS_LIMIT) words[i] = units / power;
    else if (Number.isNaN((words[i] = wordOfLong(limbs, start, units, scale, spare)))) return false;
  }
  return true;
}

/** The word of about `units` units, found by dividing zeros away, or NaN. Spark's default scale of 18 needs this. */
function wordOfLong(limbs: Int32Array, start: number, units: number, scale: number, quotient: Float64Array): number {
  const top = quotient.length - 1;
  for (let i = 0; i <= top; i++) quotient[i] = i === top ? limbs[start + i] : limbs[start + i] >>> 0;
  while (Math.abs(units) >= UNITS_LIMIT) {
    let digits = 1;
    while (digits < DIGITS_A_STEP && Math.abs(units) >= UNITS_LIMIT * powerOfTen(digits)) digits++;
    const divisor = powerOfTen(digits);
    let rest = 0;
    units = 0;
    for (let i = top; i >= 0; i--) {
      rest = rest * HALF + quotient[i];
      rest -= divisor * (quotient[i] = Math.floor(rest / divisor));
      units = units * HALF + quotient[i];
    }
    if (rest !== 0 || (scale -= digits) < 0) return NaN;
  }
  return units / powerOfTen(scale);
}

/** The file's scale is often more than the values use, and arithmetic on words goes further with fewer places. */
function mostPlaces(words: Float64Array, scale: number): number {
  let places = 0;
  for (let i = 0; i < words.length && places < scale;) {
    const units = words[i] * powerOfTen(places);
    if (Math.abs(units) >= UNITS_LIMIT || nearestWhole(units) / powerOfTen(places) === words[i]) i++;
    else places++;
  }
  return places;
}
