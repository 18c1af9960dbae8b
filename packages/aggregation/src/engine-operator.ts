import type { ColumnSource } from '@tickframe/column-source';
import type { LoadedRows } from './loading/loaded-rows.js';
import type { AggregationOperator, GroupedRows } from './operator.js';

/** One of the engine's own operators. Unlike a user's, it gets its inputs in the `words` form. */
export abstract class EngineOperator implements AggregationOperator {
  abstract grow(slotLimit: number): void;
  abstract add(rows: GroupedRows): void;
  abstract release(slot: number): void;

  /** Takes the source's first rows all at once, in place of `add`. */
  load?(rows: LoadedRows, inputs: readonly ColumnSource[]): void;
}
