import { type ColumnSource, RedirectedColumn } from '@tickframe/column-source';
import type { ColumnPair, TableNode } from '@tickframe/table/internal';
import type { BroughtColumns } from '../options.js';
import type { JoinType } from './load-pairs.js';
import { SharedKeyColumn } from './shared-key-column.js';

/** What a join was asked for. */
export interface JoinShape {
  readonly type: JoinType;
  readonly on: readonly ColumnPair[];
  readonly brought: BroughtColumns;
}

/** The columns of a join, seen through the keys of each row's left and right row. */
export function pairColumnsOf(
  left: TableNode,
  right: TableNode,
  { type, on, brought }: JoinShape,
  leftKeys: ColumnSource,
  rightKeys: ColumnSource,
): [string, ColumnSource][] {
  const lefts = [...left.columns].map(([name, column]): [string, ColumnSource] => {
    const shared = type === 'full' && on.find(({ leftName, rightName }) => leftName === name && rightName === name);
    const redirected = new RedirectedColumn(column, leftKeys);
    if (!shared) return [name, redirected];
    return [name, new SharedKeyColumn(name, redirected, new RedirectedColumn(shared.right, rightKeys), leftKeys)];
  });
  return lefts.concat(brought.map(([name, from]) => [name, new RedirectedColumn(right.column(from), rightKeys)]));
}
