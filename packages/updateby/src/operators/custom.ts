import { checkOptions, namesOf } from '@tickframe/table/internal';
import type { InputOf, TypeSpec, ValueOf } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { checkFunction, resultEncoder, rowReader } from '../kernels/callbacks.js';
import { bindFold, runningFold } from '../kernels/fold.js';
import { frameOf, type IfTimeless, type RollingWindow, type TimeOf } from '../rolling/window.js';
import type { ColumnSpec } from '../spec.js';

/** The functions must be pure, and must return a new state and leave the old as it was, since the engine keeps it. */
interface CustomOperator<Column extends string, State, Type extends TypeSpec> {
  readonly columns: readonly Column[];
  /** The type of the result. The default is `float64`. */
  readonly type?: Type;
  /** The state of no rows. */
  readonly empty: State;
  result(state: State): InputOf<NoInfer<Type>> | undefined;
}

/** A column that follows from all of a key's rows so far. */
export interface CustomRunning<
  Column extends string,
  State,
  Values extends unknown[],
  Type extends TypeSpec,
> extends CustomOperator<Column, State, Type> {
  /** The state after one more row, given its value in each column. */
  next(state: State, ...values: Values): State;
}

/** A column that follows from a window. */
export interface CustomRolling<
  Column extends string,
  State,
  Values extends unknown[],
  Type extends TypeSpec,
  Window extends RollingWindow,
> extends CustomOperator<Column, State, Type> {
  readonly window: Window;
  /** The state of one row, given its value in each column. */
  of(...values: Values): State;
  /** The state of two neighbouring runs of rows. It must be associative, and `empty` must change nothing. */
  combine(earlier: State, later: State): State;
}

/** An operator of your own, which is as incremental as those built in. */
export function custom<
  Column extends string,
  State,
  Values extends unknown[] = number[],
  Type extends TypeSpec = 'float64',
  const Window extends RollingWindow = never,
>(
  operator: CustomRunning<Column, State, Values, Type> | CustomRolling<Column, State, Values, Type, Window>,
): ColumnSpec<Column | TimeOf<NoInfer<Window>>, ValueOf<NoInfer<Type>> | IfTimeless<NoInfer<Window>>> {
  checkArguments('op.custom', arguments, 1);
  checkOptions(operator, 'op.custom', ['columns', 'type', 'empty', 'result', 'next', 'window', 'of', 'combine']);
  const names = namesOf(operator.columns, 'the columns of op.custom');
  const frame = 'window' in operator ? frameOf(operator.window) : undefined;
  for (const name of frame ? ['of', 'combine', 'result'] : ['next', 'result']) {
    checkFunction(Reflect.get(operator, name), `${name}, in an operator ${frame ? 'with' : 'without'} a window,`);
  }
  const { type, encode } = resultEncoder(operator.type ?? 'float64', 'custom');
  const common = { type, empty: operator.empty, result: (state: State) => encode(operator.result(state)) };
  return {
    isOp: true,
    bind(context) {
      const inputs = names.map((name) => context.input(name));
      const readRow = rowReader(inputs);
      if ('window' in operator) {
        return bindFold(
          {
            ...common,
            of: (chunks, row) => operator.of(...(readRow(chunks, row) as Values)),
            combine: (earlier, later) => operator.combine(earlier, later),
          },
          inputs,
          frame,
        );
      }
      return {
        inputs,
        operator: runningFold(common, (state, chunks, row) =>
          operator.next(state, ...(readRow(chunks, row) as Values)),
        ),
      };
    },
  };
}
