import type { RowSequence } from '@tickframe/rowset';
import type { RunningOperator } from '../operator.js';
import type { OperatorGroup } from '../operator-group.js';

/** The running columns of one input whose rows are never edited. A key's state stays in the cell of its slot. */
export class AppendedColumns {
  /** The cells below this have been started. The first starts as `empty`. */
  private cellLimit = 1;

  constructor(readonly group: OperatorGroup<RunningOperator>) {}

  /** Takes rows that come after all others, with a slot for each. */
  append(keys: RowSequence, slots: Int32Array, slotLimit: number): void {
    const { group } = this;
    if (slotLimit > this.cellLimit) {
      group.reserve(slotLimit);
      group.emptyCells(this.cellLimit, slotLimit);
      this.cellLimit = slotLimit;
    }
    group.read(keys);
    for (const member of group.members) {
      group.write(member, keys, (out) => member.operator.accumulate(member.cells, slots, slots, member.chunks, out));
    }
  }

  /** Gives back what the operators borrowed. More rows may follow. */
  close(): void {
    for (const { operator } of this.group.members) operator.settle?.();
  }
}
