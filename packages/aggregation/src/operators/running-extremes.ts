import { grown } from '@tickframe/chunk/internal';
import type { Comparator } from '@tickframe/values';
import type { AggregationOperator, GroupedRows } from '../operator.js';

/** The least and greatest number of each group, for sources that never remove. A NaN makes both NaN. */
export class RunningNumberExtremes implements AggregationOperator {
  private least = new Float64Array(0);
  private greatest = new Float64Array(0);

  grow(slotLimit: number): void {
    this.least = grown(this.least, slotLimit, Infinity);
    this.greatest = grown(this.greatest, slotLimit, -Infinity);
  }

  add({ size, slots, inputs: [{ float64: values, nulls }] }: GroupedRows): void {
    const { least, greatest } = this;
    for (let i = 0; i < size; i++) {
      if (nulls !== null && nulls[i] !== 0) continue;
      // Adding zero turns −0 into +0, so that the order of arrival cannot show.
      const value = values[i] + 0;
      if (value < least[slots[i]] || value !== value) least[slots[i]] = value;
      if (value > greatest[slots[i]] || value !== value) greatest[slots[i]] = value;
    }
  }

  release(slot: number): void {
    this.least[slot] = Infinity;
    this.greatest[slot] = -Infinity;
  }

  min(slot: number): number | null {
    return this.least[slot] > this.greatest[slot] ? null : this.least[slot];
  }

  max(slot: number): number | null {
    return this.least[slot] > this.greatest[slot] ? null : this.greatest[slot];
  }
}

/** The same for the other ordered types. */
export class RunningExtremes implements AggregationOperator {
  private readonly least: unknown[] = [];
  private readonly greatest: unknown[] = [];

  constructor(private readonly compare: Comparator<unknown>) {}

  grow(slotLimit: number): void {
    while (this.least.length < slotLimit) this.release(this.least.length);
  }

  add({ size, slots, inputs: [chunk] }: GroupedRows): void {
    const { least, greatest, compare } = this;
    for (let i = 0; i < size; i++) {
      const value = chunk.get(i);
      const slot = slots[i];
      if (value === null) continue;
      if (least[slot] === null || compare(value, least[slot]) < 0) least[slot] = value;
      if (greatest[slot] === null || compare(value, greatest[slot]) > 0) greatest[slot] = value;
    }
  }

  release(slot: number): void {
    this.least[slot] = this.greatest[slot] = null;
  }

  min(slot: number): unknown {
    return this.least[slot];
  }

  max(slot: number): unknown {
    return this.greatest[slot];
  }
}
