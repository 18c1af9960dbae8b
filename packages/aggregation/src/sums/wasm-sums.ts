import { instantiate } from '@tickframe/chunk/internal';
import type { GroupedRows } from '../operator.js';
import { EXACT_SUMS_BASE64 } from './exact-sums.js';

/** Below this many rows, copying them in costs more than WebAssembly saves. */
const MIN_ROWS = 256;
const MAX_ROWS = 4096;

interface Exports {
  addToMany(size: number, sign: number): number;
  addWholesToMany(size: number, sign: number): number;
  sumPairs(size: number): number;
}

let shared: WasmSums | null | undefined;

/** Exact sums of large chunks, at about twice the speed of the plain kernels, copies included. */
export class WasmSums {
  private readonly values: Float64Array;
  private readonly slots: Int32Array;
  private readonly nulls: Uint8Array;
  private readonly cells: Float64Array;

  private constructor(private readonly wasm: Exports & { memory: { buffer: ArrayBuffer } }) {
    const { buffer } = wasm.memory;
    this.values = new Float64Array(buffer, 0, MAX_ROWS);
    this.slots = new Int32Array(buffer, 32768, MAX_ROWS);
    this.nulls = new Uint8Array(buffer, 49152, MAX_ROWS);
    this.cells = new Float64Array(buffer, 65536, 2 * MAX_ROWS);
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

  /** Adds rows from the first on, and says how many. It takes none when the cells would cost too much to copy. */
  addToMany(
    cells: Float64Array,
    { size, slots }: GroupedRows,
    values: Float64Array,
    nulls: Uint8Array | null,
    sign: number,
    isWhole: boolean,
  ): number {
    if (cells.length > 2 * size) return 0;
    this.values.set(values.subarray(0, size));
    this.slots.set(slots.subarray(0, size));
    if (nulls === null) this.nulls.fill(0, 0, size);
    else this.nulls.set(nulls.subarray(0, size));
    this.cells.set(cells);
    const done = isWhole ? this.wasm.addWholesToMany(size, sign) : this.wasm.addToMany(size, sign);
    cells.set(this.cells.subarray(0, cells.length));
    return done;
  }

  /** Four doubles, valid until the next call, whose sum is exactly that of the values. Null when it takes more. */
  condense(values: Float64Array, size: number): Float64Array | null {
    this.values.set(values.subarray(0, size));
    if (size % 2 === 1) this.values[size++] = 0;
    return this.wasm.sumPairs(size) ? this.cells : null;
  }
}
