import type { Filter } from '@tickframe/expression';
import type { RowOrPosition, TreeEvent, TreeEventName, TreeSnapshot } from '@tickframe/hierarchical';
import { findColumns, formatRows, inspected } from '@tickframe/hierarchical/internal';
import type { ColumnInfo, Table, TableAttributes, TotalsConfig, UnknownRow } from '@tickframe/table';
import { FILTERS_USAGE, invalidArgument, SORT_USAGE } from '@tickframe/table/internal';
import type { SortSpec } from '@tickframe/table-ops';
import { TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { keyOf } from '../expansion-log.js';
import { checkViewport } from '../limits.js';
import type { Summary } from '../protocol.js';
import { filterToData, sortToData } from './arguments.js';
import type { Connection } from './connection.js';
import { follow } from './follow.js';
import { TreeSubscription } from './tree-subscription.js';
import type { Client, RemoteTree } from './types.js';

type Filters = readonly Filter<UnknownRow>[];

/** A view of a hierarchy on a server. Its members are documented in `TreeTable`. */
class ServedTree implements RemoteTree {
  isClosed = false;

  constructor(
    readonly client: Client,
    private readonly connection: Connection,
    private readonly name: string,
    private readonly state: TreeSubscription,
  ) {}

  get columns(): readonly ColumnInfo[] {
    return this.state.info.columns;
  }

  get constituentColumns(): readonly ColumnInfo[] | null {
    return this.state.info.constituentColumns;
  }

  get includeConstituents(): boolean {
    return this.constituentColumns !== null;
  }

  get attributes(): TableAttributes {
    return this.state.info.attributes;
  }

  get isRefreshing(): boolean {
    return this.state.info.isLive;
  }

  get size(): number {
    return this.state.shown?.size ?? -1;
  }

  get sort(): SortSpec {
    return this.state.wanted.sort;
  }

  get filter(): Filters {
    return this.state.wanted.filter;
  }

  setViewport(start: number, end: number, columns?: readonly string[] | null, interval = 0): void {
    checkArguments('setViewport', arguments, 4);
    checkViewport(this.connection.limits, start, end);
    if (!(interval >= 0)) throw invalidArgument('updateInterval', '0 or more milliseconds', interval);
    const names = columns ? this.findColumns(columns).map(({ name }) => name) : null;
    this.live().setViewport({ start, end, columns: names, interval });
  }

  async getViewportData(): Promise<TreeSnapshot> {
    const state = this.live();
    if (state.viewport === null)
      throw new TickframeError('INVALID_ARGUMENT', 'Call setViewport before reading the view');
    // The reply comes with, or after, the rows that answer all that was asked before it.
    await this.connection.call({ type: 'sync' });
    const { size, rows } = this.live().shown ?? (await this.nextEvent('updated')).detail;
    return { size, rows };
  }

  expand(row: RowOrPosition, descendants = false): void {
    checkArguments('expand', arguments, 2);
    this.setExpanded(row, true, descendants);
  }

  collapse(row: RowOrPosition): void {
    checkArguments('collapse', arguments, 1);
    this.setExpanded(row, false);
  }

  setExpanded(row: RowOrPosition, isExpanded: boolean, descendants = false): void {
    checkArguments('setExpanded', arguments, 3);
    if (typeof isExpanded !== 'boolean') throw invalidArgument('isExpanded', 'true or false', isExpanded);
    this.live().expand({ node: structuredClone(this.nodeOf(row)), isExpanded, descendants });
  }

  isExpanded(row: RowOrPosition): boolean {
    checkArguments('isExpanded', arguments, 1);
    const { shown, unanswered, log } = this.live();
    const key = keyOf(this.nodeOf(row));
    const seen = shown?.rows.find(({ node }) => keyOf(node) === key);
    if (seen?.hasChildren === false) return false;
    const step = (seen ? [...unanswered] : log.steps).findLast((step) => 'all' in step || keyOf(step.node) === key);
    if (step === undefined) return seen?.isExpanded ?? false;
    return 'all' in step ? step.all : step.isExpanded;
  }

  expandAll(): void {
    checkArguments('expandAll', arguments, 0);
    this.live().expand({ all: true });
  }

  collapseAll(): void {
    checkArguments('collapseAll', arguments, 0);
    this.live().expand({ all: false });
  }

  applySort(sort: SortSpec): SortSpec {
    checkArguments('applySort', arguments, 1, SORT_USAGE);
    const previous = this.sort;
    this.live().arrange('sort', sortToData(sort));
    return previous;
  }

  applyFilter(filter: Filter<UnknownRow> | Filters): Filters {
    checkArguments('applyFilter', arguments, 1, FILTERS_USAGE);
    const previous = this.filter;
    this.live().arrange('filter', Object.freeze([filter].flat()));
    return previous;
  }

  async copy(): Promise<RemoteTree> {
    this.live();
    return openTree(this.client, this.connection, this.name);
  }

  selectDistinct<Name extends string>(columns: readonly Name[]): Promise<Table<Pick<UnknownRow, Name>>> {
    checkArguments('selectDistinct', arguments, 1);
    return this.summary({ distinct: columns }) as Promise<Table<object>> as Promise<Table<Pick<UnknownRow, Name>>>;
  }

  getTotalsTable(totals = this.getTotalsTableConfig()): Promise<Table> {
    checkArguments('getTotalsTable', arguments, 1);
    return this.summary({ totals, filters: this.filter.map(filterToData) });
  }

  getGrandTotalsTable(totals = this.getTotalsTableConfig()): Promise<Table> {
    checkArguments('getGrandTotalsTable', arguments, 1);
    return this.summary({ totals, filters: [] });
  }

  getTotalsTableConfig(): TotalsConfig {
    return this.state.info.totals;
  }

  findColumn(name: string): ColumnInfo {
    checkArguments('findColumn', arguments, 1);
    return this.findColumns([name])[0];
  }

  findColumns(names: readonly string[]): ColumnInfo[] {
    checkArguments('findColumns', arguments, 1);
    return findColumns(this, names);
  }

  addEventListener<Name extends TreeEventName>(name: Name, listener: (event: TreeEvent<Name>) => void): () => void {
    return this.state.events.add(name, listener);
  }

  removeEventListener<Name extends TreeEventName>(name: Name, listener: (event: TreeEvent<Name>) => void): boolean {
    return this.state.events.remove(name, listener);
  }

  async nextEvent<Name extends TreeEventName>(name: Name, timeoutMs?: number): Promise<TreeEvent<Name>> {
    checkArguments('nextEvent', arguments, 2);
    return this.live().events.next(name, timeoutMs);
  }

  close(): void {
    this.isClosed = true;
    this.state.end();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** What `console.log` shows in Node. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return inspected('tree view', this.isClosed, () => {
      const { shown } = this.live();
      return shown === null ? '[tree view: no rows have arrived]' : formatRows(this, shown, shown.start);
    });
  }

  private live(): TreeSubscription {
    if (this.state.error !== null) throw this.state.error;
    return this.state;
  }

  private async summary(summary: Summary): Promise<Table> {
    this.live();
    return follow(this.connection, { name: this.name, summary: structuredClone(summary), steps: [] });
  }

  /** A position means the row that the user sees there, which on the server may have moved on. */
  private nodeOf(row: RowOrPosition): unknown {
    const { shown } = this.state;
    const node = (typeof row === 'number' ? shown?.rows[row - shown.start] : row)?.node;
    if (node === undefined) throw invalidArgument('The row', 'a row of the view or a position in its viewport', row);
    return node;
  }
}

export function openTree(client: Client, connection: Connection, name: string): Promise<RemoteTree> {
  return new Promise((resolve, reject) => {
    const state = new TreeSubscription(connection, name, { resolve: () => resolve(tree), reject });
    const tree = new ServedTree(client, connection, name, state);
  });
}
