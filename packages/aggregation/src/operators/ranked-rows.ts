import type { RowSequence } from '@tickframe/rowset';
import type { Comparator } from '@tickframe/values';
import type { GroupedRows, RemovingOperator } from '../operator.js';
import type { EndRows } from './end-rows.js';
import { GroupedSets } from './grouped-sets.js';
import { sortKeyAt } from './row-order.js';

interface RankedRow {
  readonly sortKey: unknown;
  readonly rowKey: number;
}

/** Each group's rows in the order of the inputs, with ties in row order. */
export class RankedRows implements EndRows, RemovingOperator {
  private readonly sets: GroupedSets<RankedRow>;

  constructor(compare: Comparator<unknown>) {
    this.sets = new GroupedSets((a, b) => compare(a.sortKey, b.sortKey) || a.rowKey - b.rowKey);
  }

  grow(slotLimit: number): void {
    this.sets.grow(slotLimit);
  }

  add({ size, slots, inputs, rowKeys }: GroupedRows): void {
    for (let i = 0; i < size; i++) this.sets.add(slots[i], { sortKey: sortKeyAt(inputs, i), rowKey: rowKeys.at(i) });
  }

  remove({ size, slots, inputs, rowKeys }: GroupedRows): void {
    for (let i = 0; i < size; i++) this.sets.delete(slots[i], { sortKey: sortKeyAt(inputs, i), rowKey: rowKeys.at(i) });
  }

  shift(rows: GroupedRows, newKeys: RowSequence): void {
    this.remove(rows);
    this.add({ ...rows, rowKeys: newKeys });
  }

  release(slot: number): void {
    this.sets.release(slot);
  }

  first(slot: number): number | undefined {
    return this.sets.min(slot)?.rowKey;
  }

  last(slot: number): number | undefined {
    return this.sets.max(slot)?.rowKey;
  }
}
