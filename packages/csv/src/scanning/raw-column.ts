import { Byte } from './ascii.js';
import { ByteTextTable } from './byte-text-table.js';
import { FormCensus } from './form-census.js';
import { Form, TimeStyle, timeText } from './forms.js';

const enum Plain {
  /** With no more than this, a float64 prints as the digits that it was read from. */
  MaxDigits = 15,
  /** The length of 2024-01-31T00:00:00. */
  ShortestTime = 19,
}

export const POWERS_OF_TEN = /* @__PURE__ */ Float64Array.from({ length: Plain.MaxDigits + 1 }, (_, n) =>
  Number(`1e${n}`),
);

/** A column whose type is not known yet. Plain numbers and times are parsed as they come, and the rest is kept as text. */
export class RawColumn {
  forms = new Uint8Array(0);
  /** Each of these is empty until a cell needs it. Fresh memory is a good part of the cost of reading. */
  ints = new Int32Array(0);
  floats = new Float64Array(0);
  readonly texts = new ByteTextTable();
  readonly census = new FormCensus();
  /** While false, no cell is empty. */
  mayHaveNulls = false;
  /** From the first number that needs a float on, whole numbers are floats too. Times do not count, as SIMD defers them. */
  hasFloats = false;
  private readonly powers = POWERS_OF_TEN;

  reserve(capacity: number): void {
    const { forms, ints, floats } = this;
    (this.forms = new Uint8Array(capacity)).set(forms);
    if (ints.length > 0) (this.ints = new Int32Array(capacity)).set(ints);
    if (floats.length > 0) (this.floats = new Float64Array(capacity)).set(floats);
  }

  /**
   * Stores the plain number or time that starts at `start`, where `word` was read, and gives its end, or −1. The cell may go
   * on after it.
   */
  putPlain(row: number, words: DataView, start: number, word: number): number {
    const isNegative = (word & 0xff) === Byte.Minus;
    let at = start;
    if (isNegative) word = words.getInt32(++at, true);
    if ((word & 0xf0ff) === 0x3030 && (word & 0xff00) < 0x3a00) return -1; // A leading zero.
    let units = 0;
    let count = 0;
    let whole = -1;
    for (; ; word = words.getInt32(at, true)) {
      // Four bytes at a time: each digit becomes its value, and any other byte gets its top bit set in `others`.
      const digits = word ^ 0x30303030;
      const others = ((digits + 0x76767676) | digits) & 0x80808080;
      if (others === 0) {
        units = 10_000 * units + valueOfDigits(digits);
        count += 4;
        at += 4;
        continue;
      }
      const bits = 24 - Math.clz32(others & -others);
      const last = bits >> 3;
      units = this.powers[last] * units + valueOfDigits((digits << 8) << (24 - bits));
      count += last;
      at += last;
      word = (word >> bits) & 0xff;
      if (word !== Byte.Point || whole >= 0) break;
      whole = count;
      at++;
    }
    if (word === Byte.Minus) return count === 4 && at === start + 4 ? this.putTime(row, words, start, units | 0) : -1;
    if (count === 0 || count > Plain.MaxDigits || whole === 0 || whole === count) return -1;
    if (isNegative) {
      if (units === 0) return -1;
      units = -units;
    }
    if (whole > 0) {
      this.hasFloats = true;
      this.putFloat(row, Form.Fixed + count - whole, units / this.powers[count - whole]);
    } else if (this.hasFloats || units > 2147483647 || units < -2147483648) {
      this.hasFloats = true;
      this.putFloat(row, Form.Fixed, units);
    } else {
      this.putInt(row, Form.Int, units);
    }
    return at;
  }

  putText(row: number, words: DataView, start: number, end: number): void {
    this.putInt(row, Form.Text, this.texts.codeOf(words, start, end, row));
  }

  putNull(row: number): void {
    this.mayHaveNulls = true;
    this.putInt(row, Form.Text, 0);
  }

  /** What the file said in a cell that is not in the form `Form.Text`. */
  plainText(row: number): string {
    const form = this.forms[row];
    if (form === Form.Int) return String(this.ints[row]);
    return form < Form.Time
      ? this.floats[row].toFixed(form - Form.Fixed)
      : timeText(form, this.floats[row], this.ints[row]);
  }

  intRoom(): Int32Array {
    return this.ints.length > 0 ? this.ints : (this.ints = new Int32Array(this.forms.length));
  }

  floatRoom(): Float64Array {
    return this.floats.length > 0 ? this.floats : (this.floats = new Float64Array(this.forms.length));
  }

  private putInt(row: number, form: number, value: number): void {
    this.forms[row] = form;
    this.intRoom()[row] = value;
  }

  private putFloat(row: number, form: number, value: number): void {
    this.forms[row] = form;
    this.floatRoom()[row] = value;
  }

  /** Takes only years that `timestampNs` holds too, so that these cells suit both types of time. */
  private putTime(row: number, words: DataView, start: number, year: number): number {
    let at = start + Plain.ShortestTime;
    if (at >= words.byteLength || year < 1678 || year > 2261) return -1;
    const between = words.getUint8(start + 10);
    if (between !== Byte.T && between !== Byte.Space) return -1;
    if (
      words.getUint8(start + 7) !== Byte.Minus ||
      words.getUint8(start + 13) !== Byte.Colon ||
      words.getUint8(start + 16) !== Byte.Colon
    )
      return -1;
    const month = twoDigits(words, start + 5);
    const day = twoDigits(words, start + 8);
    const hour = twoDigits(words, start + 11);
    const minute = twoDigits(words, start + 14);
    const second = twoDigits(words, start + 17);
    if (month < 1 || month > 12 || day < 1 || hour > 23 || minute > 59 || second > 59) return -1;
    const days = daysBefore(year, month) + day - 1;
    if (day > 28 && days >= daysBefore(year, month + 1)) return -1;
    let fraction = 0;
    let decimals = 0;
    if (words.getUint8(at) === Byte.Point) {
      for (; (words.getUint8(++at) - Byte.Zero) >>> 0 < 10; decimals++)
        fraction = 10 * fraction + words.getUint8(at) - Byte.Zero;
      if (decimals === 0 || decimals > 9) return -1;
    }
    const nanos = (fraction * POWERS_OF_TEN[9 - decimals]) | 0;
    const hasZ = words.getUint8(at) === Byte.Z;
    const form =
      Form.Time +
      TimeStyle.Decimal * decimals +
      (between === Byte.Space ? TimeStyle.HasSpace : 0) +
      (hasZ ? TimeStyle.HasZ : 0);
    this.putFloat(row, form, (((24 * days + hour) * 60 + minute) * 60 + second) * 1000 + Math.floor(nanos / 1e6));
    this.putInt(row, form, nanos % 1e6);
    return hasZ ? at + 1 : at;
  }
}

/** The number that four digits make, the first of them in the lowest byte. */
function valueOfDigits(digits: number): number {
  const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff;
  return Math.imul(pairs, (100 << 16) + 1) >> 16;
}

/** 100 when they are not digits. */
function twoDigits(words: DataView, at: number): number {
  const tens = words.getUint8(at) - Byte.Zero;
  const ones = words.getUint8(at + 1) - Byte.Zero;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? 10 * tens + ones : 100;
}

/** Days from 1970 to the start of a month, from 1 to 13. Years are counted from March, which puts the leap day last. */
function daysBefore(year: number, month: number): number {
  const years = month > 2 ? year : year - 1;
  const months = month > 2 ? month - 3 : month + 9;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  return 365 * years + leapDays + (((153 * months + 2) / 5) | 0) - 719_468;
}
