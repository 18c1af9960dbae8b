import type { Chunk } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { type ColumnSource, laneOf } from '@tickframe/column-source';
import { type ColumnType, comparatorOf } from '@tickframe/values';
import { EngineOperator } from '../engine-operator.js';
import { FlatSets } from '../loading/flat-sets.js';
import type { LoadedRows } from '../loading/loaded-rows.js';
import { layOut, numberValues } from '../loading/numbered-values.js';
import type { GroupedRows, RemovingOperator } from '../operator.js';
import type { OperatorInput, SpecContext } from '../spec.js';
import { DeferredExtremes } from './deferred-extremes.js';
import { GroupedSets, LARGE_GROUP } from './grouped-sets.js';
import { identityOrder } from './identity-order.js';
import { LazyList } from './lazy-list.js';

/** What a spec reads of each group's values: the least and the greatest, how many differ, or any of them by order. */
export type Reading = 'ends' | 'counts' | 'ranks';

export function sortedValuesOf(context: SpecContext, input: OperatorInput, reading: Reading): SortedValues {
  const values = context.operator('sortedValues', [input], () => new SortedValues(input.column.type));
  if (reading !== 'ends') values.deferred = null;
  if (reading !== 'counts') values.needsOrder = true;
  return values;
}

/** Each group's values in order, and a count of its nulls. */
export class SortedValues extends EngineOperator implements RemovingOperator {
  readonly sets: GroupedSets<unknown>;
  /** Set while the values are numbers and only `min` and `max` are wanted. */
  deferred: DeferredExtremes | null;
  needsOrder = false;
  nullCounts = new Float64Array(0);
  /** Two for each slot, without null and with it. A list lasts until its values change, so readers see no false edit. */
  private readonly lists: (LazyList | undefined)[] = [];

  constructor(private readonly type: ColumnType) {
    super();
    const isNumber = laneOf(type) === 'float64' || type === 'bool';
    this.sets = new GroupedSets(isNumber ? undefined : type === 'object' ? identityOrder() : comparatorOf(type));
    this.deferred = laneOf(type) === 'float64' ? new DeferredExtremes(this.sets) : null;
  }

  grow(slotLimit: number): void {
    this.deferred?.grow(slotLimit);
    this.nullCounts = grown(this.nullCounts, slotLimit);
  }

  override load(rows: LoadedRows, [column]: readonly ColumnSource[]): void {
    const { type, deferred } = this;
    const { starts, slotLimit, isLive } = rows;
    const { numbers, nulls, decode } = numberValues(
      column,
      rows.rows,
      type !== 'object' && (this.needsOrder || isLive),
    );
    // One sort of everything is quicker than one for each group that is made editable. Deferred writes come a few at a time.
    const sorts = isLive && (deferred === null || starts.some((start, slot) => starts[slot + 1] - start > LARGE_GROUP));
    const bySlot = layOut(rows, numbers, nulls, sorts);
    this.sets.load(new FlatSets(bySlot, decode), isLive);
    for (let slot = 0; slot < slotLimit; slot++) {
      this.nullCounts[slot] = starts[slot + 1] - bySlot.ends[slot];
      deferred?.refresh(slot);
    }
  }

  add({ size, slots, inputs: [chunk] }: GroupedRows): void {
    const { sets, deferred } = this;
    for (let i = 0; i < size; i++) {
      const slot = slots[i];
      if (chunk.isNull(i)) {
        if (this.nullCounts[slot]++ === 0) this.forgetLists(slot);
      } else if (deferred !== null) {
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

  release(slot: number): void {
    this.sets.release(slot);
    this.deferred?.refresh(slot);
    this.forgetLists(slot);
  }

  /** A NaN makes both ends NaN. */
  min(slot: number): unknown {
    if (this.deferred !== null) return this.deferred.end(slot, 0);
    return this.sets.hasNaN(slot) ? NaN : (this.sets.min(slot) ?? null);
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
  return chunk.lane === 'float64' && chunk.scale < 0 ? chunk.float64[index] + 0 : chunk.get(index);
}
