import { aggBy } from '@tickframe/aggregation';
import type { Filter } from '@tickframe/expression';
import { scope } from '@tickframe/liveness';
import { type ColumnInfo, Table, type TableAttributes, type TotalsConfig, type UnknownRow } from '@tickframe/table';
import { FILTERS_USAGE, invalidArgument, namesOf, SORT_USAGE, wholeNumber } from '@tickframe/table/internal';
import { type SortSpec, where } from '@tickframe/table-ops';
import { TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { Expansions } from '../expansions.js';
import type { Outline } from '../forest/outline.js';
import { another, Holder } from '../handles.js';
import { columnsOf, type HierarchyNode, hierarchyOf } from '../hierarchy-node.js';
import { formatRows, inspected, PRINTED_ROWS } from '../printing.js';
import type { Expansion, SnapshotOptions, TreeSnapshot } from '../snapshot-types.js';
import { readSnapshot } from '../snapshots.js';
import { unscoped } from '../unscoped.js';
import { arranged, type SortEntries, sortEntriesOf } from './arrangement.js';
import { findColumns } from './find-columns.js';
import { DEFAULT_TOTALS, totalsOf } from './totals.js';
import { milliseconds, TreeEvents } from './tree-events.js';
import type { RowOrPosition, TreeEvent, TreeEventName, TreeTable } from './tree-table.js';
import { ViewportFeed } from './viewport-feed.js';

type Filters = readonly Filter<UnknownRow>[];

/** A view of a hierarchy in this process. Its members are documented in {@link TreeTable}. */
class LocalTreeTable extends Holder implements TreeTable {
  readonly columns: readonly ColumnInfo[];
  readonly constituentColumns: readonly ColumnInfo[] | null;
  sort: SortSpec = [];
  filter: Filters = [];
  private readonly source: Table;
  /** The hierarchy as it was made, and as it is shown. */
  private readonly plain: Table;
  private shown: Table;
  /** The filtered levels. They are kept so that a new sort does not aggregate again. */
  private levels: Table[];
  private sortEntries: SortEntries = [];
  private expansions = new Expansions();
  private viewport: SnapshotOptions | null = null;
  private readonly events = new TreeEvents();
  private readonly feed = new ViewportFeed(this.events, () => this.read());
  private stopListening?: () => void;

  constructor(source: Table, handle: Table, hierarchy: HierarchyNode) {
    super();
    this.columns = columnsOf(hierarchy.levels[0]);
    this.constituentColumns = hierarchy.constituentColumns;
    this.source = this.hold(() => another(source));
    this.plain = this.hold(() => another(handle));
    this.shown = this.hold(() => another(handle));
    this.levels = unscoped(() => this.levelsUnder([]));
  }

  get includeConstituents(): boolean {
    return this.constituentColumns !== null;
  }

  get attributes(): TableAttributes {
    return this.plain.attributes;
  }

  get isRefreshing(): boolean {
    return this.plain.isLive;
  }

  get size(): number {
    return this.viewport === null ? -1 : this.outline().size;
  }

  setViewport(start: number, end: number, columns?: readonly string[] | null, updateInterval = 0): void {
    checkArguments('setViewport', arguments, 4);
    const hierarchy = hierarchyOf(this.shown);
    const names = columns === undefined || columns === null ? undefined : namesOf(columns, 'columns');
    for (const name of names ?? []) hierarchy.column(name);
    const viewport = { start: wholeNumber(start, 'start'), end: wholeNumber(end, 'end', start), columns: names };
    this.feed.interval = milliseconds(updateInterval, 'updateInterval');
    this.viewport = viewport;
    this.listen();
    this.requested();
  }

  async getViewportData(): Promise<TreeSnapshot> {
    return this.read();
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
    const hierarchy = hierarchyOf(this.shown);
    const node = this.labelOf(row);
    // To expand a row that is open already would close what an `expandAll` has opened under it.
    if (descendants || !isExpanded || !this.expansions.isExpanded(hierarchy, node)) {
      const action = !isExpanded ? 'contract' : descendants ? 'expandAll' : 'expand';
      this.expansions.set(hierarchy, { node, action }, descendants);
    }
    this.requested();
  }

  isExpanded(row: RowOrPosition): boolean {
    checkArguments('isExpanded', arguments, 1);
    return this.expansions.isExpanded(hierarchyOf(this.shown), this.labelOf(row));
  }

  expandAll(): void {
    checkArguments('expandAll', arguments, 0);
    this.resetExpansions([{ node: null, action: 'expandAll' }]);
  }

  collapseAll(): void {
    checkArguments('collapseAll', arguments, 0);
    this.resetExpansions([]);
  }

  applySort(sort: SortSpec): SortSpec {
    checkArguments('applySort', arguments, 1, SORT_USAGE);
    const previous = this.sort;
    const entries = sortEntriesOf(this.plain, sort);
    this.show(this.levels, entries);
    this.sort = structuredClone(sort);
    return previous;
  }

  applyFilter(filter: Filter<UnknownRow> | Filters): Filters {
    checkArguments('applyFilter', arguments, 1, FILTERS_USAGE);
    const previous = this.filter;
    const filters = Object.freeze([filter].flat());
    const levels = unscoped(() => this.levelsUnder(filters));
    let unused = levels;
    try {
      this.show(levels, this.sortEntries);
      unused = this.levels;
      this.levels = levels;
    } finally {
      for (const level of unused) level.close();
    }
    this.filter = filters;
    return previous;
  }

  copy(): TreeTable {
    return openView(this.source, this.plain);
  }

  selectDistinct<Name extends string>(columns: readonly Name[]): Table<Pick<UnknownRow, Name>> {
    checkArguments('selectDistinct', arguments, 1);
    return aggBy(this.source, [], columns) as Table<object> as Table<Pick<UnknownRow, Name>>;
  }

  getTotalsTable(config = this.getTotalsTableConfig()): Table {
    checkArguments('getTotalsTable', arguments, 1);
    return scope(() => totalsOf(where(this.source, ...this.filter), config));
  }

  getGrandTotalsTable(config = this.getTotalsTableConfig()): Table {
    checkArguments('getGrandTotalsTable', arguments, 1);
    return totalsOf(this.source, config);
  }

  getTotalsTableConfig(): TotalsConfig {
    return this.attributes.totals ?? DEFAULT_TOTALS;
  }

  findColumn(name: string): ColumnInfo {
    checkArguments('findColumn', arguments, 1);
    return findColumns(this, [name])[0];
  }

  findColumns(names: readonly string[]): ColumnInfo[] {
    checkArguments('findColumns', arguments, 1);
    return findColumns(this, names);
  }

  addEventListener<Name extends TreeEventName>(name: Name, listener: (event: TreeEvent<Name>) => void): () => void {
    const remove = this.events.add(name, listener);
    this.listen();
    return remove;
  }

  removeEventListener<Name extends TreeEventName>(name: Name, listener: (event: TreeEvent<Name>) => void): boolean {
    return this.events.remove(name, listener);
  }

  async nextEvent<Name extends TreeEventName>(name: Name, timeoutMs?: number): Promise<TreeEvent<Name>> {
    checkArguments('nextEvent', arguments, 2);
    if (this.shown.error !== undefined && name !== 'requestfailed') throw this.shown.error;
    this.listen();
    return this.events.next(name, timeoutMs);
  }

  override close(): void {
    this.stopListening?.();
    this.feed.stop();
    this.events.end(new TickframeError('CLOSED', 'This view has been closed'));
    for (const level of this.levels) level.close();
    super.close();
  }

  /** What `console.log` shows in Node. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return inspected('tree view', this.isClosed, () => {
      const { start = 0, end = Infinity, columns } = this.viewport ?? {};
      const window = { start, end: Math.min(end, start + PRINTED_ROWS), columns };
      return formatRows(this, readSnapshot(hierarchyOf(this.shown), this.expansions, window), start);
    });
  }

  private levelsUnder(filters: Filters): Table[] {
    const hierarchy = hierarchyOf(this.plain);
    if (filters.length > 0) return hierarchy.filteredLevels(this.source, filters);
    return hierarchy.levels.map((level) => new Table(level.retain()));
  }

  /** If it throws, the view is as it was. */
  private show(levels: readonly Table[], entries: SortEntries): void {
    const before = this.shown;
    this.shown = this.hold(() => arranged(this.plain, levels, entries));
    this.sortEntries = entries;
    if (this.stopListening !== undefined) {
      this.stopListening();
      this.stopListening = undefined;
      this.listen();
    }
    this.drop(before);
    this.requested();
  }

  /** From here on the graph holds the view, as it does a subscription, so only `close` frees it. */
  private listen(): void {
    this.stopListening ??= hierarchyOf(this.shown).listen(
      () => this.viewport !== null && this.feed.ticked(),
      (error) => this.feed.failed(error),
    );
  }

  private requested(): void {
    if (this.viewport !== null) this.feed.requested();
  }

  private resetExpansions(expansions: readonly Expansion[]): void {
    hierarchyOf(this.shown);
    this.expansions = new Expansions(expansions);
    this.requested();
  }

  private outline(): Outline {
    return this.expansions.outline(hierarchyOf(this.shown));
  }

  private read(): TreeSnapshot {
    const hierarchy = hierarchyOf(this.shown);
    if (this.viewport === null)
      throw new TickframeError('INVALID_ARGUMENT', 'Call setViewport before reading the view');
    return readSnapshot(hierarchy, this.expansions, this.viewport);
  }

  private labelOf(row: RowOrPosition): unknown {
    if (typeof row === 'object' && row?.node !== undefined) return Array.isArray(row.node) ? [...row.node] : row.node;
    const outline = this.outline();
    if (typeof row !== 'number' || !Number.isInteger(row) || row < 0 || row >= outline.size) {
      throw invalidArgument('The row', `a row of the view or a position below ${outline.size}`, row);
    }
    return hierarchyOf(this.shown).read(outline.lines(row, row + 1), [])[0].node;
  }
}

/** Throws before anything is made if the hierarchy is closed or has failed. */
export function openView(source: Table, handle: Table): TreeTable {
  return new LocalTreeTable(source, handle, hierarchyOf(handle));
}
