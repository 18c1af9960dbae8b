import { grown } from '@tickframe/chunk/internal';
import { type DistinctList, SortedMultiset } from '@tickframe/sorted-multiset';
import type { Comparator } from '@tickframe/values';

/** A sorted multiset for each slot. Until a slot has a second distinct value, it costs only that value and a count. */
export class GroupedSets<T> {
  private readonly sets: (SortedMultiset<T> | null)[] = [];
  private readonly singles: (T | undefined)[] = [];
  private singleCounts = new Float64Array(0);

  /** Without a comparator the values are numbers. */
  constructor(private readonly compare?: Comparator<T>) {}

  grow(slotLimit: number): void {
    this.singleCounts = grown(this.singleCounts, slotLimit);
    while (this.sets.length < slotLimit) this.release(this.sets.length);
  }

  release(slot: number): void {
    this.sets[slot] = null;
    this.singles[slot] = undefined;
    this.singleCounts[slot] = 0;
  }

  /** Whether the value is new to the slot. */
  add(slot: number, value: T): boolean {
    const set = this.sets[slot];
    if (set !== null) return set.distinctSize < set.add(value).distinctSize;
    const count = this.singleCounts[slot];
    const single = this.singles[slot] as T;
    if (count === 0 || (this.compare ? this.compare(single, value) === 0 : Object.is(single, value))) {
      this.singles[slot] = value;
      this.singleCounts[slot]++;
      return count === 0;
    }
    this.release(slot);
    this.sets[slot] = new SortedMultiset(this.compare).add(single, count).add(value);
    return true;
  }

  /** Fills a slot that is empty. */
  load(slot: number, values: readonly T[]): void {
    if (values.length > 2) this.sets[slot] = new SortedMultiset(this.compare).addAll(values);
    else for (const value of values) this.add(slot, value);
  }

  /** Removes a value that the slot has, and says whether it was the last of its kind. */
  delete(slot: number, value: T): boolean {
    const set = this.sets[slot];
    if (set !== null) {
      const { distinctSize } = set;
      set.delete(value);
      return set.distinctSize < distinctSize;
    }
    if (--this.singleCounts[slot] > 0) return false;
    this.singles[slot] = undefined;
    return true;
  }

  size(slot: number): number {
    return this.sets[slot]?.size ?? this.singleCounts[slot];
  }

  distinctSize(slot: number): number {
    return this.sets[slot]?.distinctSize ?? Math.min(1, this.singleCounts[slot]);
  }

  min(slot: number): T | undefined {
    return this.sets[slot]?.min ?? this.singles[slot];
  }

  max(slot: number): T | undefined {
    return this.sets[slot]?.max ?? this.singles[slot];
  }

  /** The value at a rank that the slot has. */
  at(slot: number, rank: number): T {
    return (this.sets[slot]?.at(rank) ?? this.singles[slot]) as T;
  }

  /** The distinct values, which later changes do not affect. */
  distinct(slot: number): DistinctList<T> {
    return this.sets[slot]?.distinct() ?? (this.singleCounts[slot] > 0 ? [this.singles[slot] as T] : []);
  }
}
