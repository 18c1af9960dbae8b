import { grown } from '@tickframe/chunk';
import { Decimal } from '@tickframe/values';
import type { AggregationOperator, GroupedRows } from '../operator.js';

const ZERO = /* @__PURE__ */ new Decimal(0n);

/** Exact sums of any size, for decimal and int64 columns. */
export class DecimalSums implements AggregationOperator {
  readonly sums: Decimal[] = [];
  counts = new Float64Array(0);

  grow(slotLimit: number): void {
    while (this.sums.length < slotLimit) this.sums.push(ZERO);
    this.counts = grown(this.counts, slotLimit);
  }

  add(rows: GroupedRows): void {
    this.accumulate(rows, 1);
  }

  remove(rows: GroupedRows): void {
    this.accumulate(rows, -1);
  }

  release(slot: number): void {
    this.sums[slot] = ZERO;
    this.counts[slot] = 0;
  }

  private accumulate({ size, slots, inputs: [chunk] }: GroupedRows, sign: number): void {
    const { sums, counts } = this;
    for (let i = 0; i < size; i++) {
      if (chunk.isNull(i)) continue;
      const value = Decimal.from(chunk.get(i) as string | bigint);
      sums[slots[i]] = sums[slots[i]].plus(sign > 0 ? value : value.negated());
      counts[slots[i]] += sign;
    }
  }
}
