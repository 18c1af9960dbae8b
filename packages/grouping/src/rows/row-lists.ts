import { chunkSize } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import { deal } from './deal.js';

type Time = number | bigint;
type TimeArray = Float64Array | BigInt64Array;

export interface ListedRow {
  readonly key: number;
  readonly time: Time;
}

/** Room in an array that is too little to be worth giving back. */
const SMALL = 1024;

/**
 * The row keys of each slot in ascending order, with their times if they have any. All lists lie in one array, so a key
 * costs three integers and no object. A full list moves to the array's end, and a full array is packed anew.
 */
export class RowLists {
  keys = new Float64Array(0);
  times: TimeArray | null;
  starts = new Int32Array(0);
  sizes = new Int32Array(0);
  /** Where each list's room ends. */
  private limits = new Int32Array(0);
  private end = 0;
  private rowCount = 0;

  constructor(private readonly Times: (new (length: number) => TimeArray) | null) {
    this.times = Times && new Times(0);
  }

  grow(slotLimit: number): void {
    this.starts = grown(this.starts, slotLimit);
    this.sizes = grown(this.sizes, slotLimit);
    this.limits = grown(this.limits, slotLimit);
  }

  /** Lays out the lists, which must be empty, for rows with these slots and `spare` times as many more. */
  prepare(slots: Int32Array, size: number, spare: number): void {
    const { starts, limits } = this;
    for (let i = 0; i < size; i++) limits[slots[i]]++;
    for (let slot = 0; slot < limits.length; slot++) {
      starts[slot] = this.end;
      limits[slot] = this.end += Math.floor((1 + spare) * limits[slot]);
    }
    this.allocate(this.end);
  }

  /** Adds the rows that `prepare` has just made room for. Their times are left to the caller. */
  pushAll(rows: ReadonlyRowSet, slots: Int32Array): void {
    const { starts, sizes, keys } = this;
    const ends = starts.slice();
    rows.forEachSequence(chunkSize(), (sequence, position) =>
      deal(sequence.keys, slots.subarray(position), sequence.size, ends, keys),
    );
    for (let slot = 0; slot < ends.length; slot++) sizes[slot] = ends[slot] - starts[slot];
    this.rowCount += rows.size;
  }

  /** Whether `push` would leave the slot's list where it is. */
  hasRoom(slot: number): boolean {
    return this.starts[slot] + this.sizes[slot] < this.limits[slot];
  }

  /** Adds a row after the slot's last, and returns its index in `keys` and `times`. */
  push(slot: number, key: number): number {
    if (!this.hasRoom(slot)) this.makeRoom(slot, 1);
    const index = this.starts[slot] + this.sizes[slot]++;
    this.keys[index] = key;
    this.rowCount++;
    return index;
  }

  /** How many of the slot's rows come before `key`. */
  rank(slot: number, key: number): number {
    const { keys } = this;
    const start = this.starts[slot];
    let low = 0;
    for (let high = this.sizes[slot]; low < high;) {
      const middle = (low + high) >>> 1;
      if (keys[start + middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The position of `key` in the slot's list, or −1. */
  find(slot: number, key: number): number {
    const position = this.rank(slot, key);
    return this.keyAt(slot, position) === key ? position : -1;
  }

  /** Gives a row another key. False, with nothing done, if the slot lacks the row or the row would change places. */
  replace(slot: number, key: number, newKey: number): boolean {
    const position = this.find(slot, key);
    if (position < 0 || newKey >= this.keyAt(slot, position + 1)) return false;
    if (position > 0 && newKey <= this.keyAt(slot, position - 1)) return false;
    this.keys[this.starts[slot] + position] = newKey;
    return true;
  }

  /** Infinity past the end. */
  keyAt(slot: number, position: number): number {
    return position < this.sizes[slot] ? this.keys[this.starts[slot] + position] : Infinity;
  }

  timeAt(slot: number, position: number): Time {
    return this.times === null ? 0 : this.times[this.starts[slot] + position];
  }

  /** `positions` ascend. Taking rows from either end moves no others. */
  remove(slot: number, positions: readonly number[]): void {
    const start = this.starts[slot];
    let leading = 0;
    while (leading < positions.length && positions[leading] === leading) leading++;
    for (let i = leading; i < positions.length; i++) {
      const next = i + 1 < positions.length ? positions[i + 1] : this.sizes[slot];
      this.move(start + positions[i] + 1, start + next, leading - i - 1);
    }
    this.starts[slot] += leading;
    this.sizes[slot] -= positions.length;
    this.rowCount -= positions.length;
  }

  /** `rows` ascend. Returns the positions that they get. */
  insert(slot: number, rows: readonly ListedRow[]): number[] {
    const positions = rows.map(({ key }, i) => this.rank(slot, key) + i);
    if (this.starts[slot] + this.sizes[slot] + rows.length > this.limits[slot]) this.makeRoom(slot, rows.length);
    const start = this.starts[slot];
    for (let i = rows.length - 1, end = this.sizes[slot]; i >= 0; end = positions[i] - i, i--) {
      this.move(start + positions[i] - i, start + end, i + 1);
      this.keys[start + positions[i]] = rows[i].key;
      if (this.times !== null) this.times[start + positions[i]] = rows[i].time;
    }
    this.sizes[slot] += rows.length;
    this.rowCount += rows.length;
    return positions;
  }

  clear(slot: number): void {
    this.rowCount -= this.sizes[slot];
    this.sizes[slot] = 0;
  }

  /** Gives up the room when most of it is unused. */
  trim(): void {
    if (this.keys.length > 8 * (this.rowCount + this.sizes.length) + SMALL) this.pack(0);
  }

  private makeRoom(slot: number, extra: number): void {
    const size = this.sizes[slot];
    const room = size + extra + (size >> 1);
    if (this.end + room > this.keys.length) {
      this.pack(extra > size >> 1 ? room : 0);
      if (this.starts[slot] + size + extra <= this.limits[slot]) return;
    }
    this.move(this.starts[slot], this.starts[slot] + size, this.end - this.starts[slot]);
    this.starts[slot] = this.end;
    this.limits[slot] = this.end += room;
  }

  /** Gives each list room for half as many rows again, with at least `wanted` free at the end. */
  private pack(wanted: number): void {
    const { keys, times, starts, sizes, limits } = this;
    this.allocate(2 * this.rowCount + sizes.length + wanted);
    this.end = 0;
    for (let slot = 0; slot < sizes.length; slot++) {
      const start = starts[slot];
      const size = sizes[slot];
      for (let i = 0, to = this.keys, { end } = this; i < size; i++) to[end + i] = keys[start + i];
      if (size > 0)
        (this.times as Float64Array | null)?.set((times as Float64Array).subarray(start, start + size), this.end);
      starts[slot] = this.end;
      limits[slot] = this.end += size + (size >> 1);
    }
  }

  private allocate(length: number): void {
    this.keys = new Float64Array(length);
    this.times = this.Times && new this.Times(length);
  }

  private move(start: number, end: number, by: number): void {
    if (start === end) return;
    this.keys.copyWithin(start + by, start, end);
    this.times?.copyWithin(start + by, start, end);
  }
}
