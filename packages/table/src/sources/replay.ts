import { ShiftList } from '@tickframe/rowset';
import type { UpdateGraph } from '@tickframe/update-graph';
import { TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { checkOptions } from '../arguments.js';
import type { ColumnName } from '../row-types.js';
import { TableNode } from '../table-node.js';
import { derive, type Table } from '../table.js';
import { NO_ROWS } from '../update.js';
import { graphOf, type SourceOptions } from './input-table.js';
import { type ReplayPace, type Schedule, scheduleOf } from './replay-schedule.js';

/** Shows more and more of a static table's rows, over its own columns. */
class ReplayNode extends TableNode {
  constructor(
    private readonly source: TableNode,
    private readonly schedule: Schedule,
    graph: UpdateGraph,
  ) {
    super({ name: 'replay', changes: 'append', graph });
    for (const [name, column] of source.columns) this.addColumn(name, column);
    this.requestCycle();
  }

  protected run(): void {
    const { end, next } = this.schedule(this.rows.size);
    const added = this.source.rows.slice(this.rows.size, end);
    this.changeRows({ removed: NO_ROWS, shifts: ShiftList.empty, added });
    this.publish({ added });
    if (this.rows.size < this.source.rows.size) this.requestCycle(next);
  }
}

/**
 * A live table that starts empty and gains the rows of a static one, in their order. By time, the first row is due at
 * once, and a row whose time is null or late comes with the one before it. The graph goes idle after the last row.
 */
export function replay<Row extends object>(
  table: Table<Row>,
  pace: ReplayPace<ColumnName<NoInfer<Row>>>,
  options: SourceOptions = {},
): Table<Row> {
  checkArguments('replay', arguments, 3);
  checkOptions(options, 'replay', ['graph']);
  return derive(table, (source) => {
    if (table.isLive)
      throw new TickframeError('UNSUPPORTED', 'replay needs a static table: copy a live one with table()');
    const graph = graphOf(options);
    return new ReplayNode(source, scheduleOf(source, pace, graph), graph);
  });
}
