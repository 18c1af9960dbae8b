import { checkArguments } from '@tickframe/values/internal';
import { addSums, corrected } from '../kernels/float-sums.js';
import type { RollingOperator } from '../operator.js';
import { frameOf, type RollingWindow, type TimeOf } from '../rolling/window.js';
import { checkedFloats, type ColumnSpec } from '../spec.js';

// The fields of a cell. Each of the two sums is followed by what rounding has taken from it.
const WEIGHTED = 0;
const WEIGHTS = 2;
const COUNT = 4;
const WIDTH = 5;

/** The weighted mean. A row with a null in either column is skipped. */
export function rollingWavg<Column extends string, Weight extends string, const Window extends RollingWindow>(
  column: Column,
  weight: Weight,
  window: Window,
): ColumnSpec<Column | Weight | TimeOf<Window>, number | null> {
  checkArguments('op.rollingWavg', arguments, 3);
  const frame = frameOf(window);
  return {
    isOp: true,
    bind(context) {
      const inputs = [column, weight].map((name) => checkedFloats(context, 'rollingWavg', name));
      return { inputs, frame, operator: weightedMean() };
    },
  };
}

function weightedMean(): RollingOperator<Float64Array> {
  return {
    type: 'float64',
    empty: new Float64Array(WIDTH),
    lift(cells, first, [values, weights], size) {
      cells.fill(0, WIDTH * first, WIDTH * (first + size));
      for (let i = 0, at = WIDTH * first; i < size; i++, at += WIDTH) {
        if (values.isNull(i) || weights.isNull(i)) continue;
        cells[at + WEIGHTED] = values.float64[i] * weights.float64[i];
        cells[at + WEIGHTS] = weights.float64[i];
        cells[at + COUNT] = 1;
      }
    },
    combine(cells, steps, count) {
      for (let step = 0; step < 3 * count; step += 3) {
        const a = WIDTH * steps[step];
        const b = WIDTH * steps[step + 1];
        const to = WIDTH * steps[step + 2];
        addSums(cells, a + WEIGHTED, b + WEIGHTED, to + WEIGHTED);
        addSums(cells, a + WEIGHTS, b + WEIGHTS, to + WEIGHTS);
        cells[to + COUNT] = cells[a + COUNT] + cells[b + COUNT];
      }
    },
    finish(cells, first, out) {
      for (let i = 0, at = WIDTH * first, { size, float64: results } = out; i < size; i++, at += WIDTH) {
        const weighted = corrected(cells[at + WEIGHTED], cells[at + WEIGHTED + 1]);
        if (cells[at + COUNT] === 0) out.setNull(i);
        else results[i] = weighted / corrected(cells[at + WEIGHTS], cells[at + WEIGHTS + 1]);
      }
    },
  };
}
