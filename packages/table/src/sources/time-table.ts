import type { WritableChunk } from '@tickframe/chunk';
import { ComputedColumn } from '@tickframe/column-source';
import { type RowSequence, RowSet, ShiftList } from '@tickframe/rowset';
import type { UpdateGraph } from '@tickframe/update-graph';
import { type Duration, durationToMillis } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { checkOptions, invalidArgument } from '../arguments.js';
import { buildNode, TableNode } from '../table-node.js';
import { Table } from '../table.js';
import { NO_ROWS } from '../update.js';
import { graphOf, type SourceOptions } from './input-table.js';

/** A row's time follows from its key, so the table stores nothing however long it runs. */
class TimeColumn extends ComputedColumn<Date> {
  readonly type = 'timestamp';

  constructor(
    readonly start: number,
    readonly period: number,
  ) {
    super();
  }

  dueAt(key: number): number {
    return this.start + (key + 1) * this.period;
  }

  protected compute(keys: RowSequence, _previous: boolean, { float64 }: WritableChunk): void {
    for (let i = 0; i < keys.size; i++) float64[i] = Math.floor(this.dueAt(keys.at(i)));
  }
}

class TimeNode extends TableNode {
  private readonly times: TimeColumn;

  constructor(period: number, graph: UpdateGraph) {
    super({ name: 'timeTable', changes: 'append', graph });
    this.times = new TimeColumn(graph.now(), period);
    this.addColumn('Time', this.times);
    this.requestCycle(this.times.dueAt(0));
  }

  protected run(): void {
    const { rows, times } = this;
    // The node runs only once a row is due, whichever way the division rounds.
    const due = Math.max(rows.size + 1, Math.floor((this.graph!.now() - times.start) / times.period));
    const added = RowSet.range(rows.size, due - 1);
    this.changeRows({ removed: NO_ROWS, shifts: ShiftList.empty, added });
    this.publish({ added });
    this.requestCycle(times.dueAt(due));
  }
}

/**
 * A live table that gains a row at the end of each period, counted from now on the graph's clock. A late cycle adds all
 * the rows that are due. It holds a timer until it is closed.
 */
export function timeTable(period: Duration, options: SourceOptions = {}): Table<{ Time: Date }> {
  checkArguments('timeTable', arguments, 2);
  checkOptions(options, 'timeTable', ['graph']);
  const millis = durationToMillis(period);
  if (millis < 1) throw invalidArgument('The period', 'at least a millisecond', period);
  return new Table(buildNode(() => new TimeNode(millis, graphOf(options))));
}
