import { grown } from '@tickframe/chunk/internal';
import type { ColumnSource } from '@tickframe/column-source';
import type { Comparator } from '@tickframe/values';
import { EngineOperator } from '../engine-operator.js';
import type { LoadedRows } from '../loading/loaded-rows.js';
import type { GroupedRows, RemovingOperator } from '../operator.js';
import type { End } from './end-rows.js';
import { lastingValue } from './lasting-value.js';
import { type RowOrder, sortKeyAt } from './row-order.js';

/**
 * The first input's value in the first or last row to arrive in each group, or with `compare`, in the row that the other
 * inputs sort first or last. It needs no row to stay, so it suits blink tables.
 */
export class KeptValues extends EngineOperator {
  readonly values: unknown[] = [];
  protected readonly sortKeys: unknown[] = [];
  protected isSet = new Uint8Array(0);

  constructor(
    protected readonly end: End,
    private readonly compare?: Comparator<unknown>,
  ) {
    super();
  }

  grow(slotLimit: number): void {
    this.isSet = grown(this.isSet, slotLimit);
    while (this.values.length < slotLimit) this.release(this.values.length);
  }

  add({ size, slots, inputs: [chunk, ...sortBy] }: GroupedRows): void {
    const { values, sortKeys, isSet, compare } = this;
    const wantsLast = this.end === 'last';
    for (let i = 0; i < size; i++) {
      const slot = slots[i];
      const sortKey = compare && sortKeyAt(sortBy, i);
      if (isSet[slot] === 1) {
        const isLater = compare === undefined || compare(sortKey, sortKeys[slot]) >= 0;
        if (isLater !== wantsLast) continue;
      }
      isSet[slot] = 1;
      values[slot] = lastingValue(chunk, i);
      if (compare !== undefined) sortKeys[slot] = sortKey;
    }
  }

  release(slot: number): void {
    this.isSet[slot] = 0;
    this.values[slot] = null;
    if (this.compare !== undefined) this.sortKeys[slot] = null;
  }
}

/** A load finds each group's row by number, and reads the values of no other. */
export class SortedKeptValues extends KeptValues {
  constructor(
    end: End,
    private readonly order: RowOrder,
  ) {
    super(end, order.compare);
  }

  override load({ rows, slots, slotLimit, isLive }: LoadedRows, inputs: readonly ColumnSource[]): void {
    const [chunk, ...sortBy] = inputs.map((column) => column.viewAll(rows));
    const winners = winnersOf(this.order.numbersOf(sortBy), slots, slotLimit, this.end === 'last');
    for (let slot = 0; slot < slotLimit; slot++) {
      if (winners[slot] < 0) continue;
      this.isSet[slot] = 1;
      this.values[slot] = lastingValue(chunk, winners[slot]);
      if (isLive) this.sortKeys[slot] = sortKeyAt(sortBy, winners[slot]);
    }
  }
}

/** The position of each slot's first least number or last greatest one, or −1. */
function winnersOf(numbers: Float64Array, slots: Int32Array, slotLimit: number, wantsLast: boolean): Int32Array {
  const winners = new Int32Array(slotLimit).fill(-1);
  const best = new Float64Array(slotLimit).fill(wantsLast ? -Infinity : Infinity);
  for (let i = 0; i < slots.length; i++) {
    const slot = slots[i];
    if (numbers[i] >= best[slot] !== wantsLast) continue;
    best[slot] = numbers[i];
    winners[slot] = i;
  }
  return winners;
}

/** The first value to arrive, whatever then becomes of its row. */
export class FrozenValues extends KeptValues implements RemovingOperator {
  constructor() {
    super('first');
  }

  remove(): void {}
}
