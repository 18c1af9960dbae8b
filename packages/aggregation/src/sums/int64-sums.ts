import type { Chunk, ChunkBuffer } from '@tickframe/chunk';
import { setInt64, trySimd } from '@tickframe/chunk/internal';
import { Decimal } from '@tickframe/values';
import { grownState, inBatches } from '../large-state.js';
import type { GroupedRows } from '../operator.js';
import { COUNT, STRIDE } from './float-kernels.js';
import { Sums, type Total, ZERO_TOTAL } from './sums.js';
import { doubleRoom, nullsOf } from './terms.js';
import { type SumCells, WasmSums } from './wasm-sums.js';

// A cell is laid out like one of float-kernels.ts, with the sum of the low halves first.
const HIGH = 1;

/** Exact sums of int64 values, whose 32-bit halves are summed apart so that no row makes a bigint. */
export class Int64Sums extends Sums {
  private readonly state: SumCells = { array: new Float64Array(0), rowsSinceMove: 0 };
  /** What has been moved out of halves that grew too large. */
  private readonly carries = new Map<number, bigint>();

  constructor(private readonly takesMagnitudes: boolean) {
    super();
  }

  private get cells(): Float64Array {
    return this.state.array;
  }

  grow(slotLimit: number): void {
    this.state.array = grownState(this.state.array, STRIDE * slotLimit);
  }

  release(slot: number): void {
    this.cells.fill(0, STRIDE * slot, STRIDE * (slot + 1));
    this.carries.delete(slot);
  }

  count(slot: number): number {
    return this.cells[STRIDE * slot + COUNT];
  }

  total(slot: number): Total {
    return { ...ZERO_TOTAL, finite: new Decimal(this.sum(slot)) };
  }

  override quotient(slot: number, divisor: number): number {
    return (this.carries.size > 0 && this.carries.has(slot) ? Number(this.sum(slot)) : this.rounded(slot)) / divisor;
  }

  override units(slot: number): number {
    return this.quotient(slot, 1);
  }

  /** The sums on the int64 lane, with null where there are no terms. Null if one of them is no safe integer. */
  readWords(slots: Int32Array, size: number, buffer: ChunkBuffer): Chunk | null {
    const out = buffer.take('int64', size);
    for (let i = 0, { halves } = out; i < size; i++) {
      const sum = this.quotient(slots[i], 1);
      if (!Number.isSafeInteger(sum)) return null;
      setInt64(halves, i, sum);
      if (this.count(slots[i]) === 0) out.setNull(i);
    }
    return out;
  }

  protected addTotal(slot: number, { finite }: Total, count: number, sign: number): void {
    this.cells[STRIDE * slot + COUNT] += sign * count;
    this.carries.set(slot, (this.carries.get(slot) ?? 0n) + BigInt(sign) * finite.units);
  }

  protected accumulate(rows: GroupedRows, sign: number): void {
    const { size, slots, inputs } = rows;
    const { halves } = inputs[0];
    const nulls = nullsOf(inputs, size);
    // Most values are small enough to go whole into the sum of the low halves.
    const wasm = this.takesMagnitudes ? null : WasmSums.suiting(size);
    const doubles = doubleRoom(0, size);
    const areSmall = wasm !== null && trySimd('int64ToDoubles', halves, null, doubles, size);
    const done = areSmall ? wasm.addToMany(this.state, rows, doubles, nulls, sign, true) : 0;
    const { cells, takesMagnitudes } = this;
    inBatches(cells, STRIDE, slots, done, size, (start, end) => {
      for (let i = start; (i = addHalves(cells, slots, halves, nulls, i, end, sign, takesMagnitudes)) < end; i++) {
        this.carries.set(slots[i], this.sum(slots[i]));
        cells.fill(0, STRIDE * slots[i], STRIDE * slots[i] + COUNT);
      }
    });
  }

  /** The sum of the halves, rounded once. */
  private rounded(slot: number): number {
    return this.cells[STRIDE * slot + HIGH] * 2 ** 32 + this.cells[STRIDE * slot] + 0;
  }

  private sum(slot: number): bigint {
    const at = STRIDE * slot;
    return (BigInt(this.cells[at + HIGH]) << 32n) + BigInt(this.cells[at]) + (this.carries.get(slot) ?? 0n);
  }
}

/** Adds rows from `start` on, and returns the first after which its cell must be carried out, or `end`. */
function addHalves(
  cells: Float64Array,
  slots: Int32Array,
  halves: Int32Array,
  nulls: Uint8Array | null,
  start: number,
  end: number,
  sign: number,
  takesMagnitudes: boolean,
): number {
  for (let i = start; i < end; i++) {
    if (nulls !== null && nulls[i] !== 0) continue;
    // The offsets are spelt out, since a module's constants are read from memory.
    const at = slots[i] << 2;
    const highWord = halves[(i << 1) | 1];
    const factor = takesMagnitudes && highWord < 0 ? -sign : sign;
    const low = (cells[at] += factor * (halves[i << 1] >>> 0));
    const high = (cells[at | 1] += factor * highWord);
    cells[at | 3] += sign;
    if (Math.abs(low) + Math.abs(high) >= 2 ** 52) return i;
  }
  return end;
}
