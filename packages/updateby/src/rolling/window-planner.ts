import type { RowLists } from '@tickframe/grouping/internal';
import { grown } from '@tickframe/chunk/internal';
import { EMPTY } from '../operator.js';
import type { Bounds } from './bounds.js';
import type { StepBatch } from './step-batch.js';

// The fields of a key's state.
const PIVOT = 0;
const LOW = 1;
const HIGH = 2;
const RING = 3;
const MASK = 4;
const FIELDS = 5;

/**
 * Plans the steps that sum up windows, at a constant cost for each and without ever subtracting.
 *
 * A key has a pivot among its rows and a ring of cells, one for each position from `low` to `high`, which sums up the
 * rows between that position and the pivot. A window that spans the pivot is then two cells. One that does not gets a
 * new pivot, and the cells are built again, which happens once in a window's length. This is a queue of two stacks,
 * except that reading pops nothing, so the latest windows can be gone over again.
 */
export class WindowPlanner {
  private states = new Int32Array(0);
  /** Unused rings by their mask. */
  private readonly spareRings = new Map<number, number[]>();
  private cellsInUse = 0;

  constructor(
    private readonly lists: RowLists,
    private readonly bounds: Bounds,
    private readonly batch: StepBatch,
  ) {}

  grow(slotLimit: number): void {
    this.states = grown(this.states, FIELDS * slotLimit);
  }

  /** Plans the results of a key's rows from position `start` up to `end`. */
  plan(slot: number, start: number, end: number): void {
    const { states, bounds, batch, lists } = this;
    const { keys } = lists;
    const base = lists.starts[slot];
    const size = lists.sizes[slot];
    const state = FIELDS * slot;
    let pivot = states[state + PIVOT];
    let low = states[state + LOW];
    let high = states[state + HIGH];
    let ring = states[state + RING];
    let mask = states[state + MASK];
    for (let position = start, from = start, to = start; position < end; position++) {
      from = bounds.startOf(base, size, position, from);
      to = bounds.endOf(base, size, position, to);
      if (to - from > mask) {
        this.giveRing(ring, mask);
        mask = -1 >>> Math.clz32(to - from);
        ring = this.takeRing(mask);
        pivot = low = high = (from + to) >>> 1;
      } else if (to < pivot) {
        pivot = low = high = (from + to) >>> 1;
      } else if (from > pivot) {
        pivot = low = high = to;
      }
      for (; low > from; low--) {
        batch.prepend(keys, base + low - 1, low === pivot ? EMPTY : ring + (low & mask), ring + ((low - 1) & mask));
      }
      if (high > low + mask) high = low + mask;
      for (; high < to; high++) {
        batch.append(high === pivot ? EMPTY : ring + (high & mask), keys, base + high, ring + ((high + 1) & mask));
      }
      if (low < high - mask) low = high - mask;
      const earlier = from === pivot ? EMPTY : ring + (from & mask);
      batch.result(earlier, to === pivot ? EMPTY : ring + (to & mask), keys[base + position]);
    }
    states[state + PIVOT] = pivot;
    states[state + LOW] = low;
    states[state + HIGH] = high;
    states[state + RING] = ring;
    states[state + MASK] = mask;
  }

  /** Forgets what was summed up of a key's rows from `position` on. */
  forget(slot: number, position: number): void {
    const { states } = this;
    const state = FIELDS * slot;
    if (position > 0 && position >= states[state + PIVOT]) {
      states[state + HIGH] = Math.min(states[state + HIGH], position);
    } else {
      this.giveRing(states[state + RING], states[state + MASK]);
      states.fill(0, state, state + FIELDS);
    }
  }

  /** Starts afresh if most cells are unused, and says so. The batch must have been run. */
  resetIfSparse(): boolean {
    const { batch } = this;
    if (batch.cellLimit <= 4 * this.cellsInUse + this.states.length + 2 * batch.ownCells) return false;
    batch.cellLimit = batch.ownCells;
    this.cellsInUse = 0;
    this.spareRings.clear();
    this.states.fill(0);
    return true;
  }

  private takeRing(mask: number): number {
    this.cellsInUse += mask + 1;
    return this.spareRings.get(mask)?.pop() ?? (this.batch.cellLimit += mask + 1) - (mask + 1);
  }

  private giveRing(ring: number, mask: number): void {
    if (mask === 0) return;
    this.cellsInUse -= mask + 1;
    const spare = this.spareRings.get(mask);
    if (spare === undefined) this.spareRings.set(mask, [ring]);
    else spare.push(ring);
  }
}
