import { chunkSize } from '@tickframe/chunk';
import { type ColumnSource, ConstantColumn } from '@tickframe/column-source';
import type { Filter } from '@tickframe/expression';
import { RowSequence } from '@tickframe/rowset';
import type { ColumnInfo, Table, UnknownRow } from '@tickframe/table';
import { nodeOf, TableNode } from '@tickframe/table/internal';
import { decodeValue } from '@tickframe/values';
import { Forest } from './forest/forest.js';
import type { Line } from './forest/outline.js';
import type { TreeRow } from './snapshot-types.js';

/**
 * Arranges the rows of some tables, its levels, into a forest, and reports a change whenever one of them ticks. As a
 * table it has no rows. Its columns are every name that attributes, sorts and snapshots may use.
 */
export abstract class HierarchyNode extends TableNode {
  readonly forest = new Forest();
  /** The columns of a rollup's constituents, if it shows them. */
  abstract readonly constituentColumns: readonly ColumnInfo[] | null;

  constructor(
    name: string,
    readonly levels: readonly TableNode[],
    /** Other nodes that must run before this one. */
    others: readonly TableNode[] = [],
  ) {
    super({ name, changes: 'any', parents: [...levels, ...others] });
    for (const other of others) this.manage(other);
    for (const level of levels) {
      this.manage(level);
      for (const [column, { type }] of level.columns) {
        if (!this.columns.has(column)) this.addColumn(column, new ConstantColumn(type, null));
      }
    }
  }

  /** The forest's node for what a row calls its `node`, or −1. */
  abstract find(label: unknown): number;

  /** The node that is open unless it is told otherwise, or −1. */
  abstract openByDefault(): number;

  /** The labels in a table of expansions that has no `node` column. */
  abstract labelsIn(expansions: Table): unknown[];

  /** The levels as they are under a filter of the source. */
  abstract filteredLevels(source: Table, filters: readonly Filter<UnknownRow>[]): Table[];

  /** The same kind of hierarchy over other levels. */
  abstract over(levels: readonly TableNode[]): HierarchyNode;

  /** A table of the top rows. */
  abstract topRows(): TableNode;

  protected abstract levelAt(depth: number): number;

  protected abstract labelsOf(level: number, rowKeys: readonly number[]): unknown[];

  /** With no `names`, each row gets the columns that its level has. */
  read(lines: readonly Line[], names?: readonly string[]): TreeRow[] {
    for (const name of names ?? []) this.column(name);
    const rows = new Array<TreeRow>(lines.length);
    const positions = this.levels.map((): number[] => []);
    lines.forEach(({ depth }, position) => positions[this.levelAt(depth)].push(position));
    this.levels.forEach(({ columns }, level) => {
      if (positions[level].length === 0) return;
      const rowKeys = positions[level].map((position) => this.forest.rowKeys[lines[position].node]);
      const labels = this.labelsOf(level, rowKeys);
      const shown = names ?? [...columns.keys()];
      const cells = shown.map((name) => readCells(columns.get(name) ?? this.column(name), rowKeys));
      // Copies of one template share a shape, and a field named `__proto__` stays an ordinary field in them.
      const template: UnknownRow = Object.fromEntries(shown.map((name) => [name, null]));
      positions[level].forEach((position, i) => {
        const { depth, hasChildren, isExpanded } = lines[position];
        const values = { ...template };
        for (let column = 0; column < shown.length; column++) values[shown[column]] = cells[column][i];
        rows[position] = { node: labels[i], depth, hasChildren, isExpanded, values };
      });
    });
    return rows;
  }
}

/** The up-to-date node behind a handle on a hierarchy. Throws if the handle is closed or the hierarchy has failed. */
export function hierarchyOf(handle: Table): HierarchyNode {
  return nodeOf(handle) as HierarchyNode;
}

export function columnsOf(node: TableNode): readonly ColumnInfo[] {
  return Object.freeze([...node.columns].map(([name, { type }]) => ({ name, type })));
}

export function readCells(column: ColumnSource, rowKeys: readonly number[]): unknown[] {
  const cells: unknown[] = [];
  const reader = column.reader();
  const sequence = new RowSequence();
  try {
    while (cells.length < rowKeys.length) {
      const size = Math.min(chunkSize(), rowKeys.length - cells.length);
      const keys = sequence.prepare(size);
      for (let i = 0; i < size; i++) keys[i] = rowKeys[cells.length + i];
      const chunk = reader.getChunk(sequence);
      for (let i = 0; i < size; i++) cells.push(decodeValue(column.type, chunk.get(i)));
    }
  } finally {
    reader.close();
  }
  return cells;
}
