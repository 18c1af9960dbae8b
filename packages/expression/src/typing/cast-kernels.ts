import type { WritableChunk } from '@tickframe/chunk';
import { int64ToDoubles } from '@tickframe/chunk/internal';
import { laneOf } from '@tickframe/column-source';
import type { ColumnType } from '@tickframe/values';
import { doublesToInt64, millisToNanosKernel, nanosToMillisKernel } from '../evaluation/int64-kernels.js';
import type { FastKernel } from '../evaluation/map-rows.js';

/** The least and the greatest value of each type that holds whole numbers in doubles. */
const WHOLE_RANGES: Partial<Record<ColumnType, readonly [number, number]>> = {
  int8: [-128, 127],
  int16: [-32768, 32767],
  int32: [-(2 ** 31), 2 ** 31 - 1],
  timestamp: [-8.64e15, 8.64e15],
};

/** A kernel for a cast between numbers or times, where there is one. */
export function castKernelOf(from: ColumnType, to: ColumnType): FastKernel | undefined {
  const [fromLane, toLane] = [from === 'decimal' ? 'float64' : laneOf(from), laneOf(to)];
  if (fromLane !== 'float64' && fromLane !== 'int64') return undefined;
  if (toLane === 'int64') {
    if (fromLane === 'int64') return ([chunk], out) => Boolean(out.copyFrom(chunk));
    const kernel = from === 'timestamp' && to === 'timestampNs' ? millisToNanosKernel : doublesToInt64;
    return (inputs, out) => inputs[0].lane !== 'object' && kernel(inputs, out);
  }
  if (toLane !== 'float64') return undefined;
  if (from === 'timestampNs' && to === 'timestamp') return nanosToMillisKernel;
  return ([chunk], out) => {
    const { float64: values, size } = out;
    if (chunk.lane === 'object') return false;
    if (chunk.lane === 'int64') int64ToDoubles(chunk, values, size);
    else values.set(chunk.float64.subarray(0, size));
    return to === 'float64' || (to === 'float32' ? roundToFloats(out) : areWholeWithin(out, ...WHOLE_RANGES[to]!));
  };
}

function areWholeWithin(out: WritableChunk, least: number, greatest: number): boolean {
  for (let i = 0, { float64: values, size } = out; i < size; i++) {
    // Adding zero turns −0 into +0.
    const value = (values[i] += 0);
    if (!(value >= least && value <= greatest && Math.floor(value) === value) && !out.isNull(i)) return false;
  }
  return true;
}

function roundToFloats(out: WritableChunk): boolean {
  for (let i = 0, { float64: values, size } = out; i < size; i++) {
    const value = values[i];
    if (Number.isFinite((values[i] = Math.fround(value))) !== Number.isFinite(value) && !out.isNull(i)) return false;
  }
  return true;
}
