import { Decimal } from '@tickframe/values';

const MAX_FLOAT_DIGITS = 17;

export function isWhole(text: string): boolean {
  return /^-?\d+$/.test(text);
}

/** Whether the nearest float64 prints as the same number, at its shortest or to as many digits. */
export function fitsFloat64(text: string): boolean {
  const number = Number(text);
  const digits = /[1-9](?:\d*[1-9])?/.exec(text.replace(/e.*|\./gi, ''))?.[0].length ?? 0;
  if (digits === 0) return true;
  if (digits > MAX_FLOAT_DIGITS || number === 0 || !Number.isFinite(number)) return false;
  const exact = Decimal.parse(text);
  return [String(number), number.toPrecision(digits)].some((printed) => exact?.compare(Decimal.from(printed)) === 0);
}

/** A long number inside a list or an object, where no column type can keep its digits: a bigint or text does. */
export function nestedNumber(text: string): number | bigint | string {
  if (isWhole(text)) return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  return fitsFloat64(text) ? Number(text) : text;
}
