import { checkArguments } from '@tickframe/values/internal';
import type { RollingOperator } from '../operator.js';
import { frameOf, type RollingWindow, type TimeOf } from '../rolling/window.js';
import { checkedFloats, type ColumnSpec } from '../spec.js';

// The fields of a cell. The mean is kept as an offset from one of the values, so that a large common part costs no digits.
const COUNT = 0;
const ANCHOR = 1;
const OFFSET = 2;
const SQUARES = 3;
const WIDTH = 4;

/** The sample standard deviation: null below two values, and exactly 0 for equal ones. */
export function rollingStd<Column extends string, const Window extends RollingWindow>(
  column: Column,
  window: Window,
): ColumnSpec<Column | TimeOf<Window>, number | null> {
  checkArguments('op.rollingStd', arguments, 2);
  const frame = frameOf(window);
  return {
    isOp: true,
    bind: (context) => ({ inputs: [checkedFloats(context, 'rollingStd', column)], frame, operator: spread() }),
  };
}

function spread(): RollingOperator<Float64Array> {
  return {
    type: 'float64',
    empty: new Float64Array(WIDTH),
    lift(cells, first, [{ float64: values, nulls }], size) {
      for (let i = 0, at = WIDTH * first; i < size; i++, at += WIDTH) {
        cells[at + COUNT] = nulls === null ? 1 : 1 - nulls[i];
        cells[at + ANCHOR] = values[i];
        cells[at + OFFSET] = 0;
        cells[at + SQUARES] = Number.isFinite(values[i]) ? 0 : NaN;
      }
    },
    combine(cells, steps, count) {
      for (let step = 0; step < 3 * count; step += 3) {
        const a = WIDTH * steps[step];
        const b = WIDTH * steps[step + 1];
        const to = WIDTH * steps[step + 2];
        if (cells[a + COUNT] === 0 || cells[b + COUNT] === 0) {
          const only = cells[a + COUNT] === 0 ? b : a;
          for (let field = 0; field < WIDTH; field++) cells[to + field] = cells[only + field];
          continue;
        }
        const total = cells[a + COUNT] + cells[b + COUNT];
        const gap = cells[b + ANCHOR] - cells[a + ANCHOR] + (cells[b + OFFSET] - cells[a + OFFSET]);
        const pull = (gap * cells[b + COUNT]) / total;
        cells[to + SQUARES] = cells[a + SQUARES] + cells[b + SQUARES] + gap * pull * cells[a + COUNT];
        cells[to + OFFSET] = cells[a + OFFSET] + pull;
        cells[to + ANCHOR] = cells[a + ANCHOR];
        cells[to + COUNT] = total;
      }
    },
    finish(cells, first, out) {
      for (let i = 0, at = WIDTH * first, { size, float64: results } = out; i < size; i++, at += WIDTH) {
        if (cells[at + COUNT] < 2) out.setNull(i);
        else results[i] = Math.sqrt(cells[at + SQUARES] / (cells[at + COUNT] - 1));
      }
    },
  };
}
