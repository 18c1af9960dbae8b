import type { RowSequence } from '@tickframe/rowset';
import type { ColumnType } from '@tickframe/values';
import type { AggregationOperator, GroupedRows, OrderedOperator, RemovingOperator } from '../operator.js';
import { GroupedSets } from './grouped-sets.js';
import { lastingValue } from './lasting-value.js';
import { LazyList } from './lazy-list.js';

/** Each group's values in row order. */
export interface ValueLists extends AggregationOperator {
  /** The same object until the group's values change. */
  list(slot: number): LazyList;
}

/** For sources that only append. An old list is a shorter view of the same array. */
export class AppendedLists implements ValueLists {
  private readonly values: (unknown[] | undefined)[] = [];
  private readonly lists: (LazyList | undefined)[] = [];

  constructor(private readonly type: ColumnType) {}

  grow(slotLimit: number): void {
    while (this.values.length < slotLimit) this.release(this.values.length);
  }

  add({ size, slots, inputs: [chunk] }: GroupedRows): void {
    for (let i = 0; i < size; i++) {
      const values = this.values[slots[i]];
      if (values === undefined) this.values[slots[i]] = [lastingValue(chunk, i)];
      else values.push(lastingValue(chunk, i));
    }
  }

  release(slot: number): void {
    this.values[slot] = this.lists[slot] = undefined;
  }

  list(slot: number): LazyList {
    const values = this.values[slot] ?? [];
    if (this.lists[slot]?.length !== values.length)
      this.lists[slot] = new LazyList(this.type, values.length, () => values);
    return this.lists[slot]!;
  }
}

interface Cell {
  readonly rowKey: number;
  readonly value: unknown;
}

/** For any source. An old list shares all of a tree with the new one, but for the paths to the rows that changed. */
export class EditedLists implements ValueLists, RemovingOperator, OrderedOperator {
  private readonly sets = new GroupedSets<Cell>((a, b) => a.rowKey - b.rowKey);
  private readonly lists: (LazyList | undefined)[] = [];

  constructor(private readonly type: ColumnType) {}

  grow(slotLimit: number): void {
    this.sets.grow(slotLimit);
    while (this.lists.length < slotLimit) this.lists.push(undefined);
  }

  add({ size, slots, rowKeys, inputs: [chunk] }: GroupedRows): void {
    for (let i = 0; i < size; i++) {
      this.sets.add(slots[i], { rowKey: rowKeys.at(i), value: lastingValue(chunk, i) });
      this.lists[slots[i]] = undefined;
    }
  }

  remove({ size, slots, rowKeys }: GroupedRows): void {
    for (let i = 0; i < size; i++) {
      this.sets.delete(slots[i], { rowKey: rowKeys.at(i), value: null });
      this.lists[slots[i]] = undefined;
    }
  }

  shift({ size, slots, rowKeys, inputs: [chunk] }: GroupedRows, newKeys: RowSequence): void {
    for (let i = 0; i < size; i++) {
      this.sets.delete(slots[i], { rowKey: rowKeys.at(i), value: null });
      this.sets.add(slots[i], { rowKey: newKeys.at(i), value: lastingValue(chunk, i) });
    }
  }

  release(slot: number): void {
    this.sets.release(slot);
    this.lists[slot] = undefined;
  }

  list(slot: number): LazyList {
    if (this.lists[slot] !== undefined) return this.lists[slot];
    const cells = this.sets.distinct(slot);
    return (this.lists[slot] = new LazyList(this.type, cells.length, () => Array.from(cells, ({ value }) => value)));
  }
}
