import { checkOptions } from '@tickframe/table/internal';
import { type ColumnType, isNumeric, isTime } from '@tickframe/values';
import { checkArguments, describeValue } from '@tickframe/values/internal';
import { Exact, isExact } from '../kernels/exact.js';
import { bindFold, type Fold } from '../kernels/fold.js';
import { checkedType, type ColumnSpec, isEdited, oneOf } from '../spec.js';

export interface DeltaOptions {
  /** What a value gives when the row before is missing or null. The default is `'null'`. */
  readonly onMissing?: 'null' | 'value' | 'zero';
}

/** Stands for the type of the differences of a column, as `FromColumn` does for other results. */
export interface Difference<Column extends string> {
  readonly differenceOf: Column;
}

export type DifferenceOf<Value> = Value extends Date ? number : Value;

type Value = number | Exact | null;

/** The change from the row before. Times differ by milliseconds for `timestamp`, and by nanoseconds for `timestampNs`. */
export function delta<Column extends string>(
  column: Column,
  options: DeltaOptions = {},
): ColumnSpec<Column, Difference<Column> | null> {
  checkArguments('op.delta', arguments, 2);
  checkOptions(options, 'op.delta', ['onMissing']);
  const onMissing = oneOf(options.onMissing ?? 'null', 'onMissing', ['null', 'value', 'zero']);
  return {
    isOp: true,
    bind(context) {
      const type = checkedType(context, 'delta', column, (type) => isNumeric(type) || isTime(type));
      const resultType = type === 'timestampNs' ? 'int64' : isExact(type) ? type : 'float64';
      // As a window it limits what an edit touches. As a running column it is faster, and outlasts a blink.
      const frame = isEdited(context.changes) ? { before: 1, after: 0 } : undefined;
      return bindFold(lastTwo(resultType, column, onMissing), [context.words(column)], frame);
    },
  };
}

/** The state is the last two values, or as many as there are. */
function lastTwo(type: ColumnType, column: string, onMissing: DeltaOptions['onMissing']): Fold<Value[]> {
  const what = `the change in ${describeValue(column)}`;
  const zero = type === 'float64' ? 0 : type === 'int64' ? 0n : '0';
  return {
    type,
    empty: [],
    of: ([values], row) => [
      type === 'float64' || values.isNull(row) ? (values.get(row) as Value) : Exact.at(values, row),
    ],
    combine: (a, b) => (b.length === 0 ? a : b.length === 2 || a.length === 0 ? b : [a[a.length - 1], b[0]]),
    result(values) {
      const value = values[values.length - 1];
      const previous = values.length === 2 ? values[0] : null;
      if (value === null) return null;
      if (previous === null && onMissing !== 'value') return onMissing === 'null' ? null : zero;
      if (typeof value === 'number') return previous === null ? value : value - (previous as number);
      return (previous === null ? value : value.plus(previous as Exact, -1)).toResult(type, what);
    },
  };
}
