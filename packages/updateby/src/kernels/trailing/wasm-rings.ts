import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { instantiate } from '@tickframe/chunk/internal';
import { RING_SUMS_BASE64 } from './ring-sums.js';
import { Mark, type Rings } from './rings.js';

/** A load that starts with fewer rows than this is too short to pay for copying its rings out. */
const MIN_ROWS = 4096;
const MAX_ROWS = 4096;
const MAX_KEYS = 8192;
const MAX_ENTRIES = 262144;
/** Each keeps as much of its 5 MB as has been touched. Further columns of one load take the plain path. */
const MAX_INSTANCES = 4;

interface Exports {
  place(size: number, length: number, used: number): number;
  discountNulls(size: number): number;
  slide(size: number, length: number): void;
  finish(size: number, isMean: number): void;
}

const spare: WasmRings[] = [];
let instancesLeft = MAX_INSTANCES;

/** One column's rings, kept in WebAssembly's memory for a whole load, since they are too large to copy for each chunk. */
export class WasmRings {
  private readonly keys: Int32Array;
  private readonly nulls: Uint8Array;
  private readonly values: Float64Array;
  private readonly cells: Float64Array;
  private readonly marks: Int32Array;
  private readonly absent: Uint8Array;
  private readonly entries: Float64Array;
  private length = 0;
  private used = 1;
  private keyLimit = 0;
  private hasNulls = false;

  private constructor(private readonly wasm: Exports & { memory: { buffer: ArrayBuffer } }) {
    const { buffer } = wasm.memory;
    this.keys = new Int32Array(buffer, 0, MAX_ROWS);
    this.nulls = new Uint8Array(buffer, 49152, MAX_ROWS);
    this.values = new Float64Array(buffer, 65536, MAX_ROWS);
    this.cells = new Float64Array(buffer, 262144, 2 * MAX_KEYS);
    this.marks = new Int32Array(buffer, 393216, Mark.Width * MAX_KEYS);
    this.absent = new Uint8Array(buffer, 524288, MAX_ENTRIES);
    this.entries = new Float64Array(buffer, 786432, 2 * MAX_ENTRIES);
  }

  /** Empty rings for a load whose first chunk has `size` rows. Null if they do not suit it, or none can be had. */
  static borrow(length: number, keyLimit: number, size: number): WasmRings | null {
    // Keys that seldom repeat would leave their rings nearly empty.
    if (size < MIN_ROWS || keyLimit > 0.8 * size || !fits(length, keyLimit, size)) return null;
    if (spare.length === 0 && instancesLeft > 0) {
      const wasm = instantiate<Exports>(RING_SUMS_BASE64);
      instancesLeft = wasm === null ? 0 : instancesLeft - 1;
      if (wasm !== null) spare.push(new WasmRings(wasm));
    }
    const rings = spare.pop() ?? null;
    if (rings !== null) rings.length = length;
    return rings;
  }

  /** Takes a chunk as `TrailingSums` does. False, with nothing done, when there may be no room for it. */
  slide(cells: Float64Array, keys: Int32Array, input: Chunk, out: WritableChunk, isMean: boolean): boolean {
    const { wasm, length } = this;
    const { size } = out;
    const keyLimit = Math.ceil(cells.length / 2);
    if (!fits(length, keyLimit, size)) return false;
    this.keyLimit = keyLimit;
    this.keys.set(keys.subarray(0, size));
    this.values.set(input.float64.subarray(0, size));
    this.cells.set(cells);
    this.used = wasm.place(size, length, this.used);
    if ((this.hasNulls ||= input.nulls !== null)) {
      if (input.nulls === null) this.nulls.fill(0, 0, size);
      else this.nulls.set(input.nulls.subarray(0, size));
      if (wasm.discountNulls(size)) out.writableNulls().set(this.nulls.subarray(0, size));
    }
    wasm.slide(size, length);
    wasm.finish(size, +isMean);
    cells.set(this.cells.subarray(0, cells.length));
    out.float64.set(this.values.subarray(0, size));
    return true;
  }

  /** Moves the rings into `rings`, which must be empty. This must not be used afterwards. */
  giveBack(rings: Rings): void {
    rings.used = this.used;
    rings.marks = takeOut(this.marks, Mark.Width * this.keyLimit);
    rings.entries = takeOut(this.entries, 2 * this.used);
    rings.absent = takeOut(this.absent, this.hasNulls ? this.used : 0);
    this.used = 1;
    this.keyLimit = 0;
    this.hasNulls = false;
    spare.push(this);
  }
}

function fits(length: number, keyLimit: number, size: number): boolean {
  return size > 0 && size <= MAX_ROWS && keyLimit <= MAX_KEYS && keyLimit * length < MAX_ENTRIES;
}

/** A copy of the first `count` items, which become zeros. */
function takeOut<T extends Float64Array | Int32Array | Uint8Array>(array: T, count: number): T {
  const copy = array.slice(0, count) as T;
  array.fill(0, 0, count);
  return copy;
}
