import type { Chunk } from '@tickframe/chunk';
import type { Filter } from '@tickframe/expression';
import type { UnknownRow } from '@tickframe/table';
import { checkArguments } from '@tickframe/values/internal';
import type { RollingOperator, RunningOperator } from '../operator.js';
import { frameOf, type IfTimeless, type RollingWindow, type TimeOf } from '../rolling/window.js';
import type { ColumnSpec, OpSpec } from '../spec.js';

/** How many rows so far have passed the filter. */
export function cumCountWhere<Row = UnknownRow>(filter: Filter<Row>): OpSpec<never, number, Row> {
  checkArguments('op.cumCountWhere', arguments, 1);
  return { isOp: true, bind: (context) => ({ inputs: [context.filter(filter)], operator: runningCount() }) };
}

/** How many values in the window are not null. */
export function rollingCount<Column extends string, const Window extends RollingWindow>(
  column: Column,
  window: Window,
): ColumnSpec<Column | TimeOf<Window>, number | IfTimeless<Window>> {
  checkArguments('op.rollingCount', arguments, 2);
  const frame = frameOf(window);
  return {
    isOp: true,
    bind: (context) => ({ inputs: [context.input(column)], frame, operator: rollingCounts(false) }),
  };
}

/** How many rows in the window pass the filter. */
export function rollingCountWhere<const Window extends RollingWindow, Row = UnknownRow>(
  filter: Filter<Row>,
  window: Window,
): OpSpec<TimeOf<Window>, number | IfTimeless<Window>, Row> {
  checkArguments('op.rollingCountWhere', arguments, 2);
  const frame = frameOf(window);
  return {
    isOp: true,
    bind: (context) => ({ inputs: [context.filter(filter)], frame, operator: rollingCounts(true) }),
  };
}

function countOf({ float64: verdicts, nulls }: Chunk, row: number, isFilter: boolean): number {
  return nulls !== null && nulls[row] !== 0 ? 0 : isFilter ? verdicts[row] : 1;
}

function runningCount(): RunningOperator<Float64Array> {
  return {
    type: 'float64',
    empty: new Float64Array(1),
    accumulate(cells, from, to, [input], { size, float64: results }) {
      for (let i = 0; i < size; i++) results[i] = cells[to[i]] = cells[from[i]] + countOf(input, i, true);
    },
  };
}

function rollingCounts(isFilter: boolean): RollingOperator<Float64Array> {
  return {
    type: 'float64',
    empty: new Float64Array(1),
    lift(cells, first, [input], size) {
      for (let i = 0; i < size; i++) cells[first + i] = countOf(input, i, isFilter);
    },
    combine(cells, steps, count) {
      for (let at = 0; at < 3 * count; at += 3) cells[steps[at + 2]] = cells[steps[at]] + cells[steps[at + 1]];
    },
    finish(cells, first, out) {
      out.float64.set(cells.subarray(first, first + out.size));
    },
  };
}
