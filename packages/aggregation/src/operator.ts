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
 * The state of one aggregate for every group, held by slot. With only these members it suits sources that only add; the
 * interfaces below say what more it can do. In a cycle the calls come in this order: `remove` for removed rows, `shift`,
 * `modify` for modified rows, `add` for added rows, `finishCycle`, and then `release`.
 */
export interface AggregationOperator {
  /** Makes room for the slots below `slotLimit`. It comes before any of them is used. */
  grow(slotLimit: number): void;
  add(rows: GroupedRows): void;
  /** Comes after the last chunk of the first load and of each cycle, before any result is read. */
  finishCycle?(): void;
  /** Resets the slot of a group that has gone, so that another group can take it. */
  release(slot: number): void;
}

/** An operator whose rows may leave or change. */
export interface RemovingOperator extends AggregationOperator {
  /** Gets the values with which the rows were added. */
  remove(rows: GroupedRows): void;
  /** For rows that stay in their group. Without it, they are removed and added again. */
  modify?(before: GroupedRows, after: GroupedRows): void;
}

/** An operator that needs the order of the rows, and so keeps their keys. */
export interface OrderedOperator extends AggregationOperator {
  /** Rows come in an order in which no new key is still in use. */
  shift(rows: GroupedRows, newKeys: RowSequence): void;
}

/** An operator that can combine the parts of a group, which other operators of its kind have aggregated. */
export interface MergingOperator extends AggregationOperator {
  /** All of a slot's state, as text. */
  save(slot: number): string;
  /** Adds a saved state to a slot, or with a sign of −1 takes it out again. */
  merge(slot: number, saved: string, sign: 1 | -1): void;
}

/** An operator whose abilities are found out at run time. */
export type AnyOperator = AggregationOperator & Partial<RemovingOperator & OrderedOperator & MergingOperator>;
