import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { instantiate, nearestWhole } from '@tickframe/chunk/internal';
import { type Axis, distancesOf, lengthOf } from './axes.js';
import { PACK_CELLS_BASE64 } from './pack-cells.js';
import { BATCH_SIZE } from './slot-table.js';

// Places on an axis, spelt out in the loops: 0 is for a value that is not on it, 1 for null, and 2 for its base.

/** Below this many rows, copying them in costs more than SIMD saves. */
const MIN_SIMD_ROWS = 128;

/** Packs the places of keys' columns into one number for each key. No other code runs while the cells are in use. */
export interface Packer {
  readonly cells: Int32Array;
  /** Each multiplies the cells by `stride`, adds a column's places, and says whether all its values are on the axis. */
  ints(values: Int32Array, count: number, axis: Axis, stride: number): boolean;
  doubles(values: Float64Array, count: number, axis: Axis, stride: number): boolean;
}

let plain: Packer | undefined;
let simd: Packer | null | undefined;

export function packerFor(count: number): Packer {
  if (count >= MIN_SIMD_ROWS && simd === undefined) simd = simdPacker();
  return (count >= MIN_SIMD_ROWS && simd) || (plain ??= plainPacker());
}

/** Writes each row's cell to those of the packer, and says whether every value is on its axis. */
export function pack(packer: Packer, axes: readonly Axis[], columns: readonly Chunk[], count: number): boolean {
  let areOnAxes = true;
  for (let column = 0; column < columns.length; column++) {
    const chunk = columns[column];
    const axis = axes[column];
    const stride = column === 0 ? 0 : lengthOf(axis);
    let fits = takesInts(axis, chunk)
      ? packer.ints(chunk.int32, count, axis, stride)
      : packer.doubles(distancesOf(chunk, count, axis.origin), count, axis, stride);
    if (chunk.nulls !== null) fits = packNulls(chunk.nulls, lengthOf(axis), packer.cells, count);
    areOnAxes &&= fits;
  }
  return areOnAxes;
}

/** Fills `out` with one column of the keys of `slots`. `cells` is by slot. */
export function unpack(
  axes: readonly Axis[],
  column: number,
  cells: Int32Array,
  slots: Int32Array,
  out: WritableChunk,
): void {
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

/** Whether 32-bit arithmetic finds the places, without wrapping round from one end of the axis to the other. */
function takesInts({ base, step, size }: Axis, { lane }: Chunk): boolean {
  return lane === 'int32' && step === 1 && base >= -(2 ** 31) && base + size <= 2 ** 31;
}

function plainPacker(): Packer {
  const cells = new Int32Array(BATCH_SIZE);
  return {
    cells,
    ints: (values, count, { base, size }, stride) => packInts(values, base, size, stride, cells, count),
    doubles: (values, count, { power, base, step, size }, stride) =>
      packDoubles(values, power, base, step, size, stride, cells, count),
  };
}

interface PackExports {
  packInts(count: number, base: number, size: number, stride: number): number;
  packDoubles(count: number, power: number, base: number, step: number, size: number, stride: number): number;
}

function simdPacker(): Packer | null {
  const wasm = instantiate<PackExports>(PACK_CELLS_BASE64);
  if (wasm === null) return null;
  const { buffer } = wasm.memory;
  const [ints, doubles] = [new Int32Array(buffer, 0, BATCH_SIZE), new Float64Array(buffer, 0, BATCH_SIZE)];
  return {
    cells: new Int32Array(buffer, 8 * BATCH_SIZE, BATCH_SIZE),
    ints(values, count, { base, size }, stride) {
      ints.set(values.subarray(0, count));
      if (count % 4 !== 0) ints.fill(values[0], count, count + 3);
      return wasm.packInts(count, base, size, stride) === 1;
    },
    doubles(values, count, { power, base, step, size }, stride) {
      doubles.set(values.subarray(0, count));
      if (count % 4 !== 0) doubles.fill(values[0], count, count + 3);
      return wasm.packDoubles(count, power, base, step, size, stride) === 1;
    },
  };
}

// These two have no branch, since whether a value is on its axis is often a coin toss in a join.

function packInts(
  values: Int32Array,
  base: number,
  size: number,
  stride: number,
  cells: Int32Array,
  count: number,
): boolean {
  let all = 1;
  for (let i = 0; i < count; i++) {
    const offset = (values[i] - base) | 0;
    const isOnAxis = +(offset >>> 0 < size);
    cells[i] = Math.imul(cells[i], stride) + ((offset + 2) & (0 - isOnAxis));
    all &= isOnAxis;
  }
  return all === 1;
}

function packDoubles(
  values: Float64Array,
  power: number,
  base: number,
  step: number,
  size: number,
  stride: number,
  cells: Int32Array,
  count: number,
): boolean {
  let all = 1;
  for (let i = 0, inverse = 1 / step; i < count; i++) {
    const offset = nearestWhole((values[i] * power - base) * inverse) | 0;
    const isOnAxis = +(offset >>> 0 < size) & +((base + offset * step) / power === values[i]);
    cells[i] = Math.imul(cells[i], stride) + ((offset + 2) & (0 - isOnAxis));
    all &= isOnAxis;
  }
  return all === 1;
}

/** Comes after one of the others, which has taken the items of null rows for values. */
function packNulls(nulls: Uint8Array, length: number, cells: Int32Array, count: number): boolean {
  let all = true;
  for (let i = 0; i < count; i++) {
    const cell = cells[i];
    const place = cell < length ? cell : cell % length;
    if (nulls[i] !== 0) cells[i] = cell - place + 1;
    else if (place === 0) all = false;
  }
  return all;
}
