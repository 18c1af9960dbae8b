import { grown } from '@tickframe/chunk/internal';
import { Decimal } from '@tickframe/values';
import type { GroupedRows } from '../operator.js';
import { Sums, type Total, ZERO_TOTAL } from './sums.js';
import { nullsOf } from './terms.js';

const HIGH = 1;
const COUNT = 2;
const STRIDE = 3;
const CARRY_AT = 2 ** 52;

/** Exact sums of int64 values, whose 32-bit halves are summed apart so that no row makes a bigint. */
export class Int64Sums extends Sums {
  private cells = new Float64Array(0);
  /** What has been moved out of halves that grew too large. */
  private readonly carries = new Map<number, bigint>();

  constructor(private readonly takesMagnitudes: boolean) {
    super();
  }

  grow(slotLimit: number): void {
    this.cells = grown(this.cells, STRIDE * slotLimit);
  }

  release(slot: number): void {
    this.cells.fill(0, STRIDE * slot, STRIDE * (slot + 1));
    this.carries.delete(slot);
  }

  count(slot: number): number {
    return this.cells[STRIDE * slot + COUNT];
  }

  total(slot: number): Total {
    return { ...ZERO_TOTAL, finite: new Decimal(this.sum(slot)) };
  }

  override quotient(slot: number, divisor: number): number {
    return Number(this.sum(slot)) / divisor;
  }

  protected addTotal(slot: number, { finite }: Total, count: number, sign: number): void {
    this.cells[STRIDE * slot + COUNT] += sign * count;
    this.carries.set(slot, (this.carries.get(slot) ?? 0n) + BigInt(sign) * finite.units);
  }

  protected accumulate({ size, slots, inputs }: GroupedRows, sign: number): void {
    const { cells, takesMagnitudes } = this;
    const { halves } = inputs[0];
    const nulls = nullsOf(inputs, size);
    for (let i = 0; i < size; i++) {
      if (nulls !== null && nulls[i] !== 0) continue;
      const at = STRIDE * slots[i];
      const factor = takesMagnitudes && halves[2 * i + 1] < 0 ? -sign : sign;
      const low = (cells[at] += factor * (halves[2 * i] >>> 0));
      const high = (cells[at + HIGH] += factor * halves[2 * i + 1]);
      cells[at + COUNT] += sign;
      if (Math.abs(low) + Math.abs(high) < CARRY_AT) continue;
      this.carries.set(slots[i], this.sum(slots[i]));
      cells[at] = cells[at + HIGH] = 0;
    }
  }

  private sum(slot: number): bigint {
    const at = STRIDE * slot;
    return (BigInt(this.cells[at + HIGH]) << 32n) + BigInt(this.cells[at]) + (this.carries.get(slot) ?? 0n);
  }
}
