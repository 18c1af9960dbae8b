import { sumError, trySimd } from '@tickframe/chunk/internal';
import type { GroupedRows } from '../operator.js';
import { type DoublePair, FloatSums } from './float-sums.js';
import { exactDecimal, isModerate, productError } from './rounding.js';
import { addTotals, Sums, type Total, ZERO_TOTAL } from './sums.js';
import { doubleRoom, doublesOf, nullsOf } from './terms.js';

const pair: DoublePair = { high: 0, low: 0 };

/** Exact sums of products of doubles: one sum of the rounded products, and one of what rounding took from them. */
export class ProductSums extends Sums {
  private readonly products = new FloatSums();
  private readonly errors = new FloatSums();

  /** Whole factors seldom have a product that rounds. */
  constructor(private readonly areWhole: boolean) {
    super();
  }

  grow(slotLimit: number): void {
    this.products.grow(slotLimit);
    this.errors.grow(slotLimit);
  }

  release(slot: number): void {
    this.products.release(slot);
    this.errors.release(slot);
  }

  count(slot: number): number {
    return this.products.count(slot);
  }

  total(slot: number): Total {
    return addTotals(this.products.total(slot), this.errors.total(slot), 1);
  }

  override quotient(slot: number, divisor: number): number {
    return this.readPair(slot, pair) ? (pair.high + pair.low) / divisor : super.quotient(slot, divisor);
  }

  /** False when only `total` can tell. */
  readPair(slot: number, out: DoublePair): boolean {
    if (!this.errors.readPair(slot, out)) return false;
    const { high: errorHigh, low: errorLow } = out;
    if (!this.products.readPair(slot, out)) return false;
    const { high, low } = out;
    out.high = high + errorHigh;
    out.low = sumError(high, errorHigh, out.high) + low + errorLow;
    return Math.abs(out.low) <= 1e-14 * Math.abs(out.high);
  }

  protected addTotal(slot: number, total: Total, count: number, sign: number): void {
    this.products.addTotal(slot, total, count, sign);
  }

  protected accumulate(rows: GroupedRows, sign: number): void {
    const { size, inputs } = rows;
    const left = doublesOf(inputs[0], size, 0);
    const right = doublesOf(inputs[1], size, 1);
    const nulls = nullsOf(inputs, size);
    const products = doubleRoom(2, size);
    if (this.areWhole && trySimd('multiplyWholes', left, right, products, size))
      return this.products.addValues(rows, products, nulls, sign);
    const errors = doubleRoom(3, size);
    if (trySimd('productErrors', left, right, errors, size)) multiply(left, right, products, size);
    else this.multiplyCarefully(rows, left, right, nulls, products, errors, sign);
    this.products.addValues(rows, products, nulls, sign);
    this.errors.addValues(rows, errors, nulls, sign);
  }

  /** A product that is near overflow or underflow goes straight to its slot's total. */
  private multiplyCarefully(
    { size, slots }: GroupedRows,
    left: Float64Array,
    right: Float64Array,
    nulls: Uint8Array | null,
    products: Float64Array,
    errors: Float64Array,
    sign: number,
  ): void {
    for (let i = 0; i < size; i++) {
      const a = left[i];
      const b = right[i];
      const product = (products[i] = a * b);
      const error = productError(a, b, product);
      const isExact = isModerate(product) && isModerate(a) && isModerate(b);
      errors[i] = isExact ? error : 0;
      if (isExact || a === 0 || b === 0 || (nulls !== null && nulls[i] !== 0)) continue;
      if (!Number.isFinite(a) || !Number.isFinite(b)) continue;
      products[i] = 0;
      this.addTotal(slots[i], { ...ZERO_TOTAL, finite: exactDecimal(a).times(exactDecimal(b)) }, 0, sign);
    }
  }
}

function multiply(left: Float64Array, right: Float64Array, products: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) products[i] = left[i] * right[i];
}
