import { type ColumnType, Decimal, isNumeric } from '@tickframe/values';
import { encoderOf, fitsInt64 } from '@tickframe/values/internal';
import type { Kind } from './kind.js';
import { amountOf, hundredthOf } from './units.js';

/** The time to make a decimal grows faster than its length. */
const LONGEST = 10_000;
const PLAIN = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const WHOLE = /^-?\d+$/;
const NOT_FINITE = /^[+-]?(?:nan|inf|infinity|∞)$/i;
/** By decimal mark: the whole part, perhaps in groups, then the fraction and the exponent. */
const UNSIGNED: Record<string, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}(?:[,'’\p{Zs}]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[+-]?\d{1,3})?$/iu,
  ',': /^(\d*|[1-9]\d{0,2}(?:[.'’\p{Zs}]\d{3})+)(?:,(\d+))?(e[+-]?\d{1,3})?$/iu,
};
/** Codes that only look like numbers: leading zeros, telephone numbers, network addresses and ordinals. */
const CODE = /^[+-]?0\d|^\+[\d ]{7,}$|^(?:[12]\d\d\.){3}[12]\d\d$|^\d+\.$/;
const FULL_WIDTH = /[＋-９]+/g;
const NEGATIVE = /^(?:[-−](.+)|\((.+)\)|(.+)-)$/;

/** A number is parsed to JavaScript's own spelling of it, which keeps every digit. */
export const numbers: Kind<string> = {
  plural: 'numbers',
  convention: {
    option: 'decimalMark',
    choices: ['.', ','],
    affects: /[.,]/,
    doubt: 'a whole number with a thousands separator, or a fraction',
  },
  holds: isNumeric,

  parse(text, mark, isAskedFor) {
    if (text.length > LONGEST) return undefined;
    if (mark === '.' && PLAIN.test(text)) return text;
    if (NOT_FINITE.test(text)) return /nan/i.test(text) ? 'NaN' : text[0] === '-' ? '-Infinity' : 'Infinity';
    text = text.replace(FULL_WIDTH, (wide) => wide.normalize('NFKC'));
    const bare = parseBare(text, mark, isAskedFor);
    const amount = bare === undefined && isAskedFor ? amountOf(text) : undefined;
    if (amount === undefined) return bare;
    const value = parseBare(amount.number, mark, true);
    return value !== undefined && amount.unit === '%' ? hundredthOf(value) : value;
  },

  typeOf(values, texts) {
    // Brackets and a trailing minus mean a negative number only beside ordinary ones.
    if (texts.every((text, i) => values[i] === null || /^\(\d+\)$|^\d+-$/.test(text))) return undefined;
    const present = values.filter((value) => value !== null);
    if (present.every((value) => WHOLE.test(value))) {
      if (present.every((value) => (Number(value) | 0) === Number(value))) return 'int32';
      return present.every((value) => value.length < 19 || (value.length < 21 && fitsInt64(BigInt(value))))
        ? 'int64'
        : 'decimal';
    }
    if (present.every(fitsFloat64)) return 'float64';
    // Beyond the range of a float, the likes of 12e345 are identifiers.
    return present.some((value) => NOT_FINITE.test(value) || /e[+-]?\d{3}/i.test(value)) ? undefined : 'decimal';
  },

  encode(value: string, type: ColumnType) {
    if (value === 'NaN' && !type.startsWith('float')) return null;
    if (type === 'decimal') return encoderOf(type)(value);
    if (type === 'float64' || type === 'float32') {
      const number = Number(value);
      return Number.isFinite(number) || NOT_FINITE.test(value) ? encoderOf(type)(number) : undefined;
    }
    const whole = WHOLE.test(value) ? value : (Decimal.parse(value)?.toString() ?? '');
    return WHOLE.test(whole) ? encoderOf(type)(type === 'int64' ? BigInt(whole) : Number(whole)) : undefined;
  },
};

function parseBare(text: string, mark: string, isAskedFor: boolean): string | undefined {
  const negated = NEGATIVE.exec(text)?.slice(1).join('');
  if (!isAskedFor && CODE.test(negated ?? text)) return undefined;
  const match = UNSIGNED[mark].exec(negated ?? text.replace(/^\+/, ''));
  if (match === null || !(match[1] || match[2])) return undefined;
  const [, whole, fraction, exponent = ''] = match;
  return `${negated ? '-' : ''}${whole.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
}

/** Whether the nearest float64 prints as the same digits, at its shortest or to as many places. */
function fitsFloat64(value: string): boolean {
  if (value.length <= 15 && !/e/i.test(value)) return true;
  const number = Number(value);
  if (String(number) === value) return true;
  const digits = digitsOf(value);
  if (digits === '') return true;
  if (!Number.isFinite(number) || digits.length > 17) return false;
  return [undefined, digits.length - 1].some((places) => digitsOf(number.toExponential(places)) === digits);
}

/** The significant digits. */
function digitsOf(value: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(value.replace(/e.*|\./gi, ''))?.[0] ?? '';
}
