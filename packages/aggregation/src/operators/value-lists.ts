import type { Chunk } from '@tickframe/chunk';
import { countTo } from '@tickframe/chunk/internal';
import type { ColumnSource } from '@tickframe/column-source';
import type { RowSequence } from '@tickframe/rowset';
import type { ColumnType } from '@tickframe/values';
import { EngineOperator } from '../engine-operator.js';
import { FlatSets } from '../loading/flat-sets.js';
import type { LoadedRows } from '../loading/loaded-rows.js';
import type { AggregationOperator, GroupedRows, OrderedOperator, RemovingOperator } from '../operator.js';
import { GroupedSets } from './grouped-sets.js';
import { lastingRows, lastingValue } from './lasting-value.js';
import { LazyList } from './lazy-list.js';

/** Each group's values in row order. */
export interface ValueLists extends AggregationOperator {
  /** The same object until the group's values change. */
  list(slot: number): LazyList;
}

/**
 * For sources that only append. The loaded values stay in one chunk, by slot, and later ones go in an array for each slot.
 * An old list is a shorter view of the same values.
 */
export class AppendedLists extends EngineOperator implements ValueLists {
  private loaded: { readonly values: Chunk; readonly starts: Int32Array } | null = null;
  private readonly appended: (unknown[] | undefined)[] = [];
  private readonly lists: (LazyList | undefined)[] = [];

  constructor(private readonly type: ColumnType) {
    super();
  }

  grow(slotLimit: number): void {
    while (this.lists.length < slotLimit) this.release(this.lists.length);
  }

  override load({ rows, positions, starts, isLive }: LoadedRows, [column]: readonly ColumnSource[]): void {
    this.loaded = { values: lastingRows(column.viewAll(rows), positions, isLive), starts };
  }

  add({ size, slots, inputs: [chunk] }: GroupedRows): void {
    for (let i = 0; i < size; i++) (this.appended[slots[i]] ??= []).push(lastingValue(chunk, i));
  }

  /** No group of such a source ever goes, so this only starts a slot. */
  release(slot: number): void {
    this.appended[slot] = this.lists[slot] = undefined;
  }

  list(slot: number): LazyList {
    const { loaded } = this;
    const isLoaded = loaded !== null && slot + 1 < loaded.starts.length;
    const [start, end] = isLoaded ? [loaded.starts[slot], loaded.starts[slot + 1]] : [0, 0];
    const appended = this.appended[slot];
    const length = end - start + (appended?.length ?? 0);
    if (this.lists[slot]?.length !== length)
      this.lists[slot] = new LazyList(this.type, length, () => joined(loaded?.values, start, end, appended));
    return this.lists[slot]!;
  }
}

function* joined(chunk: Chunk | undefined, start: number, end: number, rest: unknown[] = []): Iterable<unknown> {
  for (let at = start; at < end; at++) yield chunk!.get(at);
  yield* rest;
}

interface Cell {
  readonly rowKey: number;
  readonly value: unknown;
}

/** For any source. An old list shares all of a tree with the new one, but for the paths to the rows that changed. */
export class EditedLists extends EngineOperator implements ValueLists, RemovingOperator, OrderedOperator {
  private readonly sets = new GroupedSets<Cell>((a, b) => a.rowKey - b.rowKey);
  private readonly lists: (LazyList | undefined)[] = [];

  constructor(private readonly type: ColumnType) {
    super();
  }

  grow(slotLimit: number): void {
    while (this.lists.length < slotLimit) this.lists.push(undefined);
  }

  /** Each row stands in the flat sets as its place among the rows laid out by slot. */
  override load({ rows, positions, starts, keys }: LoadedRows, [column]: readonly ColumnSource[]): void {
    const values = lastingRows(column.viewAll(rows), positions, true);
    const numbers = countTo(positions.length);
    const decode = (at: number): Cell => ({ rowKey: keys.at(positions[at]), value: values.get(at) });
    this.sets.load(new FlatSets({ numbers, starts, ends: starts.subarray(1), isSorted: true }, decode), true);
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
