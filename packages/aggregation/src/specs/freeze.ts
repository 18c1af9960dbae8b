import { checkArguments } from '@tickframe/values/internal';
import { FrozenValues } from '../operators/kept-values.js';
import type { Same } from '../result-types.js';
import { type AggSpec, perGroup } from '../spec.js';

/** The value in the first row that came to the group, for as long as the group lasts. */
export function freeze<Column extends string>(column: Column): AggSpec<Column, Same<Column>> {
  checkArguments('agg.freeze', arguments, 1);
  return {
    bind(context) {
      const input = context.input(column);
      const { values } = context.operator('frozenValues', [input], () => new FrozenValues());
      return perGroup(input.column.type, (slot) => values[slot], input.column.elementType);
    },
  };
}
