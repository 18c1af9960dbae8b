import type { Chunk } from '@tickframe/chunk';
import { laneOf } from '@tickframe/column-source';
import { type ColumnType, comparatorOf, decodeValue } from '@tickframe/values';
import type { RollingOperator, RunningOperator } from '../operator.js';
import type { Frame } from '../rolling/window.js';
import type { Binding, Input, SpecContext } from '../spec.js';
import { Exact } from './exact.js';
import { bindFold, foldOfPresent } from './fold.js';

/** Ways to make one value of two. */
type Reduction = 'min' | 'max' | 'last' | 'product';

// A cell is a value, and 1 if there is one.
const WIDTH = 2;

/** One of a column's own values, of any type: the least, the greatest or the last. Nulls are skipped. */
export function bindChoice(
  context: SpecContext,
  choice: 'min' | 'max' | 'last',
  column: string,
  frame?: Frame,
): Binding {
  const input = context.words(column);
  const { type, elementType } = input.column;
  if (laneOf(type) === 'float64') return bindFloatReduction(choice, type, input, frame);
  const compare =
    type === 'decimal' ? (a: unknown, b: unknown) => (a as Exact).compare(b as Exact) : comparatorOf(type);
  const sign = choice === 'min' ? 1 : -1;
  const choose = (a: unknown, b: unknown): unknown => (choice !== 'last' && sign * compare(a, b) <= 0 ? a : b);
  const valueAt = (values: Chunk, row: number): unknown => {
    if (type === 'decimal') return Exact.at(values, row);
    // A lazy list is good only for its cycle, and this one may be kept longer.
    return type === 'list' ? Object.freeze(decodeValue(type, values.get(row))) : values.get(row);
  };
  const fold = foldOfPresent(type, valueAt, choose, (value) => value);
  return { ...bindFold(fold, [input], frame), elementType };
}

export function bindFloatReduction(reduction: Reduction, type: ColumnType, input: Input, frame?: Frame): Binding {
  const inputs = [input];
  return frame ? { inputs, frame, operator: rolling(reduction, type) } : { inputs, operator: running(reduction, type) };
}

// A branch, since a function for each reduction would not be inlined and would box its numbers.
function reduce(reduction: Reduction, a: number, b: number): number {
  if (reduction === 'last') return b;
  return reduction === 'product' ? a * b : reduction === 'min' ? Math.min(a, b) : Math.max(a, b);
}

function running(reduction: Reduction, type: ColumnType): RunningOperator<Float64Array> {
  return {
    type,
    empty: new Float64Array(WIDTH),
    accumulate(cells, from, to, [{ float64: values, nulls }], out) {
      for (let i = 0, { size, float64: results } = out; i < size; i++) {
        let value = cells[WIDTH * from[i]];
        let present = cells[WIDTH * from[i] + 1];
        if (nulls === null || nulls[i] === 0) {
          value = present === 0 ? values[i] : reduce(reduction, value, values[i]);
          present = 1;
        }
        results[i] = cells[WIDTH * to[i]] = value;
        cells[WIDTH * to[i] + 1] = present;
        if (present === 0) out.setNull(i);
      }
    },
  };
}

function rolling(reduction: Reduction, type: ColumnType): RollingOperator<Float64Array> {
  return {
    type,
    empty: new Float64Array(WIDTH),
    lift(cells, first, [{ float64: values, nulls }], size) {
      for (let i = 0, at = WIDTH * first; i < size; i++, at += WIDTH) {
        cells[at] = values[i];
        cells[at + 1] = nulls === null ? 1 : 1 - nulls[i];
      }
    },
    combine(cells, steps, count) {
      for (let step = 0; step < 3 * count; step += 3) {
        const a = WIDTH * steps[step];
        const b = WIDTH * steps[step + 1];
        const to = WIDTH * steps[step + 2];
        cells[to] =
          cells[a + 1] === 0 ? cells[b] : cells[b + 1] === 0 ? cells[a] : reduce(reduction, cells[a], cells[b]);
        cells[to + 1] = cells[a + 1] | cells[b + 1];
      }
    },
    finish(cells, first, out) {
      for (let i = 0, at = WIDTH * first, { size, float64: results } = out; i < size; i++, at += WIDTH) {
        results[i] = cells[at];
        if (cells[at + 1] === 0) out.setNull(i);
      }
    },
  };
}
