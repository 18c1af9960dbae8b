import type { FromColumn } from '@tickframe/table';
import { type ColumnType, Decimal } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { fromExact, isExact, toExact } from '../kernels/exact.js';
import { rollingSums, runningSum } from '../kernels/float-sums.js';
import { bindFold, foldOfPresent } from '../kernels/fold.js';
import { TrailingSums } from '../kernels/trailing/trailing-sums.js';
import { type Frame, frameOf, type IfEmpty, type RollingWindow, type TimeOf } from '../rolling/window.js';
import { type Binding, checkedType, type ColumnSpec, isSummable, type SpecContext } from '../spec.js';

/** The sum so far. That of a bool column counts the trues. */
export function cumSum<Column extends string>(column: Column): ColumnSpec<Column, FromColumn<Column, 'sum'>> {
  return { isOp: true, bind: (context) => bindSum(context, 'cumSum', column) };
}

export function rollingSum<Column extends string, const Window extends RollingWindow>(
  column: Column,
  window: Window,
): ColumnSpec<Column | TimeOf<Window>, FromColumn<Column, 'sum'> | IfEmpty<Window>> {
  const frame = frameOf(window);
  return { isOp: true, bind: (context) => bindSum(context, 'rollingSum', column, frame) };
}

/** The mean of a `decimal` column is a `decimal`, and that of any other a `float64`. */
export function rollingAvg<Column extends string, const Window extends RollingWindow>(
  column: Column,
  window: Window,
): ColumnSpec<Column | TimeOf<Window>, FromColumn<Column, 'mean'> | IfEmpty<Window>> {
  const frame = frameOf(window);
  return { isOp: true, bind: (context) => bindSum(context, 'rollingAvg', column, frame) };
}

function bindSum(context: SpecContext, name: string, column: string, frame?: Frame): Binding {
  const type = checkedType(context, name, column, isSummable);
  const isMean = name === 'rollingAvg';
  if (isExact(type)) return bindFold(exactSum(type, column, isMean), [context.input(column)], frame);
  const inputs = [context.floats(column)];
  if (frame === undefined) return { inputs, operator: runningSum };
  const gives = isMean ? 'mean' : 'sum';
  const onlyAppends = context.changes === 'none' || context.changes === 'append';
  if (onlyAppends && frame.time === undefined && frame.after === 0 && frame.before < Infinity) {
    return { inputs, operator: new TrailingSums(gives, frame.before + 1) };
  }
  return { inputs, frame, operator: rollingSums(gives) };
}

function exactSum(type: ColumnType, column: string, isMean: boolean) {
  const what = `the sum of ${describeValue(column)}`;
  return foldOfPresent(
    isMean && type === 'int64' ? 'float64' : type,
    (value: bigint | string) => ({ sum: toExact(value), count: 1 }),
    (a, b) => ({ sum: a.sum.plus(b.sum), count: a.count + b.count }),
    ({ sum, count }) => {
      if (!isMean) return fromExact(type, sum, what);
      const mean = sum.dividedBy(new Decimal(BigInt(count)));
      return type === 'int64' ? mean.toNumber() : mean.toString();
    },
  );
}
