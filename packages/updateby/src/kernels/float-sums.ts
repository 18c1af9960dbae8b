import { sumError } from '@tickframe/chunk/internal';
import type { RollingOperator, RunningOperator } from '../operator.js';
import { WasmRunningSums } from './wasm-running-sums.js';

// A cell is a sum, what rounding has taken from that sum, and how many values it has.
const WIDTH = 3;

/** Adds two sums that are each followed by their error. */
export function addSums(cells: Float64Array, a: number, b: number, to: number): void {
  const sum = cells[a] + cells[b];
  cells[to + 1] = cells[a + 1] + cells[b + 1] + sumError(cells[a], cells[b], sum);
  cells[to] = sum;
}

/** The error of a sum that is not finite is NaN, and means nothing. */
export function corrected(sum: number, error: number): number {
  return error === error ? sum + error : sum;
}

export const runningSum: RunningOperator<Float64Array> = {
  type: 'float64',
  empty: /* @__PURE__ */ new Float64Array(WIDTH),
  accumulate(cells, from, to, [input], out) {
    const wasm = from === to ? WasmRunningSums.suiting(out.size, cells) : null;
    if (wasm !== null) return wasm.accumulate(cells, to, input, out);
    const { float64: values, nulls } = input;
    for (let i = 0, { size, float64: results } = out; i < size; i++) {
      // The width is spelt out, since a module's constants are read from memory.
      const before = Math.imul(3, from[i]);
      const after = Math.imul(3, to[i]);
      const isNull = nulls !== null && nulls[i] !== 0;
      const value = isNull ? 0 : values[i];
      const oldSum = cells[before];
      const sum = oldSum + value;
      const error = cells[(before + 1) | 0] + sumError(oldSum, value, sum);
      const count = cells[(before + 2) | 0] + (isNull ? 0 : 1);
      cells[after] = sum;
      cells[(after + 1) | 0] = error;
      cells[(after + 2) | 0] = count;
      if (count === 0) out.setNull(i);
      else results[i] = corrected(sum, error);
    }
  },
};

export function rollingSums(gives: 'sum' | 'mean'): RollingOperator<Float64Array> {
  return {
    type: 'float64',
    empty: new Float64Array(WIDTH),
    lift(cells, first, [{ float64: values, nulls }], size) {
      for (let i = 0, at = WIDTH * first; i < size; i++, at += WIDTH) {
        const isNull = nulls !== null && nulls[i] !== 0;
        cells[at] = isNull ? 0 : values[i];
        cells[at + 1] = 0;
        cells[at + 2] = isNull ? 0 : 1;
      }
    },
    combine(cells, steps, count) {
      for (let step = 0; step < 3 * count; step += 3) {
        const a = WIDTH * steps[step];
        const b = WIDTH * steps[step + 1];
        const to = WIDTH * steps[step + 2];
        addSums(cells, a, b, to);
        cells[to + 2] = cells[a + 2] + cells[b + 2];
      }
    },
    finish(cells, first, out) {
      const isMean = gives === 'mean';
      for (let i = 0, at = WIDTH * first, { size, float64: results } = out; i < size; i++, at += WIDTH) {
        if (cells[at + 2] === 0) out.setNull(i);
        else results[i] = corrected(cells[at], cells[at + 1]) / (isMean ? cells[at + 2] : 1);
      }
    },
  };
}
