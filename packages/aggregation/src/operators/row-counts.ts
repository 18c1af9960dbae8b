import { grownState } from '../large-state.js';
import type { GroupedRows, MergingOperator, RemovingOperator } from '../operator.js';

export class RowCounts implements RemovingOperator, MergingOperator {
  counts = new Float64Array(0);

  grow(slotLimit: number): void {
    this.counts = grownState(this.counts, slotLimit);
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

  save(slot: number): string {
    return String(this.counts[slot]);
  }

  merge(slot: number, saved: string, sign: number): void {
    this.counts[slot] += sign * Number(saved);
  }

  private count({ size, slots, onlySlot }: GroupedRows, sign: number): void {
    const { counts } = this;
    if (onlySlot >= 0) counts[onlySlot] += sign * size;
    else countEach(counts, slots, size, sign);
  }
}

function countEach(counts: Float64Array, slots: Int32Array, size: number, sign: number): void {
  let i = 0;
  for (; i < size - 3; i += 4) {
    counts[slots[i]] += sign;
    counts[slots[i | 1]] += sign;
    counts[slots[i | 2]] += sign;
    counts[slots[i | 3]] += sign;
  }
  for (; i < size; i++) counts[slots[i]] += sign;
}
