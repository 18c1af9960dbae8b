import type { Chunk } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { laneOf } from '@tickframe/column-source';
import { type ColumnType, comparatorOf } from '@tickframe/values';
import type { GroupedRows, RemovingOperator } from '../operator.js';
import type { OperatorInput, SpecContext } from '../spec.js';
import { DeferredExtremes } from './deferred-extremes.js';
import { GroupedSets } from './grouped-sets.js';
import { identityOrder } from './identity-order.js';
import { LazyList } from './lazy-list.js';

/** For a spec that reads more than the two ends, so that no write may wait. */
export function sortedValuesOf(context: SpecContext, input: OperatorInput): SortedValues {
  const values = extremesOf(context, input);
  values.deferred = null;
  return values;
}

export function extremesOf(context: SpecContext, input: OperatorInput): SortedValues {
  return context.operator('sortedValues', [input], () => new SortedValues(input.column.type));
}

/** Each group's values in order, and a count of its nulls. */
export class SortedValues implements RemovingOperator {
  readonly sets: GroupedSets<unknown>;
  /** Set while the values are numbers and only `min` and `max` are wanted. */
  deferred: DeferredExtremes | null;
  nullCounts = new Float64Array(0);
  /** Two for each slot, without null and with it. A list lasts until its values change, so readers see no false edit. */
  private readonly lists: (LazyList | undefined)[] = [];
  /** Until the first load ends, the values of the slots that have several: one sort is far quicker than inserting. */
  private loading: (unknown[] | undefined)[] | null = [];

  constructor(private readonly type: ColumnType) {
    const isNumber = laneOf(type) === 'float64' || type === 'bool';
    this.sets = new GroupedSets(isNumber ? undefined : type === 'object' ? identityOrder() : comparatorOf(type));
    this.deferred = laneOf(type) === 'float64' ? new DeferredExtremes(this.sets) : null;
  }

  grow(slotLimit: number): void {
    this.sets.grow(slotLimit);
    this.deferred?.grow(slotLimit);
    this.nullCounts = grown(this.nullCounts, slotLimit);
    while (this.loading !== null && this.loading.length < slotLimit) this.loading.push(undefined);
  }

  add({ size, slots, inputs: [chunk] }: GroupedRows): void {
    const { sets, loading, deferred } = this;
    for (let i = 0; i < size; i++) {
      const slot = slots[i];
      if (chunk.isNull(i)) {
        if (this.nullCounts[slot]++ === 0) this.forgetLists(slot);
      } else if (loading?.[slot] !== undefined) {
        loading[slot].push(valueAt(chunk, i));
      } else if (loading !== null && sets.size(slot) > 0) {
        loading[slot] = [sets.min(slot), valueAt(chunk, i)];
        sets.release(slot);
      } else if (loading === null && deferred !== null) {
        deferred.write(slot, chunk.float64[i] + 0, 1);
      } else if (sets.add(slot, valueAt(chunk, i))) {
        this.forgetLists(slot);
      }
    }
  }

  remove({ size, slots, inputs: [chunk] }: GroupedRows): void {
    for (let i = 0; i < size; i++) {
      const slot = slots[i];
      if (this.deferred !== null && !chunk.isNull(i)) {
        this.deferred.write(slot, chunk.float64[i] + 0, -1);
        continue;
      }
      const isGone = chunk.isNull(i) ? --this.nullCounts[slot] === 0 : this.sets.delete(slot, valueAt(chunk, i));
      if (isGone) this.forgetLists(slot);
    }
  }

  finishCycle(): void {
    this.loading?.forEach((values, slot) => {
      if (values !== undefined) this.sets.load(slot, values);
      this.deferred?.refresh(slot);
    });
    this.loading = null;
  }

  release(slot: number): void {
    this.sets.release(slot);
    this.deferred?.refresh(slot);
    this.forgetLists(slot);
  }

  /** A NaN makes both ends NaN. */
  min(slot: number): unknown {
    if (this.deferred !== null) return this.deferred.end(slot, 0);
    const max = this.max(slot);
    return Number.isNaN(max) ? max : (this.sets.min(slot) ?? null);
  }

  max(slot: number): unknown {
    return this.deferred !== null ? this.deferred.end(slot, 1) : (this.sets.max(slot) ?? null);
  }

  /** The distinct values in order. With `nulls`, null is the first of them if the group has one. */
  list(slot: number, nulls: boolean): LazyList {
    const hasNull = Number(nulls && this.nullCounts[slot] > 0);
    while (this.lists.length < 2 * slot + 2) this.lists.push(undefined);
    if (this.lists[2 * slot + hasNull] === undefined) {
      const values = this.sets.distinct(slot);
      const listed = hasNull ? () => [null, ...values] : () => values;
      this.lists[2 * slot + hasNull] = new LazyList(this.type, values.length + hasNull, listed);
    }
    return this.lists[2 * slot + hasNull]!;
  }

  private forgetLists(slot: number): void {
    if (2 * slot < this.lists.length) this.lists[2 * slot] = this.lists[2 * slot + 1] = undefined;
  }
}

/** The two zeros tie, so which one is held would depend on the order of arrival. A result must not. */
function valueAt(chunk: Chunk, index: number): unknown {
  return chunk.lane === 'float64' ? chunk.float64[index] + 0 : chunk.get(index);
}
