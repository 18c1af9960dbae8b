import type { ColumnSource } from '@tickframe/column-source';
import { Scope } from '@tickframe/liveness';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import { type ColumnType, TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { invalidArgument } from './arguments.js';
import { mergeAttributes, NO_ATTRIBUTES, pickAttributes, type TableAttributes } from './attributes.js';
import { formatTable, type GridOptions } from './reading/grid.js';
import { readColumns, type ReadOptions, readRows } from './reading/read.js';
import { openViewport, type Viewport, type ViewportInfo, type ViewportOptions } from './reading/viewport.js';
import type { ColumnName, ColumnsOf, UnknownRow } from './row-types.js';
import { buildNode, type TableNode } from './table-node.js';
import type { TableUpdate } from './update.js';

export interface ColumnInfo<Name extends string = string> {
  readonly name: Name;
  readonly type: ColumnType;
}

const forgotten = /* @__PURE__ */ new FinalizationRegistry<TableNode>((node) => node.release());

/** A handle on a static or live table. The table ticks for as long as a handle, a child or a subscription holds it. */
export class Table<Row extends object = UnknownRow> implements Disposable {
  readonly columns: readonly ColumnInfo<ColumnName<Row>>[];
  readonly isLive: boolean;
  // Private at run time too, so that logging or comparing a handle does not walk the whole graph.
  #node: TableNode | null;
  readonly #scope = Scope.peek();
  #attributes = NO_ATTRIBUTES;

  /** @internal Takes over one count on `node`. Tables come from sources and verbs. */
  constructor(node: TableNode) {
    this.#node = node;
    this.isLive = node.graph !== null;
    this.columns = Object.freeze(
      [...node.columns].map(([name, { type }]) => ({ name: name as ColumnName<Row>, type })),
    );
    this.#scope?.own(this);
    if (this.isLive) forgotten.register(this, node, this);
  }

  get size(): number {
    return this.node().rows.size;
  }

  get isClosed(): boolean {
    return this.#node === null;
  }

  /** Why the table, or one that it is derived from, has failed. */
  get error(): Error | undefined {
    return this.#node?.error ?? undefined;
  }

  /** The row keys. The set changes as the table ticks. */
  get rowSet(): ReadonlyRowSet {
    return this.node().rows;
  }

  /** They belong to the handle, and pass through the verbs whose result has every one of its columns. */
  get attributes(): TableAttributes {
    return this.#attributes;
  }

  /** A new handle on the same table, with these attributes added or replaced. */
  withAttributes(attributes: TableAttributes<ColumnName<Row>>): Table<Row> {
    checkArguments('withAttributes', arguments, 1);
    const node = this.node();
    return this.describedHandle(mergeAttributes(this.#attributes, attributes, node.columns), node.retain());
  }

  /** A new handle with only these attributes. */
  keepAttributes(names: readonly string[]): Table<Row> {
    checkArguments('keepAttributes', arguments, 1);
    return this.describedHandle(pickAttributes(this.#attributes, names, true), this.node().retain());
  }

  /** A new handle without these attributes. */
  dropAttributes(names: readonly string[]): Table<Row> {
    checkArguments('dropAttributes', arguments, 1);
    return this.describedHandle(pickAttributes(this.#attributes, names, false), this.node().retain());
  }

  column<Name extends ColumnName<Row>>(name: Name): ColumnSource<Row[Name]> {
    return this.node().column(name) as ColumnSource<Row[Name]>;
  }

  toRows(options?: ReadOptions<never> & { columns?: undefined }): Row[];
  toRows<Name extends ColumnName<Row>>(options: ReadOptions<Name>): Pick<Row, Name>[];
  toRows(options: ReadOptions = {}): object[] {
    checkArguments('toRows', arguments, 1);
    return readRows(this.node(), options);
  }

  toColumns(options?: ReadOptions<never> & { columns?: undefined }): ColumnsOf<Row>;
  toColumns<Name extends ColumnName<Row>>(options: ReadOptions<Name>): ColumnsOf<Pick<Row, Name>>;
  toColumns(options: ReadOptions = {}): object {
    checkArguments('toColumns', arguments, 1);
    return Object.fromEntries(readColumns(this.node(), options).columns);
  }

  /** The first rows as an aligned grid. */
  toString(options: GridOptions = {}): string {
    return formatTable(this.node(), options);
  }

  /**
   * Calls `onUpdate` after each cycle that changed the table, and `onError` once if the table fails. Returns the function
   * that unsubscribes.
   */
  subscribe(onUpdate: (update: TableUpdate) => void, onError?: (error: Error) => void): () => void {
    checkArguments('subscribe', arguments, 2);
    if (typeof onUpdate !== 'function') throw invalidArgument('onUpdate', 'a function', onUpdate);
    if (onError !== undefined && typeof onError !== 'function') throw invalidArgument('onError', 'a function', onError);
    if (this.error !== undefined && onError !== undefined) {
      onError(this.error);
      return () => {};
    }
    const node = this.node();
    return node.listen(() => onUpdate(node.update!), onError);
  }

  /** Calls `onRows` with the rows from `start` up to `end`: at once, and whenever they or the table's size change. */
  viewport<Name extends ColumnName<Row> = ColumnName<Row>>(
    options: ViewportOptions<Name>,
    onRows: (rows: Pick<Row, Name>[], info: ViewportInfo) => void,
    onError?: (error: Error) => void,
  ): Viewport {
    checkArguments('viewport', arguments, 3);
    return openViewport(this.node(), options, onRows as (rows: object[], info: ViewportInfo) => void, onError);
  }

  /** Drops this handle. Closing it again does nothing. */
  close(): void {
    const node = this.#node;
    if (node === null) return;
    this.#node = null;
    this.#scope?.disown(this);
    forgotten.unregister(this);
    node.release();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal What `console.log` shows in Node. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    if (this.isClosed) return '[closed table]';
    return this.error === undefined ? this.toString() : `[failed table: ${this.error.message}]`;
  }

  /** @internal Makes the handles of derived tables. A subclass overrides it, so that verbs give that subclass. */
  protected handleFor<Result extends object>(node: TableNode): Table<Result> {
    return new Table(node);
  }

  private describedHandle<Result extends object>(attributes: TableAttributes, node: TableNode): Table<Result> {
    const handle = this.handleFor<Result>(node);
    handle.#attributes = attributes;
    return handle;
  }

  private node(isDemanded = true): TableNode {
    const node = this.#node;
    if (node === null)
      throw new TickframeError('CLOSED', 'This table has been closed, by close() or by a scope that did not return it');
    node.settle();
    if (node.error !== null) throw node.error;
    if (isDemanded) node.demand();
    return node;
  }
}

/** The up-to-date node behind a handle. Throws if the handle is closed or the table has failed. */
export function nodeOf<Row extends object>(table: Table<Row>): TableNode {
  return checkedNode(table, true);
}

function checkedNode<Row extends object>(table: Table<Row>, isDemanded: boolean): TableNode {
  if (!(table instanceof Table)) throw invalidArgument('The source', 'a table', table);
  return table['node'](isDemanded);
}

/** A handle of the same kind as `like`, which takes over one count on `node`. */
export function handleLike<Result extends object, Row extends object>(
  like: Table<Row>,
  node: TableNode,
): Table<Result> {
  return like['handleFor'](node);
}

/**
 * The frame of a verb: builds nodes on the node of `table`, and returns the result as the same kind of handle.
 * Without `isDemanded`, `build` must demand the source before it reads it.
 */
export function derive<Result extends object, Row extends object>(
  table: Table<Row>,
  build: (source: TableNode) => TableNode,
  isDemanded = true,
): Table<Result> {
  const source = checkedNode(table, isDemanded);
  const node = buildNode(() => build(source));
  const keepsColumns = table.columns.every(({ name }) => node.columns.has(name));
  return table['describedHandle'](keepsColumns ? table.attributes : NO_ATTRIBUTES, node);
}
