import type { Chunk, WritableChunk } from '@tickframe/chunk';
import type { Axis } from './axes.js';

/** The most rows that a table is given at once. */
export const BATCH_SIZE = 4096;

/** The rows of a batch that brought new keys. */
export interface NewRows {
  count: number;
  readonly rows: Int32Array;
}

/**
 * The slots of keys whose columns are all numbers. Null equals null, NaN equals NaN, and −0 equals +0. A table is laid out
 * for the keys that it has seen, and is replaced when others come.
 */
export interface SlotTable {
  /** Set if the keys are packed. */
  readonly axes?: readonly Axis[];
  /**
   * Writes each row's slot. With `created`, a new key gets a slot and its row is listed there. Without, it gets −1.
   * False, with no key created, if one does not suit the layout.
   */
  lookUp(columns: readonly Chunk[], size: number, slots: Int32Array, created: NewRows | null): boolean;
  /** Adds keys that suit the layout, under the slots that they already have. */
  restore(columns: readonly Chunk[], size: number, slots: Int32Array): void;
  /** Fills `out`, which has no nulls yet, with one column of the keys of `slots`. */
  read(column: number, slots: Int32Array, out: WritableChunk): void;
  delete(slot: number): void;
  /** Frees all but what `read` needs. */
  seal(): void;
  /** Moves a hash table to WebAssembly memory for many lookups, and back. */
  enterWorkspace?(): void;
  leaveWorkspace?(): void;
}
