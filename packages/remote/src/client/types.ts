import type { Expr } from '@tickframe/expression';
import type { TreeTable } from '@tickframe/hierarchical';
import type { DownsampleOptions } from '@tickframe/plot-downsampling';
import type {
  ColumnInfo,
  ColumnName,
  ColumnsOf,
  Simplify,
  TableData,
  UnknownRow,
  Viewport,
  ViewportInfo,
  ViewportOptions,
} from '@tickframe/table';
import type { SortSpec } from '@tickframe/table-ops';
import type { UpdateGraph } from '@tickframe/update-graph';
import type { Table } from 'tickframe';
import type { Limits } from '../limits.js';
import type { ServedInfo } from '../protocol.js';

export interface ReconnectOptions {
  /** How many times to try after each loss. The default is 20, and 0 turns reconnection off. */
  readonly attempts?: number;
  /** The longest first wait in milliseconds, 250 by default. It doubles with each attempt, up to 10 seconds. */
  readonly delay?: number;
}

export interface ConnectOptions {
  readonly token?: string;
  /** The graph of followed tables, `defaultGraph` by default. The client ticks it whenever they change. */
  readonly graph?: UpdateGraph;
  /** A socket counts as lost when the server is silent for this many milliseconds. The default is 60,000, and 0 is never. */
  readonly timeout?: number;
  /** A port cannot reconnect. */
  readonly reconnect?: ReconnectOptions;
}

/** The `detail` of each event. */
export interface ClientEventDetails {
  /** A name was added, replaced or deleted. */
  served: readonly ServedInfo[];
  disconnect: undefined;
  reconnect: undefined;
  /** The client has given up, and is closed. */
  reconnectfailed: Error;
  /** The server refused or ended a subscription, or refused a change to one. */
  requestfailed: Error;
}

export interface Client extends Disposable {
  readonly status: 'connected' | 'disconnected' | 'closed';
  /** What the server offers. It is a new array after each change. */
  readonly served: readonly ServedInfo[];
  readonly limits: Limits;
  /** Nothing is sent or checked until the result is used. The row type is taken on trust. */
  table<Row extends object = UnknownRow>(name: string): RemoteTable<Row>;
  /** A new view of a served rollup or tree. */
  tree<Row extends object = UnknownRow, Node = unknown, Source extends object = UnknownRow>(
    name: string,
  ): Promise<RemoteTree<Row, Node, Source>>;
  /** Returns the function that removes the listener. */
  addEventListener<Name extends keyof ClientEventDetails>(
    name: Name,
    listener: (event: { readonly type: Name; readonly detail: ClientEventDetails[Name] }) => void,
  ): () => void;
  /** Ends every subscription. Followed tables keep their last rows. */
  close(): void;
}

/** A callback cannot travel. */
export type RemoteFilter = string | Expr;

/** A sort or filter that the server refuses is undone, and its error comes as a `requestfailed` event. */
export interface RemoteTree<
  Row extends object = UnknownRow,
  Node = unknown,
  Source extends object = UnknownRow,
> extends TreeTable<Row, Node, Source, true> {
  readonly client: Client;
  copy(): Promise<RemoteTree<Row, Node, Source>>;
}

export interface SeriesInfo {
  /** The size of the table that the points stand for. */
  readonly sourceSize: number;
}

export interface RemoteSeries extends Disposable {
  /** Spends the pixels on another range of `x`, or without one on all of it. `width` stays unless it is given. */
  zoom(range?: DownsampleOptions['range'], width?: number): void;
  close(): void;
}

/** A query on a served table. It holds nothing on the server, so it needs no closing. */
export interface RemoteTable<Row extends object = UnknownRow> {
  readonly client: Client;
  readonly name: string;

  where(...filters: RemoteFilter[]): RemoteTable<Row>;
  sort(spec: SortSpec<ColumnName<Row>>): RemoteTable<Row>;
  select<Name extends ColumnName<Row>>(names: readonly Name[]): RemoteTable<Simplify<Pick<Row, Name>>>;

  /** Runs the query once. A bad filter rejects with its `FormulaError`. */
  describe(): Promise<{ readonly columns: readonly ColumnInfo<ColumnName<Row>>[]; readonly size: number }>;
  /** A local live table with all the rows. The subscription ends when nothing holds the table any more. */
  follow(): Promise<Table<Row>>;
  /** As on a local table, except that the rows come later. After `onError` the viewport is closed. */
  viewport<Name extends ColumnName<Row> = ColumnName<Row>>(
    options: ViewportOptions<Name>,
    onRows: (rows: Pick<Row, Name>[], info: ViewportInfo) => void,
    onError?: (error: Error) => void,
  ): Viewport;
  /** Calls back with the `x` and `y` columns of the downsampled rows, whenever they or the source's size change. */
  series<Name extends ColumnName<Row>>(
    options: DownsampleOptions<Name>,
    onPoints: (points: ColumnsOf<Pick<Row, Name>>, info: SeriesInfo) => void,
    onError?: (error: Error) => void,
  ): RemoteSeries;

  /** These three write to the served table, if it is writable. They resolve once the server has taken the write. */
  add(data: TableData<UnknownRow>): Promise<void>;
  remove(keyRows: TableData<UnknownRow>): Promise<void>;
  clear(): Promise<void>;
}
