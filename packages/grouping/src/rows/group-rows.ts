import { RandomBuilder, type ReadonlyRowSet, RowSequence, RowSet, SequentialBuilder } from '@tickframe/rowset';
import { RowLists } from './row-lists.js';

/** Up to this many keys, moving part of a list costs less than an edit of a `RowSet`. */
const SHORT_LIST = 256;

/**
 * The row keys of each slot. They lie in flat lists, which a load fills in one pass. A long list becomes a `RowSet` at the
 * first edit that would move its keys.
 */
export class GroupRows {
  private readonly lists = new RowLists(null);
  private readonly sets = new Map<number, RowSet>();

  add(slot: number, key: number): void {
    const { lists } = this;
    const set = this.setOf(slot);
    if (set !== undefined) return void set.add(key);
    if (slot >= lists.sizes.length) lists.grow(slot + 1);
    const size = lists.sizes[slot];
    const isLast = size === 0 || key > lists.keyAt(slot, size - 1);
    if (size >= SHORT_LIST && !(isLast && lists.hasRoom(slot))) this.upgrade(slot).add(key);
    else if (isLast) lists.push(slot, key);
    else if (lists.find(slot, key) < 0) lists.insert(slot, [{ key, time: 0 }]);
  }

  delete(slot: number, key: number): void {
    const { lists } = this;
    const size = this.listSize(slot);
    const position = size === 0 ? -1 : lists.find(slot, key);
    if (position === 0 || (position > 0 && size - position <= SHORT_LIST)) return lists.remove(slot, [position]);
    const set = position > 0 ? this.upgrade(slot) : this.setOf(slot);
    if (set?.deleteRange(key, key).size === 0) this.sets.delete(slot);
  }

  /** Moves a row to a key that no row of the group has. */
  move(slot: number, from: number, to: number): void {
    if (this.listSize(slot) > 0 && this.lists.replace(slot, from, to)) return;
    this.delete(slot, from);
    this.add(slot, to);
  }

  clear(slot: number): void {
    if (this.listSize(slot) > 0) this.lists.clear(slot);
    else this.sets.delete(slot);
  }

  sizeOf(slot: number): number {
    return this.listSize(slot) || (this.setOf(slot)?.size ?? 0);
  }

  first(slot: number): number | undefined {
    return this.listSize(slot) > 0 ? this.lists.keyAt(slot, 0) : this.setOf(slot)?.first;
  }

  last(slot: number): number | undefined {
    const size = this.listSize(slot);
    return size > 0 ? this.lists.keyAt(slot, size - 1) : this.setOf(slot)?.last;
  }

  /** The group's keys, valid until the group next changes. Those of a large group are not copied. */
  peek(slot: number): ReadonlyRowSet {
    return this.setOf(slot) ?? (this.listSize(slot) > SHORT_LIST ? this.upgrade(slot) : rowSetOf(this.keysOf(slot)));
  }

  /** The group's keys, which later changes to the group do not affect. */
  rowsOf(slot: number): RowSet {
    return this.setOf(slot)?.copy() ?? rowSetOf(this.keysOf(slot));
  }

  /** @internal Fills groups that are all empty, given the slot of each of `rows`. Live ones get room to grow. */
  load(rows: ReadonlyRowSet, slots: Int32Array, slotLimit: number, isLive: boolean): void {
    this.lists.grow(slotLimit);
    this.lists.prepare(slots, rows.size, isLive ? 0.125 : 0);
    this.lists.pushAll(rows, slots);
  }

  /** @internal The key at a position that the group has. */
  at(slot: number, position: number): number {
    return this.listSize(slot) > 0 ? this.lists.keyAt(slot, position) : this.setOf(slot)!.at(position)!;
  }

  /** @internal The group's keys in order, valid until any group next changes. */
  keysOf(slot: number): Float64Array {
    const set = this.setOf(slot);
    if (set !== undefined) return Float64Array.from(set.toArray());
    const start = this.lists.starts[slot];
    return this.lists.keys.subarray(start, start + this.listSize(slot));
  }

  /** @internal All the rows of some groups. */
  unionOf(slots: Iterable<number>): RowSet {
    const listed = new RandomBuilder();
    const union = new RowSet();
    for (const slot of slots) {
      const size = this.listSize(slot);
      if (size > SHORT_LIST || this.setOf(slot) !== undefined) union.addAll(this.peek(slot));
      else for (let position = 0; position < size; position++) listed.add(this.lists.keyAt(slot, position));
    }
    return union.addAll(listed.build());
  }

  /** @internal Gives up room that removals have left unused. */
  trim(): void {
    this.lists.trim();
  }

  /** 0 for a group that is empty or has a set. */
  private listSize(slot: number): number {
    const { sizes } = this.lists;
    return slot < sizes.length ? sizes[slot] : 0;
  }

  private setOf(slot: number): RowSet | undefined {
    return this.sets.size === 0 ? undefined : this.sets.get(slot);
  }

  private upgrade(slot: number): RowSet {
    const set = rowSetOf(this.keysOf(slot));
    this.lists.clear(slot);
    this.sets.set(slot, set);
    return set;
  }
}

function rowSetOf(ascending: Float64Array): RowSet {
  return new SequentialBuilder().appendSequence(new RowSequence().setKeys(ascending, ascending.length)).build();
}
