import { grown } from '@tickframe/chunk/internal';
import type { GroupedSets } from './grouped-sets.js';

const MOST_WAITING = 256;
/** A group smaller than this is a single leaf, so waiting would save it nothing. */
const LEAST_SIZE = 64;

/**
 * Numbers on their way into sets of which only the ends are read. A value strictly between a group's ends changes
 * neither, so it waits in a log. A group's tree is then written in bursts while it is in the processor's cache, where one
 * write at a time would miss the cache at every level.
 */
export class DeferredExtremes {
  /** By slot: the least and the greatest value, and how many more writes may wait. */
  private state = new Float64Array(0);
  /** By slot: a value and then 1 to add it or −1 to remove it, in order of arrival. */
  private readonly logs: (number[] | null)[] = [];

  constructor(private readonly sets: GroupedSets<unknown>) {}

  grow(slotLimit: number): void {
    this.state = grown(this.state, 3 * slotLimit);
    while (this.logs.length < slotLimit) this.refresh(this.logs.length);
  }

  write(slot: number, value: number, sign: number): void {
    const { state } = this;
    if (value > state[3 * slot] && value < state[3 * slot + 1] && state[3 * slot + 2]-- > 0) {
      (this.logs[slot] ??= []).push(value, sign);
      return;
    }
    const log = this.logs[slot];
    if (log !== null) for (let at = 0; at < log.length; at += 2) this.apply(slot, log[at], log[at + 1]);
    this.apply(slot, value, sign);
    this.refresh(slot);
  }

  /** Catches up with a set that has no writes waiting. */
  refresh(slot: number): void {
    const { state, sets } = this;
    const size = sets.size(slot);
    state[3 * slot] = (sets.min(slot) ?? Infinity) as number;
    state[3 * slot + 1] = (sets.max(slot) ?? -Infinity) as number;
    // The limit varies by slot, or groups that fill at the same rate would all be written in the same cycle.
    state[3 * slot + 2] = size < LEAST_SIZE ? 0 : (Math.min(MOST_WAITING, size / 4) * (32 + (slot & 31))) >> 6;
    this.logs[slot] = null;
  }

  /** The least value for 0 and the greatest for 1. A NaN makes both NaN. */
  end(slot: number, which: 0 | 1): number | null {
    const { state } = this;
    if (state[3 * slot] > state[3 * slot + 1]) return null;
    return Number.isNaN(state[3 * slot + 1]) ? NaN : state[3 * slot + which];
  }

  private apply(slot: number, value: number, sign: number): void {
    if (sign > 0) this.sets.add(slot, value);
    else this.sets.delete(slot, value);
  }
}
