import { scope } from '@tickframe/liveness';
import { type ColumnInfo, type ColumnName, Table, type TableAttributes, type UnknownRow } from '@tickframe/table';
import { buildNode, handleLike } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { another } from './handles.js';
import { columnsOf, type HierarchyNode, hierarchyOf } from './hierarchy-node.js';
import type { SnapshotSource } from './snapshot-types.js';
import { Snapshots } from './snapshots.js';
import { openView } from './view/local-tree-table.js';
import type { TreeTable } from './view/tree-table.js';

/** A rollup or a tree. Its rows hold `Row`, are named by a `Node`, and come from a table of `Source`. */
export interface HierarchicalTable<
  Row extends object = UnknownRow,
  Node = unknown,
  Source extends object = UnknownRow,
> extends SnapshotSource<Row, Node> {
  /** The table that it was made from. This handle and `root` close with the hierarchy. */
  readonly source: Table<Source>;
  /** The rows at depth 0. */
  readonly root: Table<Row>;
  readonly columns: readonly ColumnInfo<ColumnName<Row>>[];
  /** For a rollup that shows constituents, the columns of those rows. Otherwise null. */
  readonly constituentColumns: readonly ColumnInfo<ColumnName<Row>>[] | null;
  readonly isLive: boolean;
  readonly error: Error | undefined;
  readonly attributes: TableAttributes;
  /** Each of these three gives a new handle on the same hierarchy. */
  withAttributes(attributes: TableAttributes<ColumnName<Row>>): this;
  keepAttributes(names: readonly string[]): this;
  dropAttributes(names: readonly string[]): this;
  /**
   * A source of snapshots that keeps the hierarchy alive until it is closed itself. A snapshot that is given no
   * expansions uses the last that were given, and does not measure their subtrees again unless the shape has changed.
   */
  snapshotState(): SnapshotSource<Row, Node>;
  view(): TreeTable<Row, Node, Source>;
}

class Hierarchy extends Snapshots {
  readonly source: Table;
  readonly columns: readonly ColumnInfo[];
  readonly constituentColumns: readonly ColumnInfo[] | null;
  /** Apart from `source`, which its user may close. */
  private readonly ownSource: Table;
  private topRows?: Table;

  constructor(source: Table, handle: Table) {
    super(handle, false);
    const hierarchy = hierarchyOf(handle);
    this.source = this.hold(() => another(source));
    this.ownSource = this.hold(() => another(source));
    this.columns = columnsOf(hierarchy.levels[0]);
    this.constituentColumns = hierarchy.constituentColumns;
  }

  get root(): Table {
    const hierarchy = hierarchyOf(this.handle);
    if (this.topRows?.isClosed === false) return this.topRows;
    const node = buildNode(() => hierarchy.topRows());
    return (this.topRows = this.hold(() => handleLike(this.ownSource, node)));
  }

  get isLive(): boolean {
    return this.handle.isLive;
  }

  get error(): Error | undefined {
    return this.handle.error;
  }

  get attributes(): TableAttributes {
    return this.handle.attributes;
  }

  withAttributes(attributes: TableAttributes): Hierarchy {
    checkArguments('withAttributes', arguments, 1);
    return scope(() => new Hierarchy(this.ownSource, this.handle.withAttributes(attributes)));
  }

  keepAttributes(names: readonly string[]): Hierarchy {
    checkArguments('keepAttributes', arguments, 1);
    return scope(() => new Hierarchy(this.ownSource, this.handle.keepAttributes(names)));
  }

  dropAttributes(names: readonly string[]): Hierarchy {
    checkArguments('dropAttributes', arguments, 1);
    return scope(() => new Hierarchy(this.ownSource, this.handle.dropAttributes(names)));
  }

  snapshotState(): Snapshots {
    return new Snapshots(this.handle, true);
  }

  view(): TreeTable {
    return openView(this.ownSource, this.handle);
  }
}

/** The handle on a new hierarchy, which takes over one count on `node`. */
export function openHierarchy<Result, Row extends object>(table: Table<Row>, node: HierarchyNode): Result {
  const source = table as unknown as Table;
  return scope(() => new Hierarchy(source, new Table(node).withAttributes(inherited(source, node)))) as Result;
}

/** The source's attributes, less what they say of columns that are gone. Their limit on sorting spares new columns. */
function inherited({ attributes, columns }: Table, node: HierarchyNode): TableAttributes {
  const { columnDescriptions, layoutHints, sortableColumns } = attributes;
  const has = (name: string): boolean => node.columns.has(name);
  const added = [...node.columns.keys()].filter((name) => !columns.some((column) => column.name === name));
  return {
    ...attributes,
    columnDescriptions:
      columnDescriptions && Object.fromEntries(Object.entries(columnDescriptions).filter(([name]) => has(name))),
    layoutHints:
      layoutHints && Object.fromEntries(Object.entries(layoutHints).map(([hint, names]) => [hint, names.filter(has)])),
    sortableColumns: sortableColumns && [...sortableColumns.filter(has), ...added],
  };
}
