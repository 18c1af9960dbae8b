import { type Chunk, chunkPool, type WritableChunk } from '@tickframe/chunk';
import { sumError } from '@tickframe/chunk/internal';
import type { RunningOperator } from '../../operator.js';
import { corrected } from '../float-sums.js';
import { Rings } from './rings.js';
import { WasmRings } from './wasm-rings.js';

/**
 * The sum or mean of the last `length` rows, for a table that only appends. It takes rows in table order and never reads
 * one again, which makes the commonest rolling column several times as fast as a general window.
 *
 * A key's rows are taken in blocks as long as the window, so a window is the end of the previous block and the start of
 * the current one. The key's cell sums the current block. Its ring holds that block's values so far, and beyond them,
 * the sums of what followed each row in the previous block. Each sum comes with its error, and nothing is subtracted.
 */
export class TrailingSums implements RunningOperator<Float64Array> {
  readonly type = 'float64';
  readonly empty = new Float64Array(2);
  private readonly rings: Rings;
  /** Holds the rings in place of `rings`, during a large load. */
  private wasm: WasmRings | null = null;

  constructor(
    private readonly gives: 'sum' | 'mean',
    length: number,
  ) {
    // No key has this many rows, and the rings count in 32 bits.
    this.rings = new Rings(Math.min(length, 2 ** 30 - 1));
  }

  /** With no edits a key keeps one cell, so the cell's number stands for the key. */
  accumulate(cells: Float64Array, _from: Int32Array, keys: Int32Array, [input]: readonly Chunk[], out: WritableChunk) {
    const { rings } = this;
    const { size } = out;
    const isMean = this.gives === 'mean';
    if (rings.used === 1) this.wasm ??= WasmRings.borrow(rings.length, cells.length / 2, size);
    if (this.wasm?.slide(cells, keys, input, out, isMean)) return;
    this.settle();
    rings.grow(Math.ceil(cells.length / 2));
    const places = chunkPool.take('int32', size);
    const counts = chunkPool.take('int32', size);
    for (let start = 0, end; start < size; start = end) {
      end = rings.place(keys, start, size, places.int32, counts.int32);
      if (input.nulls !== null || rings.absent.length > 0)
        rings.discountNulls(keys, input.nulls, start, end, places.int32, counts.int32);
      slide(cells, rings, keys, places.int32, counts.int32, input, out, start, end, isMean);
      if (end < size) rings.addRing(keys[end]);
    }
    chunkPool.give(places);
    chunkPool.give(counts);
  }

  settle(): void {
    this.wasm?.giveBack(this.rings);
    this.wasm = null;
  }
}

/** The places come from a pass of their own, so that no address here waits for a cache miss. */
function slide(
  cells: Float64Array,
  { entries, length }: Rings,
  keys: Int32Array,
  places: Int32Array,
  counts: Int32Array,
  { float64: values, nulls }: Chunk,
  out: WritableChunk,
  start: number,
  end: number,
  isMean: boolean,
): void {
  const results = out.float64;
  for (let i = start; i < end; i++) {
    const at = keys[i] << 1;
    const marked = places[i];
    const place = (marked ^ (marked >> 31)) << 1;
    const count = counts[i];
    const value = nulls !== null && nulls[i] !== 0 ? 0 : values[i];
    const oldSum = cells[at];
    const olderSum = entries[place];
    const sum = oldSum + value;
    const error = cells[at | 1] + sumError(oldSum, value, sum);
    const total = olderSum + sum;
    const totalError = entries[place | 1] + error + sumError(olderSum, sum, total);
    results[i] = corrected(total, totalError) / (isMean ? count : 1);
    entries[place] = value;
    if (marked >= 0) {
      cells[at] = sum;
      cells[at | 1] = error;
    } else {
      cells[at] = cells[at | 1] = 0;
      sumWhatFollows(entries, place, length);
    }
  }
  // Only a null row can have an empty window.
  if (nulls !== null) for (let i = start; i < end; i++) if (counts[i] === 0) out.setNull(i);
}

function sumWhatFollows(entries: Float64Array, last: number, length: number): void {
  for (let at = last, stop = last - 2 * length, sum = 0, error = 0; at > stop; at = (at - 2) | 0) {
    const value = entries[at];
    const next = value + sum;
    entries[at] = sum;
    entries[at | 1] = error;
    error += sumError(value, sum, next);
    sum = next;
  }
}
