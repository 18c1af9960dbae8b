import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { grown, type IdPool, listBelow, nearestWhole, translate } from '@tickframe/chunk/internal';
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
    if (isFused) {
      const signs = lookUpInts(only.int32, axes[0].base, axes[0].size, known, slots, size);
      if (signs >= 0 || created === null) return true;
    }
    const cells = (batchCells ??= new Int32Array(BATCH_SIZE));
    const areOnAxes = this.pack(columns, size, cells);
    if (!isFused && (translate(cells, known, slots, size) >= 0 || created === null)) return true;
    if (!areOnAxes) return false;
    const { rows } = created!;
    const missing = listBelow(slots, 0, 0, size, rows, 0);
    const bySlot = this.roomFor(pool.limitAfter(missing));
    pool.takeUpcoming((created!.count = addRows(cells, slots, known, bySlot, pool.upcoming(missing), rows, missing)));
    return true;
  }

  restore(columns: readonly Chunk[], size: number, slots: Int32Array): void {
    const cells = (batchCells ??= new Int32Array(BATCH_SIZE));
    this.pack(columns, size, cells);
    const bySlot = this.roomFor(this.pool.limit);
    for (let i = 0, known = this.slots; i < size; i++) known[(bySlot[slots[i]] = cells[i])] = slots[i];
  }

  read(column: number, slots: Int32Array, out: WritableChunk): void {
    const { cells, axes } = this;
    const { base, step, origin, power } = axes[column];
    const length = lengthOf(axes[column]);
    let stride = 1;
    for (let later = column + 1; later < axes.length; later++) stride *= lengthOf(axes[later]);
    for (let i = 0, { size, lane } = out; i < size; i++) {
      const place = axes.length === 1 ? cells[slots[i]] : ((cells[slots[i]] / stride) | 0) % length;
      const value = base + (place - 2) * step;
      if (place < 2) out.setNull(i);
      else if (lane === 'float64') out.float64[i] = value / power;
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

  /** Writes each row's cell, and says whether every value is on its axis. */
  private pack(columns: readonly Chunk[], count: number, cells: Int32Array): boolean {
    let areOnAxes = true;
    cells.fill(0, 0, count);
    for (let column = 0; column < columns.length; column++) {
      const chunk = columns[column];
      const axis = this.axes[column];
      const { base, step, size } = axis;
      let fits = takesInts(axis, chunk)
        ? packInts(chunk.int32, base, size, cells, count)
        : packDoubles(measure(chunk, count, axis), base, step, size, cells, count);
      if (chunk.nulls !== null) fits = packNulls(chunk.nulls, lengthOf(axis), cells, count) || fits;
      areOnAxes &&= fits;
    }
    return areOnAxes;
  }
}

export function cellCountOf(axes: readonly Axis[]): number {
  return axes.reduce((count, axis) => count * lengthOf(axis), 1);
}

/** Whether 32-bit arithmetic finds the places, without wrapping round from one end of the axis to the other. */
function takesInts({ base, step, size }: Axis, { lane }: Chunk): boolean {
  return lane === 'int32' && step === 1 && base >= -(2 ** 31) && base + size <= 2 ** 31;
}

// Each of these adds a column's places to the cells, and says whether all its values are on the axis. The first two have no
// branch, since in a join that is often a coin toss.

function packInts(values: Int32Array, first: number, places: number, cells: Int32Array, count: number): boolean {
  const base = first | 0;
  const size = places >>> 0;
  let all = 1;
  for (let i = 0, length = (size + 2) | 0; i < count; i++) {
    const offset = (values[i] - base) | 0;
    const isOnAxis = +(offset >>> 0 < size);
    cells[i] = Math.imul(cells[i], length) + ((offset + 2) & (0 - isOnAxis));
    all &= isOnAxis;
  }
  return all === 1;
}

function packDoubles(
  values: Float64Array,
  base: number,
  step: number,
  places: number,
  cells: Int32Array,
  count: number,
): boolean {
  const inverse = 1 / step;
  const size = places >>> 0;
  let all = 1;
  for (let i = 0, length = (size + 2) | 0; i < count; i++) {
    const value = values[i];
    const nearest = nearestWhole((value - base) * inverse);
    const offset = nearest | 0;
    const isOnAxis = +(offset >>> 0 < size) & +(base + offset * step === value);
    cells[i] = Math.imul(cells[i], length) + ((offset + 2) & (0 - isOnAxis));
    all &= isOnAxis;
  }
  return all === 1;
}

/** Comes after one of the others, which has taken the items of null rows for values. */
function packNulls(nulls: Uint8Array, length: number, cells: Int32Array, count: number): boolean {
  let all = true;
  for (let i = 0; i < count; i++) {
    const place = cells[i] % length;
    if (nulls[i] !== 0) cells[i] += 1 - place;
    else if (place === 0) all = false;
  }
  return all;
}

/** `packInts` and `translate` in one pass, for a key of one column. */
function lookUpInts(
  values: Int32Array,
  first: number,
  places: number,
  known: Int32Array,
  slots: Int32Array,
  count: number,
): number {
  const base = first | 0;
  const size = places >>> 0;
  let signs = 0;
  let i = 0;
  for (; i < count - 3; i += 4) {
    const a = known[placeOf((values[i] - base) | 0, size)];
    const b = known[placeOf((values[i | 1] - base) | 0, size)];
    const c = known[placeOf((values[i | 2] - base) | 0, size)];
    const d = known[placeOf((values[i | 3] - base) | 0, size)];
    signs |= (slots[i] = a) | (slots[i | 1] = b) | (slots[i | 2] = c) | (slots[i | 3] = d);
  }
  for (; i < count; i++) signs |= slots[i] = known[placeOf((values[i] - base) | 0, size)];
  return signs;
}

function placeOf(offset: number, size: number): number {
  return (offset + 2) & (0 - +(offset >>> 0 < size));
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
