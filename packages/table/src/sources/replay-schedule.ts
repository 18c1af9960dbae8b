import { chunkSize } from '@tickframe/chunk';
import type { ColumnReader } from '@tickframe/column-source';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import type { UpdateGraph } from '@tickframe/update-graph';
import { checkOptions, invalidArgument, wholeNumber } from '../arguments.js';
import type { TableNode } from '../table-node.js';
import { checkTimeType, type Time } from './time-column.js';

/** So many rows a cycle, or each row at its own `time`, with the clock running at `speed` (1 by default). */
export type ReplayPace<Name extends string = string> =
  { readonly rowsPerTick: number } | { readonly time: Name; readonly speed?: number };

/** Given how many rows are shown: how many should be now, and the time from which there will be more. */
export type Schedule = (shown: number) => { end: number; next: number };

export function scheduleOf(source: TableNode, pace: ReplayPace, graph: UpdateGraph): Schedule {
  const { rowsPerTick, time, speed = 1 } = (pace ?? {}) as { rowsPerTick?: number; time?: string; speed?: number };
  if ((rowsPerTick === undefined) === (time === undefined)) {
    throw invalidArgument('The pace', '{ rowsPerTick } or { time, speed }', pace);
  }
  checkOptions(pace, 'The pace', time === undefined ? ['rowsPerTick'] : ['time', 'speed']);
  if (time === undefined) {
    const count = wholeNumber(rowsPerTick, 'rowsPerTick', 1);
    return (shown) => ({ end: shown + count, next: -Infinity });
  }
  if (typeof speed !== 'number' || !(speed > 0)) throw invalidArgument('speed', 'a number above 0', speed);
  const column = source.column(time);
  checkTimeType(column.type, time, 'replay');
  const unitsPerMilli = speed * (column.type === 'timestampNs' ? 1e6 : 1);
  const start = graph.now();
  let origin: Time | undefined;
  const dueAt = (value: Time | null): number => {
    if (value === null || !Number.isFinite(Number(value))) return -Infinity;
    origin ??= value;
    return start + Number((value as number) - (origin as number)) / unitsPerMilli;
  };
  return (shown) => {
    const reader = column.reader();
    try {
      return firstNotDue(source.rows, shown, reader, dueAt, graph.now());
    } finally {
      reader.close();
    }
  };
}

/** Reads ahead in growing steps, so that a cycle reads about as many times as it shows. */
function firstNotDue(
  rows: ReadonlyRowSet,
  end: number,
  times: ColumnReader,
  dueAt: (value: Time | null) => number,
  now: number,
): ReturnType<Schedule> {
  let next = -Infinity;
  for (let step = 2; next <= now && end < rows.size; step = Math.min(2 * step, chunkSize())) {
    rows.slice(end, end + step).forEachSequence(step, (keys) => {
      const chunk = times.getChunk(keys);
      for (let i = 0; i < keys.size && (next = dueAt(chunk.get(i) as Time | null)) <= now; i++) end++;
    });
  }
  return { end, next };
}
