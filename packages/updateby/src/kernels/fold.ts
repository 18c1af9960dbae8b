import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { type ColumnType, messageOf, TickframeError } from '@tickframe/values';
import { type RollingOperator, RowFailure, type RunningOperator } from '../operator.js';
import type { Frame } from '../rolling/window.js';
import type { Binding, Input } from '../spec.js';

/** An operator written a value at a time, for values that do not fit floats. A state must never be changed. */
export interface Fold<State> {
  readonly type: ColumnType;
  readonly empty: State;
  of(inputs: readonly Chunk[], row: number): State;
  combine(earlier: State, later: State): State;
  /** In its stored form, or for a decimal as an `Exact`. */
  result(state: State): unknown;
}

/** A fold over windows, or with no frame, over all rows so far. */
export function bindFold<State>(fold: Fold<State>, inputs: readonly Input[], frame?: Frame): Binding {
  if (frame !== undefined) return { inputs, frame, operator: rollingFold(fold) };
  return { inputs, operator: runningFold(fold, (state, chunks, row) => fold.combine(state, fold.of(chunks, row))) };
}

export function runningFold<State>(
  { type, empty, result }: Pick<Fold<State>, 'type' | 'empty' | 'result'>,
  next: (state: State, inputs: readonly Chunk[], row: number) => State,
): RunningOperator<State[]> {
  return {
    type,
    empty: [empty],
    accumulate(cells, from, to, inputs, out) {
      forEachRow(out.size, (i) => out.set(i, result((cells[to[i]] = next(cells[from[i]], inputs, i)))));
    },
  };
}

function rollingFold<State>({ type, empty, of, combine, result }: Fold<State>): RollingOperator<State[]> {
  return {
    type,
    empty: [empty],
    lift(cells, first, inputs, size) {
      forEachRow(size, (i) => void (cells[first + i] = of(inputs, i)));
    },
    combine(cells, steps, count) {
      for (let at = 0; at < 3 * count; at += 3) cells[steps[at + 2]] = combine(cells[steps[at]], cells[steps[at + 1]]);
    },
    finish(cells: State[], first: number, out: WritableChunk) {
      forEachRow(out.size, (i) => out.set(i, result(cells[first + i])));
    },
  };
}

/** A fold of one column that skips nulls, and gives null when nothing is left. */
export function foldOfPresent<State>(
  type: ColumnType,
  of: (values: Chunk, row: number) => State,
  combine: (earlier: State, later: State) => State,
  result: (state: State) => unknown,
): Fold<State | null> {
  return {
    type,
    empty: null,
    of: (inputs, row) => (inputs[0].isNull(row) ? null : of(inputs[0], row)),
    combine: (earlier, later) => (earlier === null ? later : later === null ? earlier : combine(earlier, later)),
    result: (state) => (state === null ? null : result(state)),
  };
}

function forEachRow(size: number, visit: (row: number) => void): void {
  let row = 0;
  try {
    for (; row < size; row++) visit(row);
  } catch (cause) {
    const code = cause instanceof TickframeError ? cause.code : 'CALLBACK_FAILED';
    throw new RowFailure(row, code, messageOf(cause), { cause });
  }
}
