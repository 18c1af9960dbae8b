import { TickframeError } from '@tickframe/values';
import { checkArguments, describeValue, suggest } from '@tickframe/values/internal';
import { invalidArgument } from '../../arguments.js';
import type { ColumnName, Simplify } from '../../row-types.js';
import { buildNode, type TableNode } from '../../table-node.js';
import { handleLike, nodeOf, type Table } from '../../table.js';
import type { Changes } from '../../update.js';
import { MergeNode } from './merge-node.js';

/** A table of any row type. `Table<object>` will not do, as its methods take fewer names than other tables'. */
export type AnyTable = Pick<Table<object>, 'isLive' | 'rowSet'>;

export type RowOfTable<T> = T extends Table<infer Row> ? Row : never;

/** A row of any of the tables: a column is nullable if it is so in one of them. */
export type MergedRow<T, Row = RowOfTable<T>> = Simplify<{ [Name in ColumnName<Row>]: Row[Name] }>;

/** Throws unless the tables have the same columns, in any order. `labels` names the two for the message. */
export function checkSameColumns(model: TableNode, other: TableNode, labels: () => [string, string]): void {
  for (const name of [...model.columns.keys(), ...other.columns.keys()]) {
    const [type, otherType] = [model, other].map(({ columns }) => columns.get(name)?.type);
    if (type === otherType) continue;
    const [label, otherLabel] = labels();
    const column = `Cannot merge: column ${describeValue(name)} is`;
    if (type !== undefined && otherType !== undefined) {
      throw new TickframeError(
        'TYPE_MISMATCH',
        `${column} ${type} in ${label} but ${otherType} in ${otherLabel}. Give both one type, with a schema or a cast in update.`,
      );
    }
    const [has, lacks, names] = type ? [label, otherLabel, other.columns] : [otherLabel, label, model.columns];
    throw new TickframeError(
      'UNKNOWN_COLUMN',
      `${column} in ${has} but not in ${lacks}. ${suggest(name, [...names.keys()])}`,
    );
  }
}

/** The promise that tables with these promises keep together. */
export function mergedChanges(all: readonly Changes[]): Changes {
  if (all.every((changes) => changes === 'blink')) return 'blink';
  return all.some((changes) => changes === 'blink' || changes === 'any') ? 'any' : 'add';
}

/** The rows of the tables, one table after another. Columns are matched by name, and stand as in the first table. */
export function merge<T extends AnyTable>(tables: readonly T[]): Table<MergedRow<T>> {
  checkArguments('merge', arguments, 1);
  const list: unknown = tables;
  if (!Array.isArray(list) || list.length === 0)
    throw invalidArgument('The tables', 'a list of at least one table', tables);
  const nodes = (list as Table[]).map(nodeOf);
  nodes.forEach((node, i) => checkSameColumns(nodes[0], node, () => ['tables[0]', `tables[${i}]`]));
  const build = (): TableNode => {
    if (nodes.length === 1) return nodes[0];
    const merged = new MergeNode(nodes, mergedChanges(nodes.map(({ changes }) => changes)));
    for (const node of nodes) merged.attach(node);
    return merged.load();
  };
  return handleLike(list[0] as Table, buildNode(build));
}
