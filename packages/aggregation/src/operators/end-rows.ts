import { grown } from '@tickframe/chunk/internal';
import { GroupRows } from '@tickframe/grouping';
import type { RowSequence } from '@tickframe/rowset';
import { EngineOperator } from '../engine-operator.js';
import type { LoadedRows } from '../loading/loaded-rows.js';
import type { GroupedRows, OrderedOperator, RemovingOperator } from '../operator.js';

export type End = 'first' | 'last';

/** Knows the row key at an end of each group. An empty group has none. */
export interface EndRows extends OrderedOperator {
  keyAt(end: End, slot: number): number | undefined;
}

/** The shared operator that knows one end. */
export function endRowsOf(
  operators: { operator(kind: string, inputs: [], create: () => EndRows): EndRows },
  end: End,
  removes: boolean,
): EndRows {
  return removes
    ? operators.operator('rows of groups', [], () => new RowsByGroup())
    : operators.operator(`${end} rows`, [], () => new RunningEndRows(end));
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

  keyAt(end: End, slot: number): number | undefined {
    return end === 'first' ? this.groups.first(slot) : this.groups.last(slot);
  }
}

/** Only the row key at one end of each group, for sources that never remove. */
class RunningEndRows extends EngineOperator implements EndRows {
  /** −1 for an empty group. */
  private keys = new Float64Array(0);

  constructor(private readonly end: End) {
    super();
  }

  grow(slotLimit: number): void {
    this.keys = grown(this.keys, slotLimit, -1);
  }

  override load({ slots, keys }: LoadedRows): void {
    const ends = this.keys;
    writeEndPositions(slots, this.end === 'first', ends);
    if (keys.rangeFirst !== 0)
      for (let slot = 0; slot < ends.length; slot++) if (ends[slot] >= 0) ends[slot] = keys.at(ends[slot]);
  }

  add({ size, slots, rowKeys }: GroupedRows): void {
    const { keys } = this;
    const isFirst = this.end === 'first';
    for (let i = 0; i < size; i++) {
      const key = rowKeys.at(i);
      if (keys[slots[i]] < 0 || key < keys[slots[i]] === isFirst) keys[slots[i]] = key;
    }
  }

  shift({ size, slots, rowKeys }: GroupedRows, newKeys: RowSequence): void {
    const { keys } = this;
    for (let i = 0; i < size; i++) if (keys[slots[i]] === rowKeys.at(i)) keys[slots[i]] = newKeys.at(i);
  }

  release(slot: number): void {
    this.keys[slot] = -1;
  }

  keyAt(_end: End, slot: number): number | undefined {
    return this.keys[slot] < 0 ? undefined : this.keys[slot];
  }
}

/** It starts from the other end, so that the right position is written last and no old one need be read. */
function writeEndPositions(slots: Int32Array, isFirst: boolean, ends: Float64Array): void {
  if (isFirst) for (let i = slots.length - 1; i >= 0; i--) ends[slots[i]] = i;
  else for (let i = 0; i < slots.length; i++) ends[slots[i]] = i;
}
