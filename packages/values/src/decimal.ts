import { describeValue, TickframeError } from './errors.js';

const DECIMAL_TEXT = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const DIVISION_DIGITS = 34;
/** A few characters such as `1e999999999` must not ask for a gigabyte of zeros. */
const MAX_EXPONENT = 10_000;

const SMALL_POWERS = /* @__PURE__ */ Array.from({ length: 80 }, (_, exponent) => 10n ** BigInt(exponent));

const powerOfTen = (exponent: number): bigint => SMALL_POWERS[exponent] ?? 10n ** BigInt(exponent);
const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

/** An exact decimal number: `units` × 10^−`scale`. Columns hold its `toString()`, which is equal for equal numbers. */
export class Decimal {
  readonly units: bigint;
  /** Never negative. */
  readonly scale: number;

  constructor(units: bigint, scale = 0) {
    this.units = scale < 0 ? units * powerOfTen(-scale) : units;
    this.scale = Math.max(0, scale);
  }

  /** Null when the text is not a number. An exponent may be at most 10,000. */
  static parse(text: string): Decimal | null {
    const match = DECIMAL_TEXT.exec(text);
    if (match === null) return null;
    const [, sign, whole, fraction = '', exponent = '0'] = match;
    if (whole.length + fraction.length === 0 || Math.abs(Number(exponent)) > MAX_EXPONENT) return null;
    return new Decimal(BigInt(sign + whole + fraction), fraction.length - Number(exponent));
  }

  /** A number is read by its shortest decimal form, so 0.1 is one tenth. */
  static from(value: string | number | bigint): Decimal {
    const decimal = typeof value === 'bigint' ? new Decimal(value) : Decimal.parse(String(value));
    if (decimal === null) throw new TickframeError('INVALID_VALUE', `${describeValue(value)} is not a decimal number`);
    return decimal;
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.unitsAt(scale) + other.unitsAt(scale), scale);
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.units * other.units, this.scale + other.scale);
  }

  /** Rounded half-even to 34 significant digits. */
  dividedBy(other: Decimal): Decimal {
    other.checkDivisor();
    if (this.units === 0n) return this;
    const top = magnitude(this.units);
    const bottom = magnitude(other.units);
    const widening = Math.max(0, DIVISION_DIGITS + 1 + String(bottom).length - String(top).length);
    const widened = top * powerOfTen(widening);
    const quotient = widened / bottom;
    const excess = String(quotient).length - DIVISION_DIGITS;
    const step = powerOfTen(excess);
    let units = quotient / step;
    const twiceDropped = 2n * (quotient % step);
    const isTie = twiceDropped === step && widened % bottom === 0n;
    if (isTie ? units % 2n === 1n : twiceDropped >= step) units++;
    if (this.units < 0n !== other.units < 0n) units = -units;
    return new Decimal(units, this.scale - other.scale + widening - excess);
  }

  /** Has the sign of this number, like `%`. */
  remainder(other: Decimal): Decimal {
    other.checkDivisor();
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.unitsAt(scale) % other.unitsAt(scale), scale);
  }

  negated(): Decimal {
    return new Decimal(-this.units, this.scale);
  }

  abs(): Decimal {
    return this.units < 0n ? this.negated() : this;
  }

  compare(other: Decimal): number {
    const { units } = this.minus(other);
    return units < 0n ? -1 : units > 0n ? 1 : 0;
  }

  toNumber(): number {
    return Number(`${this.units}e-${this.scale}`);
  }

  /** Plain text with no exponent and no trailing zeros. */
  toString(): string {
    const digits = String(magnitude(this.units)).padStart(this.scale + 1, '0');
    const point = digits.length - this.scale;
    let end = digits.length;
    while (end > point && digits[end - 1] === '0') end--;
    return `${this.units < 0n ? '-' : ''}${digits.slice(0, point)}${end > point ? '.' : ''}${digits.slice(point, end)}`;
  }

  private unitsAt(scale: number): bigint {
    return scale === this.scale ? this.units : this.units * powerOfTen(scale - this.scale);
  }

  private checkDivisor(): void {
    if (this.units === 0n) throw new TickframeError('INVALID_VALUE', 'A decimal cannot be divided by zero');
  }
}
