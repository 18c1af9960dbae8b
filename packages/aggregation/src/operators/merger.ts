import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { AggregationOperator, GroupedRows, MergingOperator, RemovingOperator } from '../operator.js';

/** Saved states travel between processes, so each starts with the version of its format. */
const VERSION = 'v1 ';

export function savedState(operator: MergingOperator, slot: number): string {
  return VERSION + operator.save(slot);
}

/** Feeds `merged`, which must be able to merge, from a column of saved states. */
export function mergerOf<Operator extends AggregationOperator>(
  merged: Operator,
): RemovingOperator & { merged: Operator } {
  const mergeAll = ({ size, slots, inputs: [states] }: GroupedRows, sign: 1 | -1): void => {
    for (let i = 0; i < size; i++) {
      const state = states.get(i);
      if (typeof state !== 'string' || !state.startsWith(VERSION)) {
        const message = `${describeValue(state)} is not a partial aggregate that this version can read`;
        throw new TickframeError('MALFORMED_INPUT', message);
      }
      (merged as Operator & MergingOperator).merge(slots[i], state.slice(VERSION.length), sign);
    }
  };
  return {
    merged,
    grow: (slotLimit) => merged.grow(slotLimit),
    add: (rows) => mergeAll(rows, 1),
    remove: (rows) => mergeAll(rows, -1),
    finishCycle: () => merged.finishCycle?.(),
    release: (slot) => merged.release(slot),
  };
}
