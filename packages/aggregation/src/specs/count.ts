import { compileFilter, type Filter } from '@tickframe/expression';
import { TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { RowCounts } from '../operators/row-counts.js';
import type { Always } from '../result-types.js';
import { type AggSpec, perGroup } from '../spec.js';
import { sumsOf } from '../sums/choose-sums.js';

/** How many rows the group has. */
export function count(): AggSpec<never, Always<number>> {
  if (arguments.length > 0) {
    throw new TickframeError('INVALID_ARGUMENT', "count counts rows and takes no column. Use countWhere('X != null')");
  }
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

/** How many of the group's rows pass the filter. */
export function countWhere<Row = unknown>(filter: Filter<Row>): AggSpec<never, Always<number>, Row> {
  checkArguments('agg.countWhere', arguments, 1);
  return {
    bind(context) {
      const trues = sumsOf(context, 'value', [compileFilter(filter, context.columns, context.rows)]);
      return perGroup('float64', (slot) => trues.quotient(slot, 1));
    },
  };
}
