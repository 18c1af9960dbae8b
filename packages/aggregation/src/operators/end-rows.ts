import { grown } from '@tickframe/chunk/internal';
import { GroupRows } from '@tickframe/grouping';
import type { RowSequence } from '@tickframe/rowset';
import { EngineOperator } from '../engine-operator.js';
import type { LoadedRows } from '../loading/loaded-rows.js';
import type { GroupedRows, OrderedOperator, RemovingOperator } from '../operator.js';

export type End = 'first' | 'last';

/** Knows the row key at either end of each group. An empty group has none. */
export type EndRows = OrderedOperator & Record<End, (slot: number) => number | undefined>;

export function endRowsFor(removes: boolean): EndRows {
  return removes ? new RowsByGroup() : new RunningEndRows();
}

/** Every row key of each group. */
class RowsByGroup extends EngineOperator implements EndRows, RemovingOperator {
  private readonly groups = new GroupRows();

  grow(): void {}

  override load({ rows, slots, slotLimit }: LoadedRows): void {
    this.groups.load(rows, slots, slotLimit, true);
  }

  finishCycle(): void {
    this.groups.trim();
  }

  add({ size, slots, rowKeys }: GroupedRows): void {
    for (let i = 0; i < size; i++) this.groups.add(slots[i], rowKeys.at(i));
  }

  remove({ size, slots, rowKeys }: GroupedRows): void {
    for (let i = 0; i < size; i++) this.groups.delete(slots[i], rowKeys.at(i));
  }

  modify(): void {}

  shift({ size, slots, rowKeys }: GroupedRows, newKeys: RowSequence): void {
    for (let i = 0; i < size; i++) this.groups.move(slots[i], rowKeys.at(i), newKeys.at(i));
  }

  release(slot: number): void {
    this.groups.clear(slot);
  }

  first(slot: number): number | undefined {
    return this.groups.first(slot);
  }

  last(slot: number): number | undefined {
    return this.groups.last(slot);
  }
}

/** Only the first and last row key of each group, for sources that never remove. */
class RunningEndRows extends EngineOperator implements EndRows {
  private firsts = new Float64Array(0);
  private lasts = new Float64Array(0);

  grow(slotLimit: number): void {
    this.firsts = grown(this.firsts, slotLimit, Infinity);
    this.lasts = grown(this.lasts, slotLimit, -1);
  }

  override load({ slots, slotLimit, keys }: LoadedRows): void {
    const [firsts, lasts] = endPositions(slots, slotLimit);
    for (let slot = 0; slot < slotLimit; slot++) {
      if (lasts[slot] < 0) continue;
      this.firsts[slot] = keys.at(firsts[slot]);
      this.lasts[slot] = keys.at(lasts[slot]);
    }
  }

  add({ size, slots, rowKeys: { keys } }: GroupedRows): void {
    const { firsts, lasts } = this;
    for (let i = 0; i < size; i++) {
      if (keys[i] < firsts[slots[i]]) firsts[slots[i]] = keys[i];
      if (keys[i] > lasts[slots[i]]) lasts[slots[i]] = keys[i];
    }
  }

  shift({ size, slots, rowKeys }: GroupedRows, newKeys: RowSequence): void {
    const { firsts, lasts } = this;
    for (let i = 0; i < size; i++) {
      if (firsts[slots[i]] === rowKeys.at(i)) firsts[slots[i]] = newKeys.at(i);
      if (lasts[slots[i]] === rowKeys.at(i)) lasts[slots[i]] = newKeys.at(i);
    }
  }

  release(slot: number): void {
    this.firsts[slot] = Infinity;
    this.lasts[slot] = -1;
  }

  first(slot: number): number | undefined {
    return this.lasts[slot] < 0 ? undefined : this.firsts[slot];
  }

  last(slot: number): number | undefined {
    return this.lasts[slot] < 0 ? undefined : this.lasts[slot];
  }
}

/** The first and the last position of each slot. One that has no rows ends at −1. */
function endPositions(slots: Int32Array, slotLimit: number): [firsts: Int32Array, lasts: Int32Array] {
  const firsts = new Int32Array(slotLimit);
  const lasts = new Int32Array(slotLimit).fill(-1);
  // Each end is written from the other, so that the right position comes last and no old one need be read.
  for (let i = 0, back = slots.length - 1; back >= 0; i++, back--) {
    lasts[slots[i]] = i;
    firsts[slots[back]] = back;
  }
  return [firsts, lasts];
}
