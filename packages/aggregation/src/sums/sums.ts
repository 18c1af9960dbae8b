import type { WritableChunk } from '@tickframe/chunk';
import { Decimal, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { EngineOperator } from '../engine-operator.js';
import type { GroupedRows, MergingOperator, RemovingOperator } from '../operator.js';
import { wholeDecimal } from './rounding.js';

/** What is summed: the first input, its magnitude, or the product of two. A row with a null in any input is skipped. */
export type Term = 'value' | 'magnitude' | 'product';

/** A sum without its terms that are not finite. Those are counted, since adding them could not be undone. */
export interface Total {
  readonly finite: Decimal;
  readonly nans: number;
  readonly above: number;
  readonly below: number;
}

export const ZERO_TOTAL: Total = { finite: /* @__PURE__ */ new Decimal(0n), nans: 0, above: 0, below: 0 };

export function addTotals(a: Total, b: Total, sign: number): Total {
  return {
    finite: sign > 0 ? a.finite.plus(b.finite) : a.finite.minus(b.finite),
    nans: a.nans + sign * b.nans,
    above: a.above + sign * b.above,
    below: a.below + sign * b.below,
  };
}

/** NaN or an infinity if the total is one, and otherwise 0. */
export function unboundedPart({ nans, above, below }: Total): number {
  return nans > 0 ? NaN : (above > 0 ? Infinity : 0) + (below > 0 ? -Infinity : 0);
}

/** Exact sums by slot, so a value that has been removed leaves no trace. */
export abstract class Sums extends EngineOperator implements RemovingOperator, MergingOperator {
  /** How many terms the sum has. */
  abstract count(slot: number): number;
  abstract total(slot: number): Total;
  protected abstract accumulate(rows: GroupedRows, sign: number): void;
  protected abstract addTotal(slot: number, total: Total, count: number, sign: number): void;

  add(rows: GroupedRows): void {
    this.accumulate(rows, 1);
  }

  remove(rows: GroupedRows): void {
    this.accumulate(rows, -1);
  }

  /** The decimal places that `units` counts in. */
  get scale(): number {
    return 0;
  }

  /** A sum of exact numbers as a count of units, which is exact if it is a safe integer. */
  units(_slot: number): number {
    return NaN;
  }

  /** The sum, rounded once, over `divisor`, a whole number. It is finite whenever the true quotient is. */
  quotient(slot: number, divisor: number): number {
    const total = this.total(slot);
    const unbounded = unboundedPart(total);
    if (unbounded !== 0) return unbounded;
    const sum = total.finite.toNumber();
    return Number.isFinite(sum) ? sum / divisor : total.finite.dividedBy(wholeDecimal(divisor)).toNumber();
  }

  /** The sums or the means of some slots, with null where there are no terms. */
  readQuotients(slots: Int32Array, out: WritableChunk, isMean: boolean): void {
    for (let i = 0, { size, float64: results } = out; i < size; i++) {
      const count = this.count(slots[i]);
      if (count === 0) out.setNull(i);
      else results[i] = this.quotient(slots[i], isMean ? count : 1);
    }
  }

  save(slot: number): string {
    const { finite, nans, above, below } = this.total(slot);
    return `${this.count(slot)} ${nans} ${above} ${below} ${finite}`;
  }

  merge(slot: number, saved: string, sign: number): void {
    const fields = /^(\d+) (\d+) (\d+) (\d+) (-?\d+(?:\.\d+)?)$/.exec(saved);
    if (fields === null) throw new TickframeError('MALFORMED_INPUT', `${describeValue(saved)} is not a partial sum`);
    const [count, nans, above, below] = fields.slice(1, 5).map(Number);
    this.addTotal(slot, { finite: Decimal.from(fields[5]), nans, above, below }, count, sign);
  }
}
