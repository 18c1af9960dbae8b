import type { FromColumn } from '@tickframe/table';
import { checkOptions } from '@tickframe/table/internal';
import { type ColumnType, encodeValue, isOrdered } from '@tickframe/values';
import { checkArguments, describeValue } from '@tickframe/values/internal';
import { type SortedValues, sortedValuesOf } from '../operators/sorted-values.js';
import type { Always, PresentValues } from '../result-types.js';
import { type AggSpec, checkedInput, perGroup } from '../spec.js';

export interface DistinctOptions<Nulls extends boolean = boolean> {
  /** Whether null counts as a value. The default is false. */
  readonly nulls?: Nulls;
}

const isKey = (type: ColumnType): boolean => type !== 'list';

function distinctCount(values: SortedValues, slot: number, nulls: boolean): number {
  return values.sets.distinctSize(slot) + Number(nulls && values.nullCounts[slot] > 0);
}

export function countDistinct<Column extends string>(
  column: Column,
  options: DistinctOptions = {},
): AggSpec<Column, Always<number>> {
  checkArguments('agg.countDistinct', arguments, 2);
  checkOptions(options, 'agg.countDistinct', ['nulls']);
  const { nulls = false } = options;
  return {
    bind(context) {
      const values = sortedValuesOf(context, checkedInput(context, 'countDistinct', column, isKey), 'counts');
      return perGroup('float64', (slot) => distinctCount(values, slot, nulls));
    },
  };
}

/** The distinct values, as a sorted list. */
export function distinct<Column extends string, Nulls extends boolean = false>(
  column: Column,
  options: DistinctOptions<Nulls> = {},
): AggSpec<Column, Always<NoInfer<true extends Nulls ? FromColumn<Column, 'list'> : PresentValues<Column>>>> {
  checkArguments('agg.distinct', arguments, 2);
  checkOptions(options, 'agg.distinct', ['nulls']);
  const { nulls } = options;
  return {
    bind(context) {
      const input = checkedInput(context, 'distinct', column, isOrdered);
      const values = sortedValuesOf(context, input, 'ranks');
      return perGroup('list', (slot) => values.list(slot, nulls ?? false), input.column.type);
    },
  };
}

/** The group's one distinct value. With several it is `otherwise`, a value of the column's type, and with none, null. */
export function unique<Column extends string>(
  column: Column,
  options: DistinctOptions & { readonly otherwise?: unknown } = {},
): AggSpec<Column, FromColumn<Column, 'nullable'>> {
  checkArguments('agg.unique', arguments, 2);
  checkOptions(options, 'agg.unique', ['nulls', 'otherwise']);
  const { nulls = false, otherwise = null } = options;
  return {
    bind(context) {
      const input = checkedInput(context, 'unique', column, isKey);
      const { type } = input.column;
      const several = encodeValue(type, otherwise, `The otherwise of column ${describeValue(context.name)}`);
      const values = sortedValuesOf(context, input, 'counts');
      return perGroup(type, (slot) => (distinctCount(values, slot, nulls) > 1 ? several : values.max(slot)));
    },
  };
}
