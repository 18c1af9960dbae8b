import type { Filter } from '@tickframe/expression';
import type {
  ColumnInfo,
  ColumnName,
  Simplify,
  Table,
  TableAttributes,
  TotalsConfig,
  UnknownRow,
} from '@tickframe/table';
import type { SortSpec } from '@tickframe/table-ops';
import type { TreeRow, TreeSnapshot } from '../snapshot-types.js';

/** The `detail` of each event. The last three occur only over a connection. */
export interface TreeEventDetails<Row = UnknownRow, Node = unknown> {
  updated: TreeSnapshot<Row, Node>;
  requestfailed: Error;
  disconnect: undefined;
  reconnect: undefined;
  reconnectfailed: Error;
}

export type TreeEventName = keyof TreeEventDetails;

export interface TreeEvent<Name extends TreeEventName = TreeEventName, Row = UnknownRow, Node = unknown> {
  readonly type: Name;
  readonly detail: TreeEventDetails<Row, Node>[Name];
}

/** A position among the rows shown, or a row that was read from the view. */
export type RowOrPosition<Node = unknown> = number | Pick<TreeRow<unknown, Node>, 'node'>;

type Made<T, Remote extends boolean> = Remote extends true ? Promise<T> : T;

/**
 * What a grid holds: a hierarchy with a viewport, expansions, a sort and a filter. With `Remote` it is the interface of
 * a view over a connection, where the methods that make a table or a view give a promise of it.
 */
export interface TreeTable<
  Row extends object = UnknownRow,
  Node = unknown,
  Source extends object = UnknownRow,
  Remote extends boolean = false,
> extends Disposable {
  readonly columns: readonly ColumnInfo<ColumnName<Row>>[];
  readonly constituentColumns: readonly ColumnInfo<ColumnName<Row>>[] | null;
  readonly includeConstituents: boolean;
  readonly attributes: TableAttributes;
  /** How many rows are shown in all, or −1 until a viewport is set. */
  readonly size: number;
  /** The settings, as they were applied. Both start as `[]`. */
  readonly sort: SortSpec<ColumnName<Row>>;
  readonly filter: readonly Filter<Source>[];
  /** Whether the hierarchy is live. */
  readonly isRefreshing: boolean;
  readonly isClosed: boolean;

  /** `updateInterval` is the least time in milliseconds between `updated` events that ticks cause. The default is 0. */
  setViewport(start: number, end: number, columns?: readonly ColumnName<Row>[] | null, updateInterval?: number): void;
  getViewportData(): Promise<TreeSnapshot<Row, Node>>;

  expand(row: RowOrPosition<Node>, descendants?: boolean): void;
  collapse(row: RowOrPosition<Node>): void;
  /** With `descendants`, all that lies under the row is opened or closed too. */
  setExpanded(row: RowOrPosition<Node>, isExpanded: boolean, descendants?: boolean): void;
  isExpanded(row: RowOrPosition<Node>): boolean;
  expandAll(): void;
  /** Goes back to how a new view starts. */
  collapseAll(): void;

  /** Orders siblings at every level. Returns the previous sort. */
  applySort(sort: SortSpec<ColumnName<Row>>): SortSpec<ColumnName<Row>>;
  /** Filters the source rows. A tree keeps the ancestors of matches. Returns the previous filter. */
  applyFilter(filter: Filter<Source> | readonly Filter<Source>[]): readonly Filter<Source>[];

  /** A new view of the same hierarchy, with no sort, filter, expansion or viewport. */
  copy(): Made<TreeTable<Row, Node, Source, Remote>, Remote>;
  /** The distinct values of some source columns, whatever the filter. */
  selectDistinct<Name extends ColumnName<Source>>(
    columns: readonly Name[],
  ): Made<Table<Simplify<Pick<Source, Name>>>, Remote>;
  /** Live totals of the source rows that pass the filter now in force. */
  getTotalsTable(config?: TotalsConfig<ColumnName<Source>>): Made<Table, Remote>;
  /** Live totals of all the source rows. */
  getGrandTotalsTable(config?: TotalsConfig<ColumnName<Source>>): Made<Table, Remote>;
  /** What those two use when they are given nothing: the `totals` attribute, or sums. */
  getTotalsTableConfig(): TotalsConfig;

  /** Throws if there is no such column. */
  findColumn(name: string): ColumnInfo<ColumnName<Row>>;
  findColumns(names: readonly string[]): ColumnInfo<ColumnName<Row>>[];

  /** Returns the function that removes the listener. */
  addEventListener<Name extends TreeEventName>(
    name: Name,
    listener: (event: TreeEvent<Name, Row, Node>) => void,
  ): () => void;
  /** Whether the listener was there. */
  removeEventListener<Name extends TreeEventName>(
    name: Name,
    listener: (event: TreeEvent<Name, Row, Node>) => void,
  ): boolean;
  /** Rejects when the time runs out, or when the view closes or fails first. */
  nextEvent<Name extends TreeEventName>(name: Name, timeoutMs?: number): Promise<TreeEvent<Name, Row, Node>>;

  close(): void;
}
