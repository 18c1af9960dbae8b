import type { ColumnName, ColumnsOf, Table, UnknownRow } from '@tickframe/table';

export type ExpansionAction = 'expand' | 'expandAll' | 'contract';

/** A directive for one node. `null` names what lies above the top rows, so `expandAll` there opens everything. */
export interface Expansion<Node = unknown> {
  readonly node: Node | null;
  readonly action: ExpansionAction;
}

export interface SnapshotOptions<Node = unknown, Name extends string = string> {
  /**
   * A list, or a table with the columns `node` and `action`. In place of `node`, a table may have the hierarchy's id or
   * key columns, and with keys, a `depth` that says how many of them count.
   */
  readonly expansions?: readonly Expansion<Node>[] | Pick<Table, 'columns' | 'isLive'>;
  /** Positions among the rows shown. */
  readonly start?: number;
  readonly end?: number;
  readonly columns?: readonly Name[];
}

export interface TreeRow<Row = UnknownRow, Node = unknown> {
  /** The id in a tree, or the list of key values in a rollup. */
  readonly node: Node;
  readonly depth: number;
  readonly hasChildren: boolean;
  readonly isExpanded: boolean;
  readonly values: Row;
}

export interface TreeSnapshot<Row = UnknownRow, Node = unknown> {
  /** How many rows are shown in all. */
  readonly size: number;
  readonly rows: TreeRow<Row, Node>[];
}

/** A snapshot with an array for each field of a row. */
export interface TreeColumns<Row = UnknownRow, Node = unknown> {
  readonly size: number;
  readonly node: Node[];
  readonly depth: number[];
  readonly hasChildren: boolean[];
  readonly isExpanded: boolean[];
  readonly values: ColumnsOf<Required<Row>>;
}

/** What snapshots are taken from. */
export interface SnapshotSource<Row = UnknownRow, Node = unknown> extends Disposable {
  readonly isClosed: boolean;
  snapshot<Name extends ColumnName<Row> = ColumnName<Row>>(
    options?: SnapshotOptions<Node, Name>,
  ): TreeSnapshot<Pick<Row, Name>, Node>;
  snapshotColumns<Name extends ColumnName<Row> = ColumnName<Row>>(
    options?: SnapshotOptions<Node, Name>,
  ): TreeColumns<Pick<Row, Name>, Node>;
  close(): void;
}
