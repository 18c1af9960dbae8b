// Amounts as banks and spreadsheets print them: `$1,173.00`, `($5.00)`, `-5,00 €`, `USD 12`, `+9.5%` and `40.00 DR`.

const LONGEST = 64;
/** What stands before the digits, the digits with their separators, and what stands after them. */
const PARTS = /^(\D*?)([.,]?\d(?:.*\d)?)(\D*)$/;
const SIGNS = /[-−–+()\s]/g;
const SYMBOL = /^(?:[A-Z]{0,3}\p{Sc}|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|Rp|lei|元|円)$/u;
/** How the accounting format of a spreadsheet shows 0. */
const ZERO = /^(\p{Sc})\s*-$|^-\s+(\p{Sc})$/u;

let currencyCodes: Set<string> | undefined;

export interface Amount {
  /** The number alone, with a minus if it is negative. */
  readonly number: string;
  /** A currency, `%`, or nothing. */
  readonly unit: string;
}

/** Undefined unless the text is digits with a currency, a percent sign, or a mark of debit or credit. */
export function amountOf(text: string): Amount | undefined {
  if (text.length > LONGEST) return undefined;
  const zero = ZERO.exec(text);
  if (zero !== null) return { number: '0', unit: zero[1] ?? zero[2] };
  const side = /(?<![A-Z])(?:CR|DR)$/i.exec(text);
  const parts = PARTS.exec(text.slice(0, side?.index));
  if (parts === null) return undefined;
  const [, before, digits, after] = parts;
  const units = [before, after].map((part) => part.replace(SIGNS, '')).filter((unit) => unit !== '');
  if (!units.every(isUnit) || (units.length === 0 && side === null) || (units.length > 1 && units.includes('%')))
    return undefined;
  // A hyphen after letters joins a code, as in TOP-10.
  if (/[A-Z]-$/.test(before)) return undefined;
  const signs = `${before}0${after}`.replace(/[^-−–+()0]/g, '').replace(/[−–]/g, '-');
  if (!(side === null ? ['0', '+0', '0+', '-0', '0-', '(0)'] : ['0']).includes(signs)) return undefined;
  const isNegative = /[-(]/.test(signs) || side?.[0].toUpperCase() === 'DR';
  return { number: (isNegative ? '-' : '') + digits, unit: units.join(' ') };
}

function isUnit(text: string): boolean {
  return text === '%' || SYMBOL.test(text) || (currencyCodes ??= new Set(Intl.supportedValuesOf('currency'))).has(text);
}

/** A hundredth of a number in JavaScript's spelling. It moves the point, so nothing is rounded. */
export function hundredthOf(value: string): string {
  const [, sign, whole, fraction = '', exponent] = /^(-?)(\d+)(?:\.(\d+))?(.*)$/.exec(value)!;
  const digits = whole.padStart(3, '0');
  return `${sign}${digits.slice(0, -2)}.${digits.slice(-2)}${fraction}${exponent}`;
}
