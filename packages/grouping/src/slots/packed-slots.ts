import { Chunk, type WritableChunk } from '@tickframe/chunk';
import type { IdPool } from '@tickframe/chunk/internal';
import type { Axis } from './axes.js';
import { HashedSlots } from './hashed-slots.js';
import { pack, packerFor, unpack } from './pack.js';
import type { NewRows, SlotTable } from './slot-table.js';

/** Slots for keys of several columns that have too many cells for an array. The cell is hashed, as a key of one word. */
export class PackedSlots implements SlotTable {
  private readonly byCell: HashedSlots;

  constructor(
    readonly axes: readonly Axis[],
    pool: IdPool,
  ) {
    this.byCell = new HashedSlots([{ isWide: false, hasNulls: false }], pool);
  }

  lookUp(columns: readonly Chunk[], size: number, slots: Int32Array, created: NewRows | null): boolean {
    const packer = packerFor(size);
    // A key that is off its axes has a cell that no slot has.
    if (!pack(packer, this.axes, columns, size) && created !== null) return false;
    return this.byCell.lookUp([new Chunk(packer.cells, size)], size, slots, created);
  }

  restore(columns: readonly Chunk[], size: number, slots: Int32Array): void {
    const packer = packerFor(size);
    pack(packer, this.axes, columns, size);
    this.byCell.restore([new Chunk(packer.cells, size)], size, slots);
  }

  read(column: number, slots: Int32Array, out: WritableChunk): void {
    unpack(this.axes, column, this.byCell.keys, slots, out);
  }

  delete(slot: number): void {
    this.byCell.delete(slot);
  }

  seal(): void {
    this.byCell.seal();
  }

  enterWorkspace(): void {
    this.byCell.enterWorkspace();
  }

  leaveWorkspace(): void {
    this.byCell.leaveWorkspace();
  }
}
