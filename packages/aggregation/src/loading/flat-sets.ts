import { Chunk, chunkSize } from '@tickframe/chunk';
import { KeyIndex } from '@tickframe/grouping';
import type { DistinctList } from '@tickframe/sorted-multiset';
import { greatestOf, leastOf, select } from './select.js';

/** Numbers by slot. Those of a slot lie from its start up to its end. */
export interface NumbersBySlot {
  readonly numbers: Float64Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Whether each slot's numbers ascend. Only then can one be NaN, which comes last. */
  readonly isSorted: boolean;
}

/**
 * A multiset for each slot as a load leaves it: one flat array of numbers that stand for the values. Nothing is sorted
 * that a scan or a selection can answer.
 */
export class FlatSets<T> {
  private uniques: { numbers: Float64Array; starts: Int32Array } | null = null;
  /** Where the latest selection left its value, so that the next value up takes only a scan. */
  private selected = -1;

  constructor(
    private readonly bySlot: NumbersBySlot,
    private readonly decode: (number: number) => T,
  ) {}

  get slotLimit(): number {
    return this.bySlot.starts.length - 1;
  }

  size(slot: number): number {
    return this.bySlot.ends[slot] - this.bySlot.starts[slot];
  }

  /** Like `max`, for a slot that is not empty. */
  min(slot: number): T {
    const { numbers, starts, ends, isSorted } = this.bySlot;
    return this.decode(isSorted ? numbers[starts[slot]] : leastOf(numbers, starts[slot], ends[slot]));
  }

  max(slot: number): T {
    const { numbers, starts, ends, isSorted } = this.bySlot;
    return this.decode(isSorted ? numbers[ends[slot] - 1] : greatestOf(numbers, starts[slot], ends[slot]));
  }

  hasNaN(slot: number): boolean {
    const { numbers, ends, isSorted } = this.bySlot;
    return isSorted && Number.isNaN(numbers[ends[slot] - 1]);
  }

  at(slot: number, rank: number): T {
    const { numbers, starts, ends, isSorted } = this.bySlot;
    const at = starts[slot] + rank;
    if (isSorted || at === this.selected) return this.decode(numbers[at]);
    if (rank > 0 && at === this.selected + 1) return this.decode(leastOf(numbers, at, ends[slot]));
    select(numbers, starts[slot], ends[slot], (this.selected = at));
    return this.decode(numbers[at]);
  }

  /** In no order, unless the numbers are sorted. */
  values(slot: number): T[] {
    const { numbers, starts, ends } = this.bySlot;
    const values: T[] = [];
    for (let at = starts[slot]; at < ends[slot]; at++) values.push(this.decode(numbers[at]));
    return values;
  }

  distinctSize(slot: number): number {
    const { starts } = (this.uniques ??= uniquesOf(this.bySlot));
    return starts[slot + 1] - starts[slot];
  }

  distinct(slot: number): DistinctList<T> {
    const { numbers, starts } = (this.uniques ??= uniquesOf(this.bySlot));
    return new UniqueList(numbers, starts[slot], starts[slot + 1] - starts[slot], this.decode);
  }
}

/** One slot's distinct values, which are sorted when first read. */
class UniqueList<T> implements DistinctList<T> {
  private isSorted = false;

  constructor(
    private readonly numbers: Float64Array,
    private readonly start: number,
    readonly length: number,
    private readonly decode: (number: number) => T,
  ) {}

  at(position: number): T | undefined {
    const { numbers, start, length } = this;
    if (!this.isSorted && length > 1) numbers.subarray(start, start + length).sort();
    this.isSorted = true;
    return position >= 0 && position < length ? this.decode(numbers[start + position]) : undefined;
  }

  *[Symbol.iterator](): IterableIterator<T> {
    for (let position = 0; position < this.length; position++) yield this.at(position) as T;
  }
}

/** Each slot's numbers without repeats. Each different number gets an id, which remembers the last slot that had it. */
function uniquesOf({ numbers, starts, ends }: NumbersBySlot): { numbers: Float64Array; starts: Int32Array } {
  const index = new KeyIndex([{ name: '', type: 'float64' }]);
  const ids = new Int32Array(numbers.length);
  index.assign([new Chunk(numbers)], numbers.length, ids);
  const lastSlots = new Int32Array(index.slotLimit).fill(-1);
  const slotLimit = starts.length - 1;
  const uniques = new Float64Array(Math.min(numbers.length, slotLimit * index.slotLimit) + 1);
  const uniqueStarts = new Int32Array(slotLimit + 1);
  let count = 0;
  for (let slot = 0; slot < slotLimit; slot++) {
    count = listUniques(numbers, ids, starts[slot], ends[slot], lastSlots, slot, uniques, count);
    uniqueStarts[slot + 1] = count;
  }
  return {
    numbers: uniques.length > 2 * count + chunkSize() ? uniques.slice(0, count) : uniques,
    starts: uniqueStarts,
  };
}

function listUniques(
  numbers: Float64Array,
  ids: Int32Array,
  start: number,
  end: number,
  lastSlots: Int32Array,
  slot: number,
  uniques: Float64Array,
  count: number,
): number {
  for (let at = start; at < end; at++) {
    const id = ids[at];
    uniques[count] = numbers[at];
    count = (count + +(lastSlots[id] !== slot)) | 0;
    lastSlots[id] = slot;
  }
  return count;
}
