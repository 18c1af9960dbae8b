import type { Chunk, WritableChunk } from '@tickframe/chunk';
import type { ColumnType, ErrorCode } from '@tickframe/values';

/**
 * An operator's working memory: cells of equal width, end to end. The operator says what a cell means and the engine
 * says which cell to use, so an operator knows nothing of keys, windows or edits.
 */
export type Cells = Float64Array | unknown[];

/** The cell that always holds the operator's `empty`, except in running columns that are never edited. */
export const EMPTY = 0;

export interface Operator<Memory extends Cells = Cells> {
  readonly type: ColumnType;
  /** The cell that stands for no rows. It also gives the width of a cell and the kind of array. */
  readonly empty: Memory;
}

/** A cell is the state after some rows. */
export interface RunningOperator<Memory extends Cells = Cells> extends Operator<Memory> {
  /** For each row in turn: takes the state in cell `from[i]`, leaves the next in cell `to[i]`, and gives a result. */
  accumulate(cells: Memory, from: Int32Array, to: Int32Array, inputs: readonly Chunk[], out: WritableChunk): void;
  /** Gives back what it borrowed for a load. It may get more rows afterwards. */
  settle?(): void;
}

/** A cell sums up consecutive rows. Cells are only ever joined, so a row outside a window has no effect on it. */
export interface RollingOperator<Memory extends Cells = Cells> extends Operator<Memory> {
  /** Makes a cell of each input row, from cell `first` on. */
  lift(cells: Memory, first: number, inputs: readonly Chunk[], size: number): void;
  /** Runs steps in turn. A step is three cells: the earlier rows, the later rows, and where their summary goes. */
  combine(cells: Memory, steps: Int32Array, count: number): void;
  /** Fills `out` with the results of the cells from `first` on. */
  finish(cells: Memory, first: number, out: WritableChunk): void;
}

/** What an operator throws about one row of a chunk. The engine adds the column, the key and the row's position. */
export class RowFailure extends Error {
  constructor(
    readonly index: number,
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
