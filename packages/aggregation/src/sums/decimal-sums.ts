import type { Chunk } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { Decimal } from '@tickframe/values';
import type { GroupedRows } from '../operator.js';
import { Sums, type Term, type Total, ZERO_TOTAL } from './sums.js';
import { nullsOf } from './terms.js';

/** Exact sums of any size, of decimals and of products of decimals and integers. */
export class DecimalSums extends Sums {
  private readonly sums: Decimal[] = [];
  private counts = new Float64Array(0);

  constructor(private readonly term: Term) {
    super();
  }

  grow(slotLimit: number): void {
    while (this.sums.length < slotLimit) this.sums.push(ZERO_TOTAL.finite);
    this.counts = grown(this.counts, slotLimit);
  }

  release(slot: number): void {
    this.sums[slot] = ZERO_TOTAL.finite;
    this.counts[slot] = 0;
  }

  count(slot: number): number {
    return this.counts[slot];
  }

  total(slot: number): Total {
    return { ...ZERO_TOTAL, finite: this.sums[slot] };
  }

  protected addTotal(slot: number, { finite }: Pick<Total, 'finite'>, count: number, sign: number): void {
    this.sums[slot] = sign > 0 ? this.sums[slot].plus(finite) : this.sums[slot].minus(finite);
    this.counts[slot] += sign * count;
  }

  protected accumulate({ size, slots, inputs }: GroupedRows, sign: number): void {
    const nulls = nullsOf(inputs, size);
    for (let i = 0; i < size; i++) {
      if (nulls !== null && nulls[i] !== 0) continue;
      let finite = decimalAt(inputs[0], i);
      if (this.term === 'magnitude') finite = finite.abs();
      else if (this.term === 'product') finite = finite.times(decimalAt(inputs[1], i));
      this.addTotal(slots[i], { finite }, 1, sign);
    }
  }
}

function decimalAt(chunk: Chunk, index: number): Decimal {
  const value = chunk.get(index) as string | bigint | number;
  return Decimal.from(typeof value === 'number' ? BigInt(value) : value);
}
