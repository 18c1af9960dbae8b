import type { Chunk } from '@tickframe/chunk';
import type { ColumnType } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { RowFailure, type RunningOperator } from '../operator.js';
import { runsBackwards } from '../order/times.js';

export type Statistic = 'ema' | 'ems' | 'emMin' | 'emMax' | 'emStd';

export interface Decay {
  readonly statistic: Statistic;
  readonly column: string;
  /** In rows, or with a clock, in nanoseconds. */
  readonly length: number;
  readonly clock: { readonly column: string; readonly type: ColumnType } | null;
  readonly onNull: 'skip' | 'reset' | 'throw';
  readonly onNaN: 'skip' | 'reset' | 'throw' | 'poison';
}

// The fields of a cell. The last three are there only with a clock.
/** How many values there have been since the seed, that one included. */
const COUNT = 0;
const LEVEL = 1;
const VARIANCE = 2;
/** The time since the last accepted row. */
const WAITED = 3;
/** The latest time, as two parts that add up to it, since one float cannot hold a count of nanoseconds. */
const COARSE = 4;
const FINE = 5;

export function decaying({ statistic, column, length, clock, onNull, onNaN }: Decay): RunningOperator<Float64Array> {
  const empty = clock === null ? new Float64Array(3) : Float64Array.of(0, 0, 0, 0, NaN, 0);
  const width = empty.length;
  const scale = clock === null || clock.type === 'timestampNs' ? length : length / 1e6;
  const perRow = Math.exp(-1 / length);
  return {
    type: 'float64',
    empty,
    accumulate(cells, from, to, [{ float64: values, nulls }, times], out) {
      for (let i = 0, { size, float64: results } = out; i < size; i++) {
        const at = width * to[i];
        if (from[i] !== to[i]) cells.copyWithin(at, width * from[i], width * (from[i] + 1));
        if (clock === null || advance(cells, at, times, i, clock)) {
          const value = values[i];
          const isNull = nulls !== null && nulls[i] !== 0;
          if (!isNull && (value === value || onNaN === 'poison')) {
            accept(cells, at, statistic, value, clock === null ? perRow : Math.exp(-cells[at + WAITED] / scale));
            if (clock !== null) cells[at + WAITED] = 0;
          } else if ((isNull ? onNull : onNaN) === 'reset') {
            cells[at + COUNT] = 0;
          } else if ((isNull ? onNull : onNaN) === 'throw') {
            const problem = isNull ? "null, and onNull is 'throw'" : "NaN, and onNaN is 'throw'";
            throw new RowFailure(i, 'INVALID_VALUE', `${describeValue(column)} is ${problem}`);
          }
        }
        if (cells[at + COUNT] < (statistic === 'emStd' ? 2 : 1)) out.setNull(i);
        else results[i] = statistic === 'emStd' ? Math.sqrt(cells[at + VARIANCE]) : cells[at + LEVEL];
      }
    },
  };
}

/** `kept` is the share of its weight that the past keeps. */
function accept(cells: Float64Array, at: number, statistic: Statistic, value: number, kept: number): void {
  const level = cells[at + LEVEL];
  if (cells[at + COUNT]++ === 0) {
    cells[at + LEVEL] = value;
    cells[at + VARIANCE] = 0;
  } else if (statistic === 'ema' || statistic === 'emStd') {
    // Rounding must not move the mean of equal values.
    if (value !== level) cells[at + LEVEL] = kept * level + (1 - kept) * value;
    cells[at + VARIANCE] = kept * (cells[at + VARIANCE] + (1 - kept) * (value - level) * (value - level));
  } else if (statistic === 'ems') {
    cells[at + LEVEL] = kept * level + value;
  } else {
    cells[at + LEVEL] = statistic === 'emMin' ? Math.min(kept * level, value) : Math.max(kept * level, value);
  }
}

/** Moves a cell's clock on to a row's time. False if the row has none. */
function advance(
  cells: Float64Array,
  at: number,
  times: Chunk,
  row: number,
  clock: NonNullable<Decay['clock']>,
): boolean {
  const isNanos = times.lane === 'int64';
  const coarse = isNanos ? times.halves[2 * row + 1] * 2 ** 32 : times.float64[row];
  const fine = isNanos ? times.halves[2 * row] >>> 0 : 0;
  if (times.isNull(row) || !Number.isFinite(coarse)) return false;
  // NaN on the first row, which passes the check below and is the seed or is skipped.
  const step = coarse - cells[at + COARSE] + (fine - cells[at + FINE]);
  if (step < 0) {
    const latest = isNanos ? BigInt(cells[at + COARSE]) + BigInt(cells[at + FINE]) : cells[at + COARSE];
    const time = isNanos ? times.int64[row] : coarse;
    throw new RowFailure(row, 'OUT_OF_ORDER', runsBackwards(clock.column, clock.type, latest, time));
  }
  cells[at + WAITED] += step;
  cells[at + COARSE] = coarse;
  cells[at + FINE] = fine;
  return true;
}
