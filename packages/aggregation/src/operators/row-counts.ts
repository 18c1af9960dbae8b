import { grown } from '@tickframe/chunk';
import type { AggregationOperator, GroupedRows } from '../operator.js';

export class RowCounts implements AggregationOperator {
  counts = new Float64Array(0);

  grow(slotLimit: number): void {
    this.counts = grown(this.counts, slotLimit);
  }

  add(rows: GroupedRows): void {
    this.count(rows, 1);
  }

  remove(rows: GroupedRows): void {
    this.count(rows, -1);
  }

  release(slot: number): void {
    this.counts[slot] = 0;
  }

  private count({ size, slots, onlySlot }: GroupedRows, sign: number): void {
    const { counts } = this;
    if (onlySlot >= 0) counts[onlySlot] += sign * size;
    else for (let i = 0; i < size; i++) counts[slots[i]] += sign;
  }
}
