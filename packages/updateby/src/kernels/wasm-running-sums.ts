import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { instantiate } from '@tickframe/chunk/internal';
import { RUNNING_SUMS_BASE64 } from './running-sums.js';

/** Below this many rows, copying them in costs more than WebAssembly saves. */
const MIN_ROWS = 256;
const MAX_ROWS = 4096;
/** The cells are copied in and out for each chunk, which pays only while they have this many numbers for each row. */
const MAX_NUMBERS_A_ROW = 6;

interface Exports {
  accumulate(size: number, hasNulls: number): number;
}

let shared: WasmRunningSums | null | undefined;

/** Running sums of large chunks, for keys that stay in their cells. */
export class WasmRunningSums {
  private readonly values: Float64Array;
  private readonly slots: Int32Array;
  private readonly nulls: Uint8Array;
  private readonly cells: Float64Array;

  private constructor(private readonly wasm: Exports & { memory: { buffer: ArrayBuffer } }) {
    const { buffer } = wasm.memory;
    this.values = new Float64Array(buffer, 0, MAX_ROWS);
    this.slots = new Int32Array(buffer, 32768, MAX_ROWS);
    this.nulls = new Uint8Array(buffer, 49152, MAX_ROWS);
    this.cells = new Float64Array(buffer, 65536, MAX_NUMBERS_A_ROW * MAX_ROWS);
  }

  /** Null for a chunk or cells of a size that it does not suit, or where it does not load. */
  static suiting(size: number, cells: Float64Array): WasmRunningSums | null {
    if (size < MIN_ROWS || size > MAX_ROWS || cells.length > MAX_NUMBERS_A_ROW * size) return null;
    if (shared === undefined) {
      const wasm = instantiate<Exports>(RUNNING_SUMS_BASE64);
      shared = wasm && new WasmRunningSums(wasm);
    }
    return shared;
  }

  accumulate(cells: Float64Array, slots: Int32Array, { float64: values, nulls }: Chunk, out: WritableChunk): void {
    const { size } = out;
    this.values.set(values.subarray(0, size));
    this.slots.set(slots.subarray(0, size));
    if (nulls !== null) this.nulls.set(nulls.subarray(0, size));
    this.cells.set(cells);
    if (this.wasm.accumulate(size, +(nulls !== null))) out.writableNulls().set(this.nulls.subarray(0, size));
    cells.set(this.cells.subarray(0, cells.length));
    out.float64.set(this.values.subarray(0, size));
  }
}
