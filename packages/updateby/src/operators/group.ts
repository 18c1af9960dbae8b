import type { FromColumn } from '@tickframe/table';
import { namesOf } from '@tickframe/table/internal';
import { decodeValue, type InputOf, type TypeSpec, type ValueOf } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { checkFunction, resultEncoder, rowReader } from '../kernels/callbacks.js';
import { bindFold, type Fold } from '../kernels/fold.js';
import { Rope } from '../kernels/rope.js';
import { frameOf, type IfTimeless, type RollingWindow, type TimeOf } from '../rolling/window.js';
import type { ColumnSpec } from '../spec.js';

/** The window's values in row order, nulls included. */
export function rollingGroup<Column extends string, const Window extends RollingWindow>(
  column: Column,
  window: Window,
): ColumnSpec<Column | TimeOf<Window>, FromColumn<Column, 'list'> | IfTimeless<Window>> {
  checkArguments('op.rollingGroup', arguments, 2);
  const frame = frameOf(window);
  const noValues = Object.freeze([]);
  return {
    isOp: true,
    bind(context) {
      const input = context.input(column);
      const fold: Fold<Rope<unknown> | null> = {
        type: 'list',
        empty: null,
        of: ([values], row) => Rope.of(decodeValue(input.column.type, values.get(row))),
        combine: Rope.join,
        result: (rope) => rope ?? noValues,
      };
      return { ...bindFold(fold, [input], frame), elementType: input.column.type };
    },
  };
}

/** Calls `compute` for each window, with an array of values for each column. The default type is `float64`. */
export function rollingFormula<
  Column extends string,
  const Window extends RollingWindow,
  Lists extends unknown[][] = number[][],
  Type extends TypeSpec = 'float64',
>(
  columns: Column | readonly Column[],
  compute: (...lists: Lists) => InputOf<NoInfer<Type>> | undefined,
  window: Window,
  type?: Type,
): ColumnSpec<Column | TimeOf<Window>, ValueOf<Type> | IfTimeless<Window>> {
  checkArguments('op.rollingFormula', arguments, 4);
  const names = namesOf(columns, 'the columns of op.rollingFormula');
  checkFunction(compute, 'The formula of op.rollingFormula');
  const frame = frameOf(window);
  const output = resultEncoder(type ?? 'float64', 'rollingFormula');
  return {
    isOp: true,
    bind(context) {
      const inputs = names.map((name) => context.input(name));
      const readRow = rowReader(inputs);
      const fold: Fold<Rope<unknown[]> | null> = {
        type: output.type,
        empty: null,
        of: (chunks, row) => Rope.of(readRow(chunks, row)),
        combine: Rope.join,
        result(rope) {
          const rows = rope?.toArray() ?? [];
          return output.encode(compute(...(names.map((_, i) => rows.map((row) => row[i])) as Lists)));
        },
      };
      return bindFold(fold, inputs, frame);
    },
  };
}
