import type { FromColumn } from '@tickframe/table';
import { wholeNumber } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { bindChoice } from '../kernels/reduction.js';
import type { ColumnSpec } from '../spec.js';

/** The latest value that is not null. */
export function fill<Column extends string>(column: Column): ColumnSpec<Column, FromColumn<Column, 'same'>> {
  checkArguments('op.fill', arguments, 1);
  return { isOp: true, bind: (context) => bindChoice(context, 'last', column) };
}

/** The value `n` rows earlier. */
export function lag<Column extends string>(column: Column, n = 1): ColumnSpec<Column, FromColumn<Column, 'nullable'>> {
  checkArguments('op.lag', arguments, 2);
  return valueAt(column, -wholeNumber(n, 'The distance of op.lag'));
}

/** The value `n` rows later. */
export function lead<Column extends string>(column: Column, n = 1): ColumnSpec<Column, FromColumn<Column, 'nullable'>> {
  checkArguments('op.lead', arguments, 2);
  return valueAt(column, wholeNumber(n, 'The distance of op.lead'));
}

function valueAt(column: string, offset: number): ColumnSpec<never, never> {
  return {
    isOp: true,
    bind: (context) => bindChoice(context, 'last', column, { before: -offset, after: offset }),
  };
}
