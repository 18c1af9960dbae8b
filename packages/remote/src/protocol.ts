// Every message is one value in the form of `encodeData`. A side ignores fields that it does not know.
import type { ExprData } from '@tickframe/expression';
import type { DownsampleOptions } from '@tickframe/plot-downsampling';
import type { ColumnInfo, TableAttributes, TotalsConfig } from '@tickframe/table';
import type { SortSpec } from '@tickframe/table-ops';
import type { ErrorData } from './errors.js';
import type { ExpansionStep } from './expansion-log.js';
import type { Limits } from './limits.js';

export const PROTOCOL_VERSION = 1;

/** How long each side waits for the other's first message, in milliseconds. */
export const GREETING_TIMEOUT = 10_000;

export interface ServedInfo {
  readonly name: string;
  readonly kind: 'table' | 'hierarchy';
  readonly columns: readonly ColumnInfo[];
  readonly isLive: boolean;
  readonly isWritable: boolean;
}

export type FilterData = string | ExprData;

export type Step = { where: FilterData } | { sort: SortSpec } | { select: readonly string[] };

/** A table that is made from a hierarchy. */
export type Summary = { totals: TotalsConfig; filters: readonly FilterData[] } | { distinct: readonly string[] };

export interface Query {
  readonly name: string;
  readonly summary?: Summary;
  readonly steps: readonly Step[];
}

/** The part of a query's result that a client holds. */
export type Extent =
  | { kind: 'whole' }
  | { kind: 'viewport'; start: number; end: number; columns?: readonly string[] }
  | ({ kind: 'series' } & DownsampleOptions);

export interface TreeViewport {
  readonly start: number;
  readonly end: number;
  readonly columns: readonly string[] | null;
  readonly interval: number;
  /** Comes back with the rows, so that the client can tell which viewport they answer. */
  readonly revision: number;
}

export type TreeChange =
  | { viewport: TreeViewport }
  | { sort: SortSpec }
  | { filters: readonly FilterData[] }
  | { expansions: readonly ExpansionStep[] };

/** What gets a reply. `data` is a batch, or rows or columns as plain data. */
export type Call =
  | { type: 'describe'; query: Query }
  | { type: 'write'; name: string; action: 'add' | 'remove' | 'clear'; data?: unknown }
  | { type: 'changeTree'; id: number; change: TreeChange }
  | { type: 'sync' };

export type ClientMessage =
  | { type: 'hello'; version: number; token?: string }
  /** The client has opened again all that it held. Frames wait for this, so that the first one has every snapshot. */
  | { type: 'ready' }
  | { type: 'ack' }
  | { type: 'bye' }
  | { type: 'openTable'; id: number; query: Query; extent: Extent }
  | { type: 'openTree'; id: number; name: string }
  | { type: 'move'; id: number; extent: Extent }
  | { type: 'close'; id: number }
  | (Call & { call: number });

export interface TableNews {
  /** From `encodeUpdate`. */
  readonly update: Uint8Array;
  readonly sourceSize: number;
  /** Present when the update is a snapshot, which replaces all that came before. */
  readonly snapshot?: { readonly start: number; readonly attributes: TableAttributes };
}

export interface TreeInfo {
  readonly columns: readonly ColumnInfo[];
  readonly constituentColumns: readonly ColumnInfo[] | null;
  readonly attributes: TableAttributes;
  readonly totals: TotalsConfig;
  readonly isLive: boolean;
}

export interface TreeNews {
  readonly info?: TreeInfo;
  /** A `TreeSnapshot`, from `encodeData`. */
  readonly rows?: Uint8Array;
  readonly revision: number;
}

/** The server has dropped a subscription: for good, or because its name now stands for something else. */
export type Ending = { error: ErrorData } | { replaced: true };

export type Reply = { value: unknown } | { error: ErrorData };

/** All that is new for one client, as it stands between two cycles. The client answers each frame with `ack`. */
export interface Frame {
  readonly type: 'frame';
  readonly served?: readonly ServedInfo[];
  readonly news: readonly [id: number, TableNews | TreeNews][];
  readonly endings: readonly [id: number, Ending][];
  readonly replies: readonly [call: number, Reply][];
}

export type ServerMessage =
  | { type: 'welcome'; version: number; limits: Limits; served: readonly ServedInfo[] }
  | Frame
  | { type: 'bye'; error: ErrorData };
