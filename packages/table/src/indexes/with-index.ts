import { IndexedColumn } from '@tickframe/column-source';
import { TickframeError } from '@tickframe/values';
import { checkArguments, describeValue } from '@tickframe/values/internal';
import { NAMES_USAGE, namesOf } from '../arguments.js';
import type { ColumnName } from '../row-types.js';
import { derive, type Table } from '../table.js';
import { DerivedNode, type TableNode } from '../table-node.js';
import { NO_ROWS, type TableUpdate } from '../update.js';

/**
 * The index travels with its column. A table that has that very column is derived from this node and has some of its rows
 * under the same keys, so the index is both complete and up to date by the time that table runs.
 */
class IndexNode extends DerivedNode {
  private readonly indexes = new Map<string, IndexedColumn>();

  constructor(source: TableNode, names: readonly string[]) {
    super(source, { name: 'withIndex', sharesRows: true });
    for (const name of names) {
      const column = source.column(name);
      if (column.type === 'list') {
        throw new TickframeError('TYPE_MISMATCH', `Column ${describeValue(name)} is a list, which cannot be indexed`);
      }
      if (!(column instanceof IndexedColumn)) this.indexes.set(name, new IndexedColumn(column, this.rows));
    }
    for (const [name, column] of source.columns) this.addColumn(name, this.indexes.get(name) ?? column);
  }

  protected onUpdate(update: TableUpdate): void {
    for (const [name, index] of this.indexes)
      index.update(update.modifiedColumns.has(name) ? update.modified : NO_ROWS);
    this.publish(update);
  }
}

/**
 * The same table with an index on each of these columns, which `where` uses for `==`, `!=` and `in`. An index carries
 * through the verbs that keep row keys, such as `where`, `select` and `update`, and not through a sort or a join.
 */
export function withIndex<Row extends object>(
  table: Table<Row>,
  columns: ColumnName<NoInfer<Row>> | readonly ColumnName<NoInfer<Row>>[],
): Table<Row> {
  checkArguments('withIndex', arguments, 2, NAMES_USAGE);
  return derive(table, (source) => new IndexNode(source, namesOf(columns, 'the columns to index')));
}
