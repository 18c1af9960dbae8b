import { Chunk } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { KeyIndex } from '@tickframe/grouping';
import type { DistinctList } from '@tickframe/sorted-multiset';
import { greatestOf, leastOf, type Numbers, select } from './select.js';

const BATCH_SIZE = 4096;

/** Numbers by slot. Those of a slot lie from its start up to its end. */
export interface NumbersBySlot {
  readonly numbers: Numbers;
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
  private uniques: { numbers: Numbers; starts: Int32Array } | null = null;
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
    private readonly numbers: Numbers,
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
function uniquesOf({ numbers, starts, ends }: NumbersBySlot): { numbers: Numbers; starts: Int32Array } {
  const index = new KeyIndex([{ name: '', type: 'float64' }]);
  const ids = new Int32Array(BATCH_SIZE);
  // Only the part that is written costs memory.
  const uniques =
    numbers instanceof Int32Array ? new Int32Array(numbers.length + 1) : new Float64Array(numbers.length + 1);
  const uniqueStarts = new Int32Array(starts.length);
  let lastSlots = new Int32Array(0);
  index.inBulk(numbers.length, true, () => {
    for (let start = 0, slot = 0; slot < starts.length - 1; start += BATCH_SIZE) {
      const batch = numbers.subarray(start, start + BATCH_SIZE);
      index.assign([new Chunk(batch)], batch.length, ids);
      lastSlots = grown(lastSlots, index.slotLimit, -1);
      slot = listUniques(batch, start, ids, starts, ends, slot, lastSlots, uniques, uniqueStarts);
    }
  });
  const count = uniqueStarts[starts.length - 1];
  return { numbers: 2 * count < uniques.length ? uniques.slice(0, count) : uniques, starts: uniqueStarts };
}

/** Goes on from `slot` through a batch that begins at `offset`, and gives the first slot that it has not finished. */
function listUniques(
  batch: Numbers,
  offset: number,
  ids: Int32Array,
  starts: Int32Array,
  ends: Int32Array,
  slot: number,
  lastSlots: Int32Array,
  uniques: Numbers,
  uniqueStarts: Int32Array,
): number {
  for (; slot < starts.length - 1; slot++) {
    let count = Math.max(uniqueStarts[slot], uniqueStarts[slot + 1]);
    const end = Math.min(batch.length, ends[slot] - offset);
    for (let at = Math.max(0, starts[slot] - offset); at < end; at++) {
      const id = ids[at];
      uniques[count] = batch[at];
      count = (count + +(lastSlots[id] !== slot)) | 0;
      lastSlots[id] = slot;
    }
    uniqueStarts[slot + 1] = count;
    if (ends[slot] - offset > batch.length) break;
  }
  return slot;
}
