import { IdTable } from '@tickframe/chunk/internal';
import { RandomBuilder, type RowSequence, type RowSet } from '@tickframe/rowset';
import { TickframeError } from '@tickframe/values';
import type { Cells } from './cells.js';

const MAX_CELLS = 2 ** 31 - 1;

export const lowWord = (key: number): number => key | 0;
export const highWord = (key: number): number => (key / 2 ** 32) | 0;

/** Where in a column's cells each row key lives. */
export interface Layout {
  /** The key's address, or −1. */
  addressOf(key: number): number;
  /** The address of the first of `size` consecutive keys when their cells are consecutive too, else −1. */
  rangeAddress(first: number, size: number): number;
  /** Writes each key's address, with 0 for a key that has none. False when there was such a key. */
  locate(keys: RowSequence, addresses: Int32Array): boolean;
  /** Makes cells for `keys`, whose least and greatest are `first` and `last`. */
  claim(keys: RowSequence, first: number, last: number): void;
  release(key: number): void;
}

/** A window of the key space in one array, which slides and shrinks with the rows. */
export class DenseLayout implements Layout {
  /** The keys whose cells matter. */
  private first = Infinity;
  private last = -Infinity;
  /** The key at address 0. */
  base = 0;

  constructor(private readonly cells: Cells) {}

  addressOf(key: number): number {
    return this.rangeAddress(key, 1);
  }

  rangeAddress(first: number, size: number): number {
    const address = first - this.base;
    return address >= 0 && address + size <= this.cells.capacity ? address : -1;
  }

  locate(sequence: RowSequence, addresses: Int32Array): boolean {
    const { size, rangeFirst } = sequence;
    const start = rangeFirst < 0 ? -1 : this.rangeAddress(rangeFirst, size) | 0;
    if (start >= 0) {
      for (let i = 0; i < size; i++) addresses[i] = start + i;
      return true;
    }
    const { keys } = sequence;
    const { base } = this;
    const { capacity } = this.cells;
    let complete = true;
    for (let i = 0; i < size; i++) {
      const address = keys[i] - base;
      if (address >= 0 && address < capacity) {
        addresses[i] = address;
      } else {
        addresses[i] = 0;
        complete = false;
      }
    }
    return complete;
  }

  /** Like `locate`, but false unless every key is a whole number from `first` to `last`, which have cells. */
  locateWithin({ keys, size }: RowSequence, first: number, last: number, addresses: Int32Array): boolean {
    const { base } = this;
    for (let i = 0; i < size; i++) {
      const key = keys[i];
      const address = (key - base) | 0;
      if (!(key >= first && key <= last && address === key - base)) return false;
      addresses[i] = address;
    }
    return true;
  }

  claim(_keys: RowSequence | null, first: number, last: number): void {
    first = Math.min(first, this.first);
    last = Math.max(last, this.last);
    if (first < this.base || last - this.base >= this.cells.capacity) this.moveWindow(first, last);
    this.first = first;
    this.last = last;
  }

  release(): void {}

  /** Forgets the keys outside `first` to `last`, and gives up the room when most of it is unused. */
  narrow(first: number, last: number): void {
    this.first = Math.max(first, this.first);
    this.last = Math.min(last, this.last);
    if (this.first > this.last) [this.first, this.last] = [Infinity, -Infinity];
    if (this.cells.capacity <= 4 * Math.max(0, this.last - this.first) + 4096) return;
    if (this.first > this.last) this.cells.relocate(1, 0, 0, 0);
    else this.moveWindow(this.first, this.last);
  }

  private moveWindow(first: number, last: number): void {
    const span = last - first + 1;
    if (span > MAX_CELLS) {
      throw new TickframeError('LIMIT_EXCEEDED', `Keys ${first} to ${last} span too much for a dense column`);
    }
    const held = Math.max(0, this.last - this.first + 1);
    // A first load gets little slack, as it may be all there is. Later moves get enough to pay for the copy.
    const slack = Math.ceil(held === 0 ? span / 8 : span / 2) + 8;
    const base = held > 0 && first < this.first ? Math.max(0, first - Math.ceil(slack / 2)) : first;
    const [from, to] = held === 0 ? [0, 0] : [this.first - this.base, this.first - base];
    this.cells.relocate(Math.min(MAX_CELLS, span + slack), from, to, held);
    this.base = base;
  }
}

/** A hash table from any 53-bit key to a cell, with cells reused as keys come and go. */
export class SparseLayout implements Layout {
  private readonly ids = new IdTable();

  constructor(private readonly cells: Cells) {}

  /** How many cells have ever been in use at once. */
  get peak(): number {
    return this.ids.idLimit;
  }

  addressOf(key: number): number {
    return this.ids.find(lowWord(key), highWord(key));
  }

  /** The keys that have a cell. */
  keys(): RowSet {
    const { ids } = this;
    const keys = new RandomBuilder();
    for (let id = 0; id < ids.idLimit; id++) if (ids.has(id)) keys.add(ids.high(id) * 2 ** 32 + (ids.low(id) >>> 0));
    return keys.build();
  }

  rangeAddress(): number {
    return -1;
  }

  locate({ keys, size }: RowSequence, addresses: Int32Array): boolean {
    let complete = true;
    for (let i = 0; i < size; i++) {
      const address = this.addressOf(keys[i]);
      if (address < 0) complete = false;
      addresses[i] = Math.max(0, address);
    }
    return complete;
  }

  claim({ keys, size }: RowSequence): void {
    const { ids, cells } = this;
    for (let i = 0; i < size; i++) ids.assign(lowWord(keys[i]), highWord(keys[i]));
    if (ids.idLimit > cells.capacity) cells.relocate(Math.ceil(1.5 * ids.idLimit), 0, 0, cells.capacity);
  }

  release(key: number): void {
    const address = this.addressOf(key);
    if (address >= 0) this.ids.delete(address);
  }
}
