import { instantiate } from '@tickframe/chunk/internal';
import { grownState } from '../large-state.js';
import type { GroupedRows } from '../operator.js';
import { EXACT_SUMS_BASE64 } from './exact-sums.js';

/** Below this many rows, copying them in costs more than WebAssembly saves. */
const MIN_ROWS = 256;
const MAX_ROWS = 4096;
/** Where the room for cells starts, and the least that is lent of it, in bytes. */
const ROOM_START = 65536;
const LEAST_LOAN = 16384;
/** Cells that outgrow the cache gain more from being fetched ahead, which the plain kernels do. */
const MAX_LENT_BYTES = 2 ** 20;

interface Exports {
  addToMany(size: number, sign: number, cells: number): number;
  addWholesToMany(size: number, sign: number, cells: number): number;
  sumPairs(size: number): number;
}

/** The cells that lie in the module's memory. They take none of their own, so keeping them here costs next to nothing. */
const lodgers = /* @__PURE__ */ new Set<SumCells>();

/** The cells of some sums. `addToMany` may replace the array of any of them by another with the same contents. */
export class SumCells {
  array = new Float64Array(0);
  /** Rows added since the cells last moved, which pay for the next move. */
  rowsSinceMove = 0;

  grow(length: number): void {
    if (length <= this.array.length) return;
    this.array = grownState(this.array, length);
    lodgers.delete(this);
  }
}

let shared: WasmSums | null | undefined;

/**
 * Exact sums of large chunks, at two or three times the speed of the plain kernels, copies included. Cells that are in heavy
 * use move into the module's memory, and all move out again when that is full.
 */
export class WasmSums {
  private readonly buffer: ArrayBuffer;
  private readonly values: Float64Array;
  private readonly slots: Int32Array;
  private readonly nulls: Uint8Array;
  private readonly parts: Float64Array;

  private roomEnd = ROOM_START;

  private constructor(private readonly wasm: Exports & { memory: { buffer: ArrayBuffer } }) {
    const buffer = (this.buffer = wasm.memory.buffer);
    this.values = new Float64Array(buffer, 0, MAX_ROWS);
    this.slots = new Int32Array(buffer, 32768, MAX_ROWS);
    this.nulls = new Uint8Array(buffer, 49152, MAX_ROWS);
    this.parts = new Float64Array(buffer, 53248, 4);
  }

  /** Null for a chunk of a size that it does not suit, or where it does not load. */
  static suiting(size: number): WasmSums | null {
    if (size < MIN_ROWS || size > MAX_ROWS) return null;
    if (shared === undefined) {
      const wasm = instantiate<Exports>(EXACT_SUMS_BASE64);
      shared = wasm && new WasmSums(wasm);
    }
    return shared;
  }

  /** Adds rows from the first on, and says how many. It takes none while the cells would cost too much to move. */
  addToMany(
    cells: SumCells,
    { size, slots }: GroupedRows,
    values: Float64Array,
    nulls: Uint8Array | null,
    sign: number,
    isWhole: boolean,
  ): number {
    if (!lodgers.has(cells) && !this.moveIn(cells, size)) return 0;
    this.values.set(values.subarray(0, size));
    this.slots.set(slots.subarray(0, size));
    if (nulls === null) this.nulls.fill(0, 0, size);
    else this.nulls.set(nulls.subarray(0, size));
    const { byteOffset } = cells.array;
    return isWhole ? this.wasm.addWholesToMany(size, sign, byteOffset) : this.wasm.addToMany(size, sign, byteOffset);
  }

  /** Four doubles, valid until the next call, whose sum is exactly that of the values. Null when it takes more. */
  condense(values: Float64Array, size: number): Float64Array | null {
    this.values.set(values.subarray(0, size));
    if (size % 2 === 1) this.values[size++] = 0;
    return this.wasm.sumPairs(size) ? this.parts : null;
  }

  private moveIn(cells: SumCells, rows: number): boolean {
    const { array } = cells;
    if (array.byteLength > MAX_LENT_BYTES || 4 * (cells.rowsSinceMove += rows) < array.length) return false;
    const bytes = Math.ceil(array.byteLength / LEAST_LOAN) * LEAST_LOAN;
    if (this.roomEnd + bytes > this.buffer.byteLength) this.moveAllOut();
    (cells.array = new Float64Array(this.buffer, this.roomEnd, array.length)).set(array);
    cells.rowsSinceMove = 0;
    lodgers.add(cells);
    this.roomEnd += bytes;
    return true;
  }

  private moveAllOut(): void {
    for (const cells of lodgers) cells.array = cells.array.slice();
    lodgers.clear();
    this.roomEnd = ROOM_START;
  }
}
