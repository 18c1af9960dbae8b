import { grown } from '@tickframe/chunk/internal';
import type { Comparator } from '@tickframe/values';
import type { AggregationOperator, GroupedRows, RemovingOperator } from '../operator.js';
import type { End } from './end-rows.js';
import { lastingValue } from './lasting-value.js';
import { sortKeyAt } from './row-order.js';

/**
 * The first input's value in the first or last row to arrive in each group, or with `compare`, in the row that the other
 * inputs sort first or last. It needs no row to stay, so it suits blink tables.
 */
export class KeptValues implements AggregationOperator {
  readonly values: unknown[] = [];
  private readonly sortKeys: unknown[] = [];
  private isSet = new Uint8Array(0);

  constructor(
    private readonly end: End,
    private readonly compare?: Comparator<unknown>,
  ) {}

  grow(slotLimit: number): void {
    this.isSet = grown(this.isSet, slotLimit);
    while (this.values.length < slotLimit) this.release(this.values.length);
  }

  add({ size, slots, inputs: [chunk, ...sortBy] }: GroupedRows): void {
    const { values, sortKeys, isSet, compare } = this;
    const wantsLast = this.end === 'last';
    for (let i = 0; i < size; i++) {
      const slot = slots[i];
      const sortKey = compare && sortKeyAt(sortBy, i);
      if (isSet[slot] === 1) {
        const isLater = compare === undefined || compare(sortKey, sortKeys[slot]) >= 0;
        if (isLater !== wantsLast) continue;
      }
      isSet[slot] = 1;
      values[slot] = lastingValue(chunk, i);
      if (compare !== undefined) sortKeys[slot] = sortKey;
    }
  }

  release(slot: number): void {
    this.isSet[slot] = 0;
    this.values[slot] = null;
    if (this.compare !== undefined) this.sortKeys[slot] = null;
  }
}

/** The first value to arrive, whatever then becomes of its row. */
export class FrozenValues extends KeptValues implements RemovingOperator {
  constructor() {
    super('first');
  }

  remove(): void {}
}
