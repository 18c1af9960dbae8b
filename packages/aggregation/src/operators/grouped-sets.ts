import { grown } from '@tickframe/chunk/internal';
import { type DistinctList, SortedMultiset } from '@tickframe/sorted-multiset';
import type { Comparator } from '@tickframe/values';
import type { FlatSets } from '../loading/flat-sets.js';

/** A live group of more values than this is made editable by the load, so that no later cycle pays much for one. */
export const LARGE_GROUP = 4096;

/**
 * A sorted multiset for each slot. A load leaves them all in one flat array, and a slot gets a tree at its first edit.
 * Until a slot has a second distinct value, it costs only that value and a count.
 */
export class GroupedSets<T> {
  private readonly sets: (SortedMultiset<T> | null)[] = [];
  private readonly singles: (T | undefined)[] = [];
  private singleCounts = new Float64Array(0);
  private flat: FlatSets<T> | null = null;
  /** 1 for each slot whose values are in `flat`, which is dropped with the last of them. */
  private isFlat = new Uint8Array(0);
  private flatCount = 0;

  /** Without a comparator the values are numbers. */
  constructor(private readonly compare?: Comparator<T>) {}

  /** Fills slots that are all empty. */
  load(flat: FlatSets<T>, isLive: boolean): void {
    const isFlat = (this.isFlat = new Uint8Array(flat.slotLimit));
    for (let slot = 0; slot < isFlat.length; slot++) this.flatCount += isFlat[slot] = +(flat.size(slot) > 0);
    this.flat = this.flatCount > 0 ? flat : null;
    for (let slot = 0; isLive && slot < isFlat.length; slot++) if (flat.size(slot) > LARGE_GROUP) this.open(slot);
  }

  release(slot: number): void {
    if (this.flatOf(slot) !== null) this.leaveFlat(slot);
    if (slot >= this.sets.length) return;
    this.sets[slot] = null;
    this.singles[slot] = undefined;
    this.singleCounts[slot] = 0;
  }

  /** Whether the value is new to the slot. */
  add(slot: number, value: T): boolean {
    const set = this.open(slot);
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

  /** Removes a value that the slot has, and says whether it was the last of its kind. */
  delete(slot: number, value: T): boolean {
    const set = this.open(slot);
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
    return this.flatOf(slot)?.size(slot) ?? this.sets[slot]?.size ?? this.singleCounts[slot] ?? 0;
  }

  distinctSize(slot: number): number {
    return this.flatOf(slot)?.distinctSize(slot) ?? this.sets[slot]?.distinctSize ?? Math.min(1, this.size(slot));
  }

  min(slot: number): T | undefined {
    return this.flatOf(slot)?.min(slot) ?? this.sets[slot]?.min ?? this.singles[slot];
  }

  max(slot: number): T | undefined {
    return this.flatOf(slot)?.max(slot) ?? this.sets[slot]?.max ?? this.singles[slot];
  }

  hasNaN(slot: number): boolean {
    return this.flatOf(slot)?.hasNaN(slot) ?? Number.isNaN(this.max(slot));
  }

  /** The value at a rank that the slot has. */
  at(slot: number, rank: number): T {
    return (this.flatOf(slot)?.at(slot, rank) ?? this.sets[slot]?.at(rank) ?? this.singles[slot]) as T;
  }

  /** The distinct values, which later changes do not affect. */
  distinct(slot: number): DistinctList<T> {
    const list = this.flatOf(slot)?.distinct(slot) ?? this.sets[slot]?.distinct();
    return list ?? (this.size(slot) > 0 ? [this.singles[slot] as T] : []);
  }

  private flatOf(slot: number): FlatSets<T> | null {
    return slot < this.isFlat.length && this.isFlat[slot] === 1 ? this.flat : null;
  }

  /** Makes a slot editable, and gives its tree if it has one. */
  private open(slot: number): SortedMultiset<T> | null {
    const { sets } = this;
    if (slot >= sets.length) this.singleCounts = grown(this.singleCounts, slot + 1);
    while (sets.length <= slot) this.singles[sets.push(null) - 1] = undefined;
    const values = this.flatOf(slot)?.values(slot);
    if (values === undefined) return sets[slot];
    this.leaveFlat(slot);
    if (values.length > 2) sets[slot] = new SortedMultiset(this.compare).addAll(values);
    else for (const value of values) this.add(slot, value);
    return sets[slot];
  }

  private leaveFlat(slot: number): void {
    this.isFlat[slot] = 0;
    if (--this.flatCount === 0) this.flat = null;
  }
}
