import type { Chunk, WritableChunk } from '@tickframe/chunk';

/** Dense ids for the values of one column. Null equals null, NaN equals NaN, and −0 equals +0. */
export interface ValueIndex {
  readonly size: number;
  /** One more than the greatest id ever given. */
  readonly idLimit: number;
  /** Writes each row's id. A value that has none gets a new one if `create` is set, and −1 otherwise. */
  lookUp(chunk: Chunk, size: number, ids: Int32Array, create: boolean): void;
  delete(id: number): void;
  /** Fills `out` with the values of `ids`. */
  read(ids: Int32Array, out: WritableChunk): void;
}
