import type { FromColumn } from '@tickframe/table';
import { isNumeric } from '@tickframe/values';
import { checkArguments, describeValue } from '@tickframe/values/internal';
import { Exact, isExact } from '../kernels/exact.js';
import { bindFold, foldOfPresent } from '../kernels/fold.js';
import { bindFloatReduction } from '../kernels/reduction.js';
import { type Frame, frameOf, type IfEmpty, type RollingWindow, type TimeOf } from '../rolling/window.js';
import { type Binding, checkedType, type ColumnSpec, type SpecContext } from '../spec.js';

/** The product so far. */
export function cumProd<Column extends string>(column: Column): ColumnSpec<Column, FromColumn<Column, 'sum'>> {
  checkArguments('op.cumProd', arguments, 1);
  return { isOp: true, bind: (context) => bindProduct(context, 'cumProd', column) };
}

export function rollingProduct<Column extends string, const Window extends RollingWindow>(
  column: Column,
  window: Window,
): ColumnSpec<Column | TimeOf<Window>, FromColumn<Column, 'sum'> | IfEmpty<Window>> {
  checkArguments('op.rollingProduct', arguments, 2);
  const frame = frameOf(window);
  return { isOp: true, bind: (context) => bindProduct(context, 'rollingProduct', column, frame) };
}

function bindProduct(context: SpecContext, name: string, column: string, frame?: Frame): Binding {
  const type = checkedType(context, name, column, isNumeric);
  const input = context.words(column);
  if (!isExact(type)) return bindFloatReduction('product', 'float64', input, frame);
  const what = `the product of ${describeValue(column)}`;
  const fold = foldOfPresent(
    type,
    Exact.at,
    (a, b) => a.times(b),
    (product) => product.toResult(type, what),
  );
  return bindFold(fold, [input], frame);
}
