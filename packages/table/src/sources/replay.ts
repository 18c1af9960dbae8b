import { ShiftList } from '@tickframe/rowset';
import type { UpdateGraph } from '@tickframe/update-graph';
import { TickframeError } from '@tickframe/values';
import { wholeNumber } from '../arguments.js';
import { TableNode } from '../table-node.js';
import { derive, type Table } from '../table.js';
import { NO_ROWS } from '../update.js';
import { graphOf, type SourceOptions } from './input-table.js';

export interface ReplayPace {
  readonly rowsPerTick: number;
}

/** Shows more and more of a static table's rows, over its own columns. */
class ReplayNode extends TableNode {
  constructor(
    private readonly source: TableNode,
    private readonly rowsPerTick: number,
    graph: UpdateGraph,
  ) {
    super({ name: 'replay', changes: 'append', graph });
    for (const [name, column] of source.columns) this.addColumn(name, column);
    this.requestCycle();
  }

  protected run(): void {
    const added = this.source.rows.slice(this.rows.size, this.rows.size + this.rowsPerTick);
    this.changeRows({ removed: NO_ROWS, shifts: ShiftList.empty, added });
    this.publish({ added });
    if (this.rows.size < this.source.rows.size) this.requestCycle();
  }
}

/** A live table that starts empty and gains the rows of a static one. The graph goes idle after the last row. */
export function replay<Row extends object>(
  table: Table<Row>,
  pace: ReplayPace,
  options: SourceOptions = {},
): Table<Row> {
  return derive(table, (source) => {
    if (table.isLive)
      throw new TickframeError('UNSUPPORTED', 'replay needs a static table: copy a live one with table()');
    return new ReplayNode(source, wholeNumber(pace?.rowsPerTick, 'rowsPerTick', 1), graphOf(options));
  });
}
