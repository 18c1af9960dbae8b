import { type ReadonlyRowSet, RowSet } from '@tickframe/rowset';

/** The row keys of each slot. A group of one row, as in a table with unique keys, is held as a plain number. */
export class GroupRows {
  private readonly groups: (RowSet | number | undefined)[] = [];

  add(slot: number, key: number): void {
    const { groups } = this;
    while (groups.length <= slot) groups.push(undefined);
    const group = groups[slot];
    if (group === undefined) groups[slot] = key;
    else if (typeof group === 'number') groups[slot] = new RowSet().add(group).add(key);
    else group.add(key);
  }

  delete(slot: number, key: number): void {
    const group = this.groups[slot];
    if (typeof group === 'object' ? group.deleteRange(key, key).size === 0 : group === key) this.clear(slot);
  }

  /** Moves a row to a key that no row of the group has. */
  move(slot: number, from: number, to: number): void {
    this.delete(slot, from);
    this.add(slot, to);
  }

  clear(slot: number): void {
    if (slot < this.groups.length) this.groups[slot] = undefined;
  }

  sizeOf(slot: number): number {
    const group = this.groups[slot];
    return typeof group === 'object' ? group.size : group === undefined ? 0 : 1;
  }

  first(slot: number): number | undefined {
    const group = this.groups[slot];
    return typeof group === 'object' ? group.first : group;
  }

  last(slot: number): number | undefined {
    const group = this.groups[slot];
    return typeof group === 'object' ? group.last : group;
  }

  /** The group's keys without a copy, valid until the group next changes. */
  peek(slot: number): ReadonlyRowSet {
    const group = this.groups[slot];
    return typeof group === 'object' ? group : group === undefined ? new RowSet() : RowSet.range(group, group);
  }

  /** The group's keys, which later changes to the group do not affect. */
  rowsOf(slot: number): RowSet {
    return this.peek(slot).copy();
  }
}
