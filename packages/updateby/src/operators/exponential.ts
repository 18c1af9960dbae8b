import { checkOptions, invalidArgument } from '@tickframe/table/internal';
import { type Duration, durationToNanos } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { type Decay, decaying, type Statistic } from '../kernels/decay.js';
import { checkedFloats, type ColumnSpec, oneOf } from '../spec.js';

export interface DecayOptions<Time extends string = string> {
  /** How long a value takes to fall to 1/e of its weight: a number of rows, or with `time`, a duration. */
  readonly decay: Duration;
  readonly time?: Time;
  /** `'skip'`, the default, repeats the result. `'reset'` gives null and starts again. */
  readonly onNull?: 'skip' | 'reset' | 'throw';
  /** As `onNull`. With `'poison'` the results are NaN from there on. */
  readonly onNaN?: 'skip' | 'reset' | 'throw' | 'poison';
}

type Exponential = <Column extends string, Time extends string = never>(
  column: Column,
  options: DecayOptions<Time>,
) => ColumnSpec<Column | NoInfer<Time>, number | null>;

/** The exponential moving average: s ← a·s + (1−a)·x. */
export const ema: Exponential = /* @__PURE__ */ exponentialOf('ema');

/** The exponential moving sum: s ← a·s + x. */
export const ems: Exponential = /* @__PURE__ */ exponentialOf('ems');

/** s ← min(a·s, x). */
export const emMin: Exponential = /* @__PURE__ */ exponentialOf('emMin');

/** s ← max(a·s, x). */
export const emMax: Exponential = /* @__PURE__ */ exponentialOf('emMax');

/** The exponential moving standard deviation, which is null on the first row. */
export const emStd: Exponential = /* @__PURE__ */ exponentialOf('emStd');

function exponentialOf(statistic: Statistic): Exponential {
  return function (column, options) {
    checkArguments(`op.${statistic}`, arguments, 2);
    return exponential(statistic, column, options);
  };
}

function exponential(statistic: Statistic, column: string, options: DecayOptions): ColumnSpec<never, never> {
  checkOptions(options, `op.${statistic}`, ['decay', 'time', 'onNull', 'onNaN']);
  const { time } = options;
  const rules = {
    statistic,
    column,
    length: lengthOf(options),
    onNull: oneOf(options.onNull ?? 'skip', 'onNull', ['skip', 'reset', 'throw']),
    onNaN: oneOf(options.onNaN ?? 'skip', 'onNaN', ['skip', 'reset', 'throw', 'poison']),
  };
  return {
    isOp: true,
    bind(context) {
      const inputs = [checkedFloats(context, statistic, column)];
      let clock: Decay['clock'] = null;
      if (time !== undefined) {
        inputs.push(context.time(time));
        clock = { column: time, type: inputs[1].column.type };
      }
      return { inputs, operator: decaying({ ...rules, clock }) };
    },
  };
}

/** In rows or in nanoseconds. */
function lengthOf({ decay, time }: DecayOptions): number {
  const length = time === undefined ? decay : Number(durationToNanos(decay));
  if (typeof length === 'number' && length > 0 && length < Infinity) return length;
  if (time !== undefined) throw invalidArgument('A decay', 'a duration above zero', decay);
  throw invalidArgument('Without a time column, a decay', 'a number of rows above zero', decay);
}
