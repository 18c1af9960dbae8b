import { type LaneArray } from '@tickframe/chunk';
import type { ColumnType } from '@tickframe/values';

export type NarrowArray = Int8Array | Int16Array | Float32Array;
/** An array in which a column keeps its values. */
export type CellArray = LaneArray | NarrowArray;

const ARRAYS: Partial<Record<ColumnType, new (length: number) => CellArray>> = {
  bool: Int8Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  float32: Float32Array,
  float64: Float64Array,
  timestamp: Float64Array,
  timestampNs: BigInt64Array,
};

/** The narrowest array that holds a type's stored values. */
export function allocateCells(type: ColumnType, length: number): CellArray {
  const Typed = ARRAYS[type];
  return Typed === undefined ? new Array<unknown>(length).fill(null) : new Typed(length);
}
