import type { ColumnName, Table } from '@tickframe/table';
import { buildNode, checkOptions, invalidArgument, nodeOf } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { checkArguments, describeValue } from '@tickframe/values/internal';
import { type HierarchicalTable, openHierarchy } from '../hierarchical-table.js';
import { TreeNode } from './tree-node.js';

export interface TreeOptions<Id extends string = string, Parent extends string = string> {
  readonly id: Id;
  readonly parent: Parent;
  /** What becomes of a row whose parent is missing. By default it is promoted to the top. */
  readonly orphans?: 'promote' | 'hide';
}

/** Arranges rows under the rows that their `parent` column names. Those with a null parent are at the top. */
export function tree<Row extends object, Id extends ColumnName<Row>>(
  table: Table<Row>,
  options: TreeOptions<Id, ColumnName<NoInfer<Row>>>,
): HierarchicalTable<Row, NonNullable<Row[Id]>, Row> {
  checkArguments('tree', arguments, 2);
  const source = nodeOf(table);
  if (typeof options?.id !== 'string' || typeof options.parent !== 'string') {
    throw invalidArgument("A tree's options", 'an object with the column names id and parent', options);
  }
  checkOptions(options, 'tree', ['id', 'parent', 'orphans']);
  const { id, parent, orphans = 'promote' } = options;
  if (orphans !== 'promote' && orphans !== 'hide') throw invalidArgument('orphans', "'promote' or 'hide'", orphans);
  if (id === parent) {
    throw new TickframeError('INVALID_ARGUMENT', `${describeValue(id)} cannot be both the id and the parent column`);
  }
  const node = buildNode(() => new TreeNode(source, { id, parent, hidesOrphans: orphans === 'hide' }));
  return openHierarchy(table, node);
}
