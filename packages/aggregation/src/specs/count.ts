import { RowCounts } from '../operators/row-counts.js';
import type { AggSpec } from '../spec.js';

/** How many rows the group has. */
export function count(): AggSpec<never, number> {
  return {
    bind(context) {
      const rows = context.operator('rows', [], () => new RowCounts());
      return {
        type: 'float64',
        read(slots, { float64: out, size }) {
          for (let i = 0; i < size; i++) out[i] = rows.counts[slots[i]];
        },
      };
    },
  };
}
