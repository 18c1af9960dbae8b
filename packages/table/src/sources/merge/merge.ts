import { describeValue, suggest, TickframeError } from '@tickframe/values';
import { invalidArgument } from '../../arguments.js';
import type { ColumnName, Simplify } from '../../row-types.js';
import { buildNode, type TableNode } from '../../table-node.js';
import { handleLike, nodeOf, type Table } from '../../table.js';
import type { Changes } from '../../update.js';
import { MergeNode } from './merge-node.js';

type RowOfTable<T> = T extends Table<infer Row> ? Row : never;

/** A row of any of the tables: a column is nullable if it is so in one of them. */
export type MergedRow<T, Row = RowOfTable<T>> = Simplify<{ [Name in ColumnName<Row>]: Row[Name] }>;

/** Throws unless the tables have the same columns, in any order. The labels name them in the message. */
export function checkSameColumns(model: TableNode, modelLabel: string, other: TableNode, label: string): void {
  for (const [name, { type }] of model.columns) {
    const otherType = other.columns.get(name)?.type;
    if (otherType === type) continue;
    if (otherType === undefined) throw missingColumn(name, modelLabel, other, label);
    const problem = `Cannot merge: column ${describeValue(name)} is ${type} in ${modelLabel} but ${otherType} in ${label}`;
    throw new TickframeError('TYPE_MISMATCH', problem);
  }
  for (const name of other.columns.keys()) if (!model.columns.has(name)) throw missingColumn(name, label, model, modelLabel);
}

function missingColumn(name: string, ownerLabel: string, other: TableNode, label: string): TickframeError {
  const problem = `Cannot merge: column ${describeValue(name)} is in ${ownerLabel} but not in ${label}.`;
  return new TickframeError('UNKNOWN_COLUMN', `${problem} ${suggest(name, [...other.columns.keys()])}`);
}

/** The promise that tables with these promises keep together. */
export function mergedChanges(all: readonly Changes[]): Changes {
  if (all.every((changes) => changes === 'blink')) return 'blink';
  return all.some((changes) => changes === 'blink' || changes === 'any') ? 'any' : 'add';
}

/** The rows of the tables, one table after another. Columns are matched by name, and stand as in the first table. */
export function merge<T extends Pick<Table<object>, 'isLive' | 'close'>>(tables: readonly T[]): Table<MergedRow<T>> {
  const list: unknown = tables;
  if (!Array.isArray(list) || list.length === 0) throw invalidArgument('The tables', 'a list of at least one table', tables);
  const nodes = (list as Table[]).map(nodeOf);
  nodes.forEach((node, i) => checkSameColumns(nodes[0], 'tables[0]', node, `tables[${i}]`));
  const build = (): TableNode => {
    if (nodes.length === 1) return nodes[0];
    const graph = nodes.find((node) => node.graph !== null)?.graph ?? null;
    const merged = new MergeNode(nodes[0], mergedChanges(nodes.map(({ changes }) => changes)), graph);
    for (const node of nodes) merged.attach(node);
    return merged.load();
  };
  return handleLike(list[0] as Table, buildNode(build));
}
