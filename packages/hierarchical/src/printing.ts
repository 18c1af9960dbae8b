import { scope } from '@tickframe/liveness';
import { table } from '@tickframe/table';
import { printable } from '@tickframe/table/internal';
import { type ColumnType, messageOf } from '@tickframe/values';
import { isOrdinaryNumber } from '@tickframe/values/internal';
import type { TreeRow, TreeSnapshot } from './snapshot-types.js';
import type { TreeSchema } from './view/find-columns.js';

/** As many as a table shows. */
export const PRINTED_ROWS = 20;
/** A deeper row shows its depth as a number. */
const MAX_INDENT = 8;

/** What `console.log` shows for a hierarchy or a view. It never throws. */
export function inspected(kind: string, isClosed: boolean, format: () => string): string {
  if (isClosed) return `[closed ${kind}]`;
  try {
    return format();
  } catch (error) {
    return `[failed ${kind}: ${printable(messageOf(error))}]`;
  }
}

/** The first rows of a snapshot that begins at `start`, as a table's grid with the outline to its left. */
export function formatRows(schema: TreeSchema, snapshot: TreeSnapshot, start = 0): string {
  const rows = snapshot.rows.slice(0, PRINTED_ROWS);
  const outline = ['', '', ...rows.map(markerOf)];
  const width = Math.max(...outline.map((marker) => marker.length));
  const grid = gridOf(schema, rows);
  const lines = outline.map((marker, i) => `${width > 0 ? marker.padEnd(width + 1) : ''}${grid[i] ?? ''}`.trimEnd());
  const { size } = snapshot;
  const count = `${size.toLocaleString('en-US')} ${size === 1 ? 'row' : 'rows'}`;
  const from = start > 0 ? `, from row ${start.toLocaleString('en-US')}` : '';
  return [...lines, rows.length < size ? `(${rows.length} of ${count}${from})` : `(${count})`].join('\n');
}

function markerOf({ depth, hasChildren, isExpanded }: TreeRow): string {
  const indent = depth > MAX_INDENT ? `${depth} `.padStart(2 * MAX_INDENT + 2) : '  '.repeat(depth);
  return indent + (isExpanded ? '▾' : hasChildren ? '▸' : '·');
}

/** A line of names, a rule, and a line for each row. */
function gridOf({ columns, constituentColumns }: TreeSchema, rows: readonly TreeRow[]): string[] {
  const isConstituent = (row: TreeRow): boolean => constituentColumns !== null && !row.hasChildren;
  const types = new Map<string, ColumnType>();
  for (const { name, type } of [...columns, ...(rows.some(isConstituent) ? constituentColumns! : [])]) {
    if (rows.length > 0 && !rows.some(({ values }) => Object.hasOwn(values, name))) continue;
    types.set(name, commonType(types.get(name) ?? type, type));
  }
  if (types.size === 0) return [];
  const cells = (name: string) => rows.map(({ values }) => (Object.hasOwn(values, name) ? values[name] : null));
  const data = [...types.keys()].map((name) => [name, cells(name)] as const);
  return scope(() => table(data, { schema: [...types] }).toString({ maxRows: PRINTED_ROWS })).split('\n');
}

/** A constituent's cell may differ in type from the aggregate above it. */
function commonType(a: ColumnType, b: ColumnType): ColumnType {
  if (a === b) return a;
  return isOrdinaryNumber(a) && isOrdinaryNumber(b) ? 'float64' : 'object';
}
