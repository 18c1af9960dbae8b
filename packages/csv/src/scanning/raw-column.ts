import { COLON, MINUS, POINT, SPACE, ZERO } from './ascii.js';
import { FIXED, INT, TEXT, TIME, TIME_DECIMAL, TIME_HAS_SPACE, TIME_HAS_Z, timeText } from './forms.js';
import { TextTable } from './text-table.js';

const MAX_DIGITS = 15;
const POWERS_OF_TEN = /* @__PURE__ */ Float64Array.from({ length: MAX_DIGITS + 1 }, (_, n) => Number(`1e${n}`));
const SHORTEST_TIME = '2024-01-31T00:00:00'.length;
const LETTER_T = 84;
const LETTER_Z = 90;

/** A column whose type is not known yet. Plain numbers and times are parsed as they come, and the rest is kept as text. */
export class RawColumn {
  forms = new Uint8Array(0);
  ints = new Int32Array(0);
  /** Empty until a cell needs it. */
  floats = new Float64Array(0);
  readonly texts = new TextTable();

  reserve(capacity: number): void {
    const { forms, ints, floats } = this;
    (this.forms = new Uint8Array(capacity)).set(forms);
    (this.ints = new Int32Array(capacity)).set(ints);
    if (floats.length > 0) (this.floats = new Float64Array(capacity)).set(floats);
  }

  /** Stores the plain number or time that starts at `start` and gives its end, or −1. The cell may go on after it. */
  putPlain(row: number, bytes: Uint8Array, start: number): number {
    const first = bytes[start] === MINUS ? start + 1 : start;
    let at = first;
    let units = 0;
    let digit = bytes[at] - ZERO;
    for (; digit >>> 0 < 10; digit = bytes[++at] - ZERO) units = 10 * units + digit;
    const whole = at - first;
    if (whole === 0 || (whole > 1 && bytes[first] === ZERO)) return -1;
    let decimals = 0;
    if (digit === POINT - ZERO) {
      for (digit = bytes[++at] - ZERO; digit >>> 0 < 10; digit = bytes[++at] - ZERO) units = 10 * units + digit;
      decimals = at - first - whole - 1;
      if (decimals === 0) return -1;
    } else if (digit === MINUS - ZERO) {
      return at === start + 4 ? this.putTime(row, bytes, start, units) : -1;
    }
    if (whole + decimals > MAX_DIGITS) return -1;
    if (first > start) {
      if (units === 0) return -1;
      units = -units;
    }
    if (decimals === 0 && units <= 2147483647 && units >= -2147483648) {
      this.forms[row] = INT;
      this.ints[row] = units;
    } else {
      this.putFloat(row, FIXED + decimals, units / POWERS_OF_TEN[decimals]);
    }
    return at;
  }

  putText(row: number, bytes: Uint8Array, start: number, end: number, hash: number): void {
    this.forms[row] = TEXT;
    this.ints[row] = this.texts.codeOf(bytes, start, end, hash, row);
  }

  putNull(row: number): void {
    this.forms[row] = TEXT;
    this.ints[row] = 0;
  }

  /** What the file said in a cell that is not in the form `TEXT`. */
  plainText(row: number): string {
    const form = this.forms[row];
    if (form === INT) return String(this.ints[row]);
    return form < TIME ? this.floats[row].toFixed(form - FIXED) : timeText(form, this.floats[row], this.ints[row]);
  }

  private putFloat(row: number, form: number, value: number): void {
    if (this.floats.length === 0) this.floats = new Float64Array(this.forms.length);
    this.forms[row] = form;
    this.floats[row] = value;
  }

  /** Takes only years that `timestampNs` holds too, so that these cells suit both types of time. */
  private putTime(row: number, bytes: Uint8Array, start: number, year: number): number {
    let at = start + SHORTEST_TIME;
    if (at >= bytes.length || year < 1678 || year > 2261) return -1;
    const between = bytes[start + 10];
    if (between !== LETTER_T && between !== SPACE) return -1;
    if (bytes[start + 7] !== MINUS || bytes[start + 13] !== COLON || bytes[start + 16] !== COLON) return -1;
    const month = twoDigits(bytes, start + 5);
    const day = twoDigits(bytes, start + 8);
    const hour = twoDigits(bytes, start + 11);
    const minute = twoDigits(bytes, start + 14);
    const second = twoDigits(bytes, start + 17);
    if (month < 1 || month > 12 || day < 1 || hour > 23 || minute > 59 || second > 59) return -1;
    const days = daysBefore(year, month) + day - 1;
    if (day > 28 && days >= daysBefore(year, month + 1)) return -1;
    let fraction = 0;
    let decimals = 0;
    if (bytes[at] === POINT) {
      for (; (bytes[++at] - ZERO) >>> 0 < 10; decimals++) fraction = 10 * fraction + bytes[at] - ZERO;
      if (decimals === 0 || decimals > 9) return -1;
    }
    const nanos = (fraction * POWERS_OF_TEN[9 - decimals]) | 0;
    const hasZ = bytes[at] === LETTER_Z;
    const form = TIME + TIME_DECIMAL * decimals + (between === SPACE ? TIME_HAS_SPACE : 0) + (hasZ ? TIME_HAS_Z : 0);
    this.putFloat(row, form, (((24 * days + hour) * 60 + minute) * 60 + second) * 1000 + Math.floor(nanos / 1e6));
    this.ints[row] = nanos % 1e6;
    return hasZ ? at + 1 : at;
  }
}

/** 100 when they are not digits. */
function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? 10 * tens + ones : 100;
}

/** Days from 1970 to the start of a month, from 1 to 13. Years are counted from March, which puts the leap day last. */
function daysBefore(year: number, month: number): number {
  const years = month > 2 ? year : year - 1;
  const months = month > 2 ? month - 3 : month + 9;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  return 365 * years + leapDays + (((153 * months + 2) / 5) | 0) - 719_468;
}
