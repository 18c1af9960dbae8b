import { powerOfTen } from '@tickframe/chunk/internal';
import type { Decimal } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { type AggSpec, checkedInput, perGroup, type SpecContext, type SpecResult } from '../spec.js';
import { isSummable, sumsOf } from '../sums/choose-sums.js';
import { type DoublePair, FloatSums } from '../sums/float-sums.js';
import { ProductSums } from '../sums/product-sums.js';
import { isModerate, productError, wholeDecimal } from '../sums/rounding.js';
import { type Sums, unboundedPart } from '../sums/sums.js';

/** The sample variance, which is null below two values. */
export function variance<Column extends string>(column: Column): AggSpec<Column, number | null> {
  checkArguments('agg.var', arguments, 1);
  return { bind: (context) => bindSpread(context, 'var', column) };
}

/** The sample standard deviation, which is null below two values. */
export function std<Column extends string>(column: Column): AggSpec<Column, number | null> {
  checkArguments('agg.std', arguments, 1);
  return { bind: (context) => bindSpread(context, 'std', column) };
}

function bindSpread(context: SpecContext, aggregate: 'var' | 'std', column: string): SpecResult {
  const input = checkedInput(context, aggregate, column, isSummable);
  const sums = sumsOf(context, 'value', [input]);
  const squares = sumsOf(context, 'product', [input, input]);
  return perGroup('float64', (slot) => {
    if (sums.count(slot) < 2) return null;
    const quick =
      sums instanceof FloatSums && squares instanceof ProductSums
        ? quickVariance(sums, squares, slot)
        : varianceOfUnits(sums, squares, slot);
    if (quick >= 0) return aggregate === 'var' ? quick : Math.sqrt(quick);
    const exact = exactVariance(sums, squares, slot);
    return exact === null ? NaN : aggregate === 'var' ? exact.toNumber() : squareRoot(exact);
  });
}

const sum: DoublePair = { high: 0, low: 0 };
const square: DoublePair = { high: 0, low: 0 };

/** (nΣx² − (Σx)²) / n(n − 1) in pairs of doubles, or −1 when too much cancels to leave a full double's worth. */
function quickVariance(sums: FloatSums, squares: ProductSums, slot: number): number {
  if (!sums.readPair(slot, sum) || !squares.readPair(slot, square)) return -1;
  const count = sums.count(slot);
  const left = count * square.high;
  const right = sum.high * sum.high;
  const leftRest = productError(count, square.high, left) + count * square.low;
  const rightRest = productError(sum.high, sum.high, right) + 2 * sum.high * sum.low;
  const spread = left - right + (leftRest - rightRest);
  return isModerate(left) && spread > 1e-14 * left ? spread / (count * (count - 1)) : -1;
}

/** For exact numbers, while every step but the last division is exact in doubles. Otherwise −1. */
function varianceOfUnits(sums: Sums, squares: Sums, slot: number): number {
  const count = sums.count(slot);
  const left = count * squares.units(slot);
  const divisor = count * (count - 1) * powerOfTen(squares.scale);
  const isExact = left < 2 ** 53 && divisor < 2 ** 53 && squares.scale === 2 * sums.scale;
  const total = sums.units(slot);
  return isExact && Number.isSafeInteger(total) ? (left - total * total) / divisor : -1;
}

/** Null when a value is not finite. */
function exactVariance(sums: Sums, squares: Sums, slot: number): Decimal | null {
  const total = sums.total(slot);
  if (unboundedPart(total) !== 0) return null;
  const count = wholeDecimal(sums.count(slot));
  const spread = count.times(squares.total(slot).finite).minus(total.finite.times(total.finite));
  return spread.dividedBy(count.times(count).minus(count));
}

/** A variance may be out of a double's range while its root is not. */
function squareRoot(value: Decimal): number {
  const rounded = value.toNumber();
  if (isModerate(rounded) || value.units === 0n) return Math.sqrt(rounded);
  const half = (String(value.units).length - value.scale) >> 1;
  return Number(`${Math.sqrt(Number(`${value.units}e${-value.scale - 2 * half}`))}e${half}`);
}
