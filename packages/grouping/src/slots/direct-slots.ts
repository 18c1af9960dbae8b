import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { grown, type IdPool, translate } from '@tickframe/chunk/internal';
import { type Axis, lengthOf, measure } from './axes.js';
import { BATCH_SIZE, type NewRows, type SlotTable } from './slot-table.js';

// Places on an axis, spelt out in the loops: 0 is for a value that is not on it, 1 for null, and 2 for its base.

/** The cells of the batch. No other code runs while they are in use, so all tables share them. */
let batchCells: Int32Array | undefined;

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
    const [only] = columns;
    const isFused = axes.length === 1 && only.nulls === null && takesInts(axes[0], only);
    if (isFused && (lookUpInts(only.int32, axes[0], known, slots, size) >= 0 || created === null)) return true;
    const cells = this.cellsOf(columns, size);
    if (!isFused && (translate(cells, known, slots, size) >= 0 || created === null)) return true;
    const bySlot = this.roomFor(pool.limitAfter(size));
    for (let i = 0; i < size; i++) {
      if (slots[i] >= 0) continue;
      const cell = cells[i];
      if (known[cell] < 0) {
        if (!this.isOnAxes(cell)) return false;
        bySlot[(known[cell] = pool.take())] = cell;
        created!.rows[created!.count++] = i;
      }
      slots[i] = known[cell];
    }
    return true;
  }

  restore(columns: readonly Chunk[], size: number, slots: Int32Array): void {
    const cells = this.cellsOf(columns, size);
    const bySlot = this.roomFor(this.pool.limit);
    for (let i = 0, known = this.slots; i < size; i++) known[(bySlot[slots[i]] = cells[i])] = slots[i];
  }

  read(column: number, slots: Int32Array, out: WritableChunk): void {
    const { cells, axes } = this;
    const { base, step, origin } = axes[column];
    const length = lengthOf(axes[column]);
    let stride = 1;
    for (let later = column + 1; later < axes.length; later++) stride *= lengthOf(axes[later]);
    for (let i = 0, { size, lane } = out; i < size; i++) {
      const place = axes.length === 1 ? cells[slots[i]] : ((cells[slots[i]] / stride) | 0) % length;
      const value = base + (place - 2) * step;
      if (place < 2) out.setNull(i);
      else if (lane === 'float64') out.float64[i] = value;
      else if (lane === 'int32') out.int32[i] = value;
      else {
        const fromHigh = value + (origin![0] >>> 0);
        out.halves[2 * i] = fromHigh;
        out.halves[2 * i + 1] = origin![1] + Math.floor(fromHigh / 4294967296);
      }
    }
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

  private cellsOf(columns: readonly Chunk[], size: number): Int32Array {
    const cells = (batchCells ??= new Int32Array(BATCH_SIZE)).fill(0, 0, size);
    for (let column = 0; column < columns.length; column++) {
      const chunk = columns[column];
      const axis = this.axes[column];
      if (takesInts(axis, chunk)) packInts(chunk.int32, axis, cells, size);
      else packDoubles(measure(chunk, size, axis.origin), axis, cells, size);
      const { nulls } = chunk;
      if (nulls === null) continue;
      for (let i = 0, length = lengthOf(axis); i < size; i++) if (nulls[i] !== 0) cells[i] += 1 - (cells[i] % length);
    }
    return cells;
  }

  private isOnAxes(cell: number): boolean {
    const { axes } = this;
    for (let column = axes.length - 1; column > 0; column--) {
      const length = lengthOf(axes[column]);
      if (cell % length === 0) return false;
      cell = (cell / length) | 0;
    }
    return cell !== 0;
  }
}

export function cellCountOf(axes: readonly Axis[]): number {
  return axes.reduce((count, axis) => count * lengthOf(axis), 1);
}

/** Whether 32-bit arithmetic finds the places, without wrapping round from one end of the axis to the other. */
function takesInts({ base, step, size }: Axis, { lane }: Chunk): boolean {
  return lane === 'int32' && step === 1 && base >= -(2 ** 31) && base + size <= 2 ** 31;
}

// The loops have no branch, since whether a value is on its axis is often a coin toss in a join.

function packInts(values: Int32Array, axis: Axis, cells: Int32Array, count: number): void {
  const base = axis.base | 0;
  const size = axis.size >>> 0;
  for (let i = 0, length = (size + 2) | 0; i < count; i++) {
    const offset = (values[i] - base) | 0;
    cells[i] = Math.imul(cells[i], length) + ((offset + 2) & (0 - +(offset >>> 0 < size)));
  }
}

function packDoubles(values: Float64Array, axis: Axis, cells: Int32Array, count: number): void {
  const { base, step } = axis;
  const inverse = 1 / step;
  const size = axis.size >>> 0;
  for (let i = 0, length = (size + 2) | 0; i < count; i++) {
    const value = values[i];
    const offset = ((value - base) * inverse + 0.5) | 0;
    const isOnAxis = +(offset >>> 0 < size) & +(base + offset * step === value);
    cells[i] = Math.imul(cells[i], length) + ((offset + 2) & (0 - isOnAxis));
  }
}

/** `packInts` and `translate` in one pass, for a key of one column. */
function lookUpInts(values: Int32Array, axis: Axis, known: Int32Array, slots: Int32Array, count: number): number {
  const base = axis.base | 0;
  const size = axis.size >>> 0;
  let signs = 0;
  for (let i = 0; i < count; i++) {
    const offset = (values[i] - base) | 0;
    signs |= slots[i] = known[(offset + 2) & (0 - +(offset >>> 0 < size))];
  }
  return signs;
}
