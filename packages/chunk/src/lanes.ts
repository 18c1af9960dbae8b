/** The array behind each lane. Kernels are written once for each, so that every loop sees one kind of array. */
export interface LaneArrays {
  float64: Float64Array;
  int32: Int32Array;
  int64: BigInt64Array;
  object: unknown[];
}

export type Lane = keyof LaneArrays;
export type LaneArray = LaneArrays[Lane];

/** What a chunk holds. It exists only in types, so that positions are not passed where row keys are meant. */
export type ChunkTag = 'values' | 'rowKeys' | 'orderedRowKeys' | 'positions';

/** Text by code, without repeats. Code 0 stands for null. */
export interface Dictionary {
  readonly entries: readonly (string | null)[];
  /** Changes whenever a code may have taken a new meaning. */
  readonly generation: number;
  /** @internal The `hashOf` each entry, or 0 where a user of the dictionary has yet to fill it in. */
  readonly hashes?: Int32Array;
}

export function allocateLane<L extends Lane>(lane: L, length: number): LaneArrays[L];
export function allocateLane(lane: Lane, length: number): LaneArray {
  if (lane === 'float64') return new Float64Array(length);
  if (lane === 'int32') return new Int32Array(length);
  return lane === 'int64' ? new BigInt64Array(length) : new Array<unknown>(length).fill(null);
}

export function laneOfArray(values: LaneArray): Lane {
  if (values instanceof Float64Array) return 'float64';
  if (values instanceof Int32Array) return 'int32';
  return values instanceof BigInt64Array ? 'int64' : 'object';
}

/** The 32-bit words of 64-bit items, low word first. */
export function halvesOf(values: BigInt64Array | Float64Array): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
}
