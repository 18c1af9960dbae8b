import { laneOf } from '@tickframe/column-source';
import { SortedMultiset } from '@tickframe/sorted-multiset';
import { type ColumnType, type Comparator, comparatorOf } from '@tickframe/values';
import type { AggregationOperator, GroupedRows } from '../operator.js';

/** Each group's values in order, nulls aside. */
export class SortedValues implements AggregationOperator {
  private readonly sets: (SortedMultiset<unknown> | null)[] = [];
  private readonly compare: Comparator<unknown> | undefined;

  constructor(type: ColumnType) {
    this.compare = laneOf(type) === 'float64' ? undefined : comparatorOf(type);
  }

  grow(slotLimit: number): void {
    while (this.sets.length < slotLimit) this.sets.push(null);
  }

  add({ size, slots, inputs: [chunk] }: GroupedRows): void {
    for (let i = 0; i < size; i++) {
      if (!chunk.isNull(i)) (this.sets[slots[i]] ??= new SortedMultiset(this.compare)).add(chunk.get(i));
    }
  }

  remove({ size, slots, inputs: [chunk] }: GroupedRows): void {
    for (let i = 0; i < size; i++) if (!chunk.isNull(i)) this.sets[slots[i]]!.delete(chunk.get(i));
  }

  release(slot: number): void {
    this.sets[slot] = null;
  }

  min(slot: number): unknown {
    const max = this.max(slot);
    return Number.isNaN(max) ? max : (this.sets[slot]?.min ?? null);
  }

  max(slot: number): unknown {
    return this.sets[slot]?.max ?? null;
  }
}
