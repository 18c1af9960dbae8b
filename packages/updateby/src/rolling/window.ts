import { checkOptions, invalidArgument, wholeNumber } from '@tickframe/table/internal';
import { type Duration, durationToNanos, TickframeError } from '@tickframe/values';

/** The positions from i − `before` to i + `after` among a key's rows. */
export interface RowWindow {
  readonly time?: undefined;
  readonly before?: number;
  readonly after?: number;
}

/** The times from t − `before` to t + `after`. */
export interface TimeWindow<Time extends string = string> {
  readonly time: Time;
  readonly before?: Duration;
  readonly after?: Duration;
}

/** A number stands for the last n rows, this one included. Both ends are inclusive, default to 0 and may be negative. */
export type RollingWindow<Time extends string = string> = number | RowWindow | TimeWindow<Time>;

/** The column that a window needs. */
export type TimeOf<Window> = Window extends { readonly time: infer Time extends string } ? Time : never;

/** Null, unless the window is sure to hold its own row. */
export type IfEmpty<Window> = Window extends number ? never : null;

/** Null for a window by time, since a row may have no time. */
export type IfTimeless<Window> = Window extends { readonly time: string } ? null : never;

/** A window that has been checked. Times are in nanoseconds. */
export type Frame =
  | { readonly time?: undefined; readonly before: number; readonly after: number }
  | { readonly time: string; readonly before: bigint; readonly after: bigint };

export function frameOf(window: RollingWindow): Frame {
  if (typeof window === 'number') return { before: wholeNumber(window, 'A window of rows', 1) - 1, after: 0 };
  if (typeof window !== 'object')
    throw invalidArgument('A window', 'a number of rows, or an object with time, before, after', window);
  checkOptions(window, 'The window', ['time', 'before', 'after']);
  const { time, before = 0, after = 0 } = window;
  if (time !== undefined && typeof time !== 'string') throw invalidArgument("A window's time", 'a column name', time);
  const rows = (value: Duration, end: string): number =>
    wholeNumber(value, `Without a time column, a window's ${end}`, -Infinity);
  const frame: Frame =
    time === undefined
      ? { before: rows(before, 'before'), after: rows(after, 'after') }
      : { time, before: durationToNanos(before), after: durationToNanos(after) };
  if (-frame.before <= frame.after) return frame;
  const problem = `The window with before ${before} and after ${after} ends before it starts, so it can hold no row`;
  throw new TickframeError('INVALID_ARGUMENT', problem);
}

/** Whether a later row can be in an earlier one's window, as rows with equal times are. */
export function looksAhead({ time, after }: Frame): boolean {
  return time === undefined ? after > 0 : after >= 0;
}
