import type { FromColumn } from '@tickframe/table';
import { type ColumnType, Decimal } from '@tickframe/values';
import { checkArguments, describeValue } from '@tickframe/values/internal';
import { Exact, isExact } from '../kernels/exact.js';
import { rollingSums, runningSum } from '../kernels/float-sums.js';
import { bindFold, type Fold, foldOfPresent } from '../kernels/fold.js';
import { TrailingSums } from '../kernels/trailing/trailing-sums.js';
import { type Frame, frameOf, type IfEmpty, type RollingWindow, type TimeOf } from '../rolling/window.js';
import { type Binding, checkedType, type ColumnSpec, isSummable, type SpecContext } from '../spec.js';

/** The sum so far. That of a bool column counts the trues. */
export function cumSum<Column extends string>(column: Column): ColumnSpec<Column, FromColumn<Column, 'sum'>> {
  checkArguments('op.cumSum', arguments, 1);
  return { isOp: true, bind: (context) => bindSum(context, 'cumSum', column) };
}

export function rollingSum<Column extends string, const Window extends RollingWindow>(
  column: Column,
  window: Window,
): ColumnSpec<Column | TimeOf<Window>, FromColumn<Column, 'sum'> | IfEmpty<Window>> {
  checkArguments('op.rollingSum', arguments, 2);
  const frame = frameOf(window);
  return { isOp: true, bind: (context) => bindSum(context, 'rollingSum', column, frame) };
}

/** The mean of a `decimal` column is a `decimal`, and that of any other a `float64`. */
export function rollingAvg<Column extends string, const Window extends RollingWindow>(
  column: Column,
  window: Window,
): ColumnSpec<Column | TimeOf<Window>, FromColumn<Column, 'mean'> | IfEmpty<Window>> {
  checkArguments('op.rollingAvg', arguments, 2);
  const frame = frameOf(window);
  return { isOp: true, bind: (context) => bindSum(context, 'rollingAvg', column, frame) };
}

function bindSum(context: SpecContext, name: string, column: string, frame?: Frame): Binding {
  const type = checkedType(context, name, column, isSummable);
  const isMean = name === 'rollingAvg';
  if (isExact(type)) {
    const words = [context.words(column)];
    return isMean ? bindFold(exactMean(type), words, frame) : bindFold(exactSum(type, column), words, frame);
  }
  const inputs = [context.floats(column)];
  if (frame === undefined) return { inputs, operator: runningSum };
  const gives = isMean ? 'mean' : 'sum';
  const onlyAppends = context.changes === 'none' || context.changes === 'append';
  if (onlyAppends && frame.time === undefined && frame.after === 0 && frame.before < Infinity) {
    return { inputs, operator: new TrailingSums(gives, frame.before + 1) };
  }
  return { inputs, frame, operator: rollingSums(gives) };
}

function exactSum(type: ColumnType, column: string): Fold<Exact | null> {
  const what = `the sum of ${describeValue(column)}`;
  return foldOfPresent(
    type,
    Exact.at,
    (a, b) => a.plus(b),
    (sum) => sum.toResult(type, what),
  );
}

function exactMean(type: ColumnType): Fold<{ sum: Exact; count: number } | null> {
  return foldOfPresent(
    type === 'int64' ? 'float64' : type,
    (values, row) => ({ sum: Exact.at(values, row), count: 1 }),
    (a, b) => ({ sum: a.sum.plus(b.sum), count: a.count + b.count }),
    ({ sum, count }) => {
      if (type === 'int64' && !Number.isNaN(sum.units)) return sum.units / count;
      const mean = sum.toDecimal().dividedBy(new Decimal(BigInt(count)));
      return type === 'int64' ? mean.toNumber() : mean.toString();
    },
  );
}
