import type { Chunk } from '@tickframe/chunk';
import type { RowSequence } from '@tickframe/rowset';

/** A chunk of rows, each with the slot of its group. It is valid only during the call. */
export interface GroupedRows {
  readonly size: number;
  readonly slots: Int32Array;
  /** The slot of all the rows when they are known to share one, else −1. */
  readonly onlySlot: number;
  /** The operator's input columns. */
  readonly inputs: readonly Chunk[];
  readonly rowKeys: RowSequence;
}

/**
 * The state of one aggregate for every group, held by slot. In a cycle the calls come in this order: `remove` for
 * removed rows, `shift`, `modify` for modified rows, `add` for added rows, and then `release`.
 */
export interface AggregationOperator {
  /** Makes room for the slots below `slotLimit`. It comes before any of them is used. */
  grow(slotLimit: number): void;
  add(rows: GroupedRows): void;
  /** Gets the values with which the rows were added. Without it, the operator suits only sources that never remove. */
  remove?(rows: GroupedRows): void;
  /** For rows that stay in their group. Without it, they are removed and added again. */
  modify?(before: GroupedRows, after: GroupedRows): void;
  /** For an operator that keeps row keys. Rows come in an order in which no new key is still in use. */
  shift?(rows: GroupedRows, newKeys: RowSequence): void;
  /** Resets the slot of a group that has gone, so that another group can take it. */
  release(slot: number): void;
}
