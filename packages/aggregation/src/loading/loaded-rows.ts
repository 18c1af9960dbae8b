import { dealPositions, startsOf } from '@tickframe/grouping/internal';
import type { ReadonlyRowSet, RowSequence } from '@tickframe/rowset';
import { allKeysOf } from '@tickframe/table/internal';

/** All the rows of a first load, with their slots. What operators derive from those is worked out once. */
export class LoadedRows {
  private ownStarts: Int32Array | null = null;
  private ownPositions: Int32Array | null = null;
  private ownKeys: RowSequence | null = null;

  constructor(
    readonly rows: ReadonlyRowSet,
    /** By position. */
    readonly slots: Int32Array,
    readonly slotLimit: number,
    readonly isLive: boolean,
  ) {}

  /** Where each slot's rows start when they are laid out by slot, and where the last end. */
  get starts(): Int32Array {
    return (this.ownStarts ??= startsOf(this.slots, this.slotLimit));
  }

  /** The rows' positions, laid out by slot. */
  get positions(): Int32Array {
    return (this.ownPositions ??= dealPositions(this.slots, this.starts));
  }

  /** The rows' keys, by position. */
  get keys(): RowSequence {
    return (this.ownKeys ??= allKeysOf(this.rows));
  }
}
