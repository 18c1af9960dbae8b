import type { FromColumn } from '@tickframe/table';
import { isOrdered } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { bindChoice } from '../kernels/reduction.js';
import { type Frame, frameOf, type IfEmpty, type RollingWindow, type TimeOf } from '../rolling/window.js';
import { checkedType, type ColumnSpec } from '../spec.js';

/** The least value so far. */
export function cumMin<Column extends string>(column: Column): ColumnSpec<Column, FromColumn<Column, 'same'>> {
  checkArguments('op.cumMin', arguments, 1);
  return extreme('cumMin', 'min', column);
}

/** The greatest value so far. */
export function cumMax<Column extends string>(column: Column): ColumnSpec<Column, FromColumn<Column, 'same'>> {
  checkArguments('op.cumMax', arguments, 1);
  return extreme('cumMax', 'max', column);
}

export function rollingMin<Column extends string, const Window extends RollingWindow>(
  column: Column,
  window: Window,
): ColumnSpec<Column | TimeOf<Window>, FromColumn<Column, 'same'> | IfEmpty<Window>> {
  checkArguments('op.rollingMin', arguments, 2);
  return extreme('rollingMin', 'min', column, frameOf(window));
}

export function rollingMax<Column extends string, const Window extends RollingWindow>(
  column: Column,
  window: Window,
): ColumnSpec<Column | TimeOf<Window>, FromColumn<Column, 'same'> | IfEmpty<Window>> {
  checkArguments('op.rollingMax', arguments, 2);
  return extreme('rollingMax', 'max', column, frameOf(window));
}

function extreme(name: string, choice: 'min' | 'max', column: string, frame?: Frame): ColumnSpec<never, never> {
  return {
    isOp: true,
    bind(context) {
      checkedType(context, name, column, isOrdered);
      return bindChoice(context, choice, column, frame);
    },
  };
}
