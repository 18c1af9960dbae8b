import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { grown, type IdPool, listBelow, translate } from '@tickframe/chunk/internal';
import { type Axis, cellCountOf } from './axes.js';
import { pack, packerFor, unpack } from './pack.js';
import type { NewRows, SlotTable } from './slot-table.js';

/**
 * Slots in a plain array, for keys that are whole numbers with a small range or an even step. The places of a key's
 * columns on their axes are packed into one number, its cell, which both indexes the array and stands for the key.
 */
export class DirectSlots implements SlotTable {
  /** By cell: a slot, or −1. */
  private slots: Int32Array;
  /** By slot. */
  private cells = new Int32Array(0);

  constructor(
    readonly axes: readonly Axis[],
    private readonly pool: IdPool,
  ) {
    this.slots = new Int32Array(cellCountOf(axes)).fill(-1);
  }

  lookUp(columns: readonly Chunk[], size: number, slots: Int32Array, created: NewRows | null): boolean {
    const { axes, slots: known, pool } = this;
    const packer = packerFor(size);
    const { cells } = packer;
    const areOnAxes = pack(packer, axes, columns, size);
    if (translate(cells, known, slots, size) >= 0 || created === null) return true;
    if (!areOnAxes) return false;
    const { rows } = created;
    const missing = listBelow(slots, 0, 0, size, rows, 0);
    const bySlot = this.roomFor(pool.limitAfter(missing));
    pool.takeUpcoming((created.count = addRows(cells, slots, known, bySlot, pool.upcoming(missing), rows, missing)));
    return true;
  }

  restore(columns: readonly Chunk[], size: number, slots: Int32Array): void {
    const packer = packerFor(size);
    const { cells } = packer;
    pack(packer, this.axes, columns, size);
    const bySlot = this.roomFor(this.pool.limit);
    for (let i = 0, known = this.slots; i < size; i++) known[(bySlot[slots[i]] = cells[i])] = slots[i];
  }

  read(column: number, slots: Int32Array, out: WritableChunk): void {
    unpack(this.axes, column, this.cells, slots, out);
  }

  delete(slot: number): void {
    this.slots[this.cells[slot]] = -1;
  }

  seal(): void {
    this.slots = new Int32Array(0);
  }

  private roomFor(slotLimit: number): Int32Array {
    if (slotLimit <= this.cells.length) return this.cells;
    return (this.cells = grown(this.cells, Math.max(slotLimit, Math.min(this.slots.length, this.pool.likelyLimit()))));
  }
}

/** Gives the listed rows their slots. The nth new key gets `fresh[n]`, and its row stays in the list. Says how many do. */
function addRows(
  cells: Int32Array,
  slots: Int32Array,
  known: Int32Array,
  bySlot: Int32Array,
  fresh: Int32Array,
  rows: Int32Array,
  count: number,
): number {
  let added = 0;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    const cell = cells[row];
    if (known[cell] < 0) {
      bySlot[(known[cell] = fresh[added])] = cell;
      rows[added++] = row;
    }
    slots[row] = known[cell];
  }
  return added;
}
