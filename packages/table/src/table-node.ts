import { type ColumnSource, StoredColumn } from '@tickframe/column-source';
import { applyChange, type ReadonlyRowSet, type RowChange, TrackingRowSet } from '@tickframe/rowset';
import { type CycleParticipant, GraphNode, type UpdateGraph } from '@tickframe/update-graph';
import { type ColumnType, TickframeError } from '@tickframe/values';
import { describeValue, unknownColumn } from '@tickframe/values/internal';
import { type Changes, makeUpdate, type TableUpdate } from './update.js';

export interface TableNodeOptions {
  /** The verb, as errors and statistics show it. */
  readonly name: string;
  /** Ignored when there is no graph: the table is then static. */
  readonly changes: Changes;
  readonly parents?: readonly GraphNode[];
  /** For a source. Other nodes take the graph of their live parents. */
  readonly graph?: UpdateGraph;
  /** A parent's row set, for a node that has exactly its rows. */
  readonly sharedRows?: TrackingRowSet;
}

interface Closable {
  close(): void;
}

let underConstruction: TableNode[] | null = null;

/** A table's state and its step in the graph. Users hold it through a `Table`. Make one inside `buildNode`. */
export abstract class TableNode extends GraphNode implements CycleParticipant {
  readonly changes: Changes;
  /** Narrows the changes `any`: rows are only appended, except that a cycle may first remove them all. */
  appendsUntilCleared = false;
  readonly rows: TrackingRowSet;
  /** What this cycle did, from when the node publishes it until the cycle ends. */
  update: TableUpdate | null = null;
  private readonly columnsByName = new Map<string, ColumnSource>();
  private readonly ownsRows: boolean;
  private readonly stored: StoredColumn[] = [];
  private readonly buffers: Closable[] = [];

  constructor({ name, changes, parents = [], graph, sharedRows }: TableNodeOptions) {
    super(graph ?? parents.find((parent) => parent.graph !== null)?.graph ?? null, name);
    this.changes = this.graph === null ? 'none' : changes;
    this.rows = sharedRows ?? new TrackingRowSet();
    this.ownsRows = sharedRows === undefined;
    underConstruction?.push(this);
    this.onDispose(() => this.closeBuffers());
    for (const parent of parents) this.addParent(parent);
  }

  get columns(): ReadonlyMap<string, ColumnSource> {
    return this.columnsByName;
  }

  column(name: string): ColumnSource {
    const column = this.columnsByName.get(name);
    if (column === undefined) throw unknownColumn(name, this.columnsByName.keys());
    return column;
  }

  /** Comes before a handle is read or built on. A node that has put off its work does it now. */
  demand(): void {}

  endCycle(): void {
    this.update = null;
    if (this.ownsRows) this.rows.endCycle();
  }

  /** Returns the buffers of every reader to the pool. They are borrowed again when next needed. */
  closeBuffers(): void {
    for (const buffer of this.buffers) buffer.close();
  }

  /** Ties a reader or a buffer to the node's life. */
  own<T extends Closable>(buffer: T): T {
    this.buffers.push(buffer);
    return buffer;
  }

  protected addColumn(name: string, column: ColumnSource): void {
    if (this.columnsByName.has(name)) {
      throw new TickframeError('DUPLICATE_COLUMN', `${this.name} would give two columns named ${describeValue(name)}`);
    }
    this.columnsByName.set(name, column);
  }

  /** Storage by this node's row keys, with previous values. `rowsChanged` keeps it in step with them. */
  protected store(type: ColumnType, elementType?: ColumnType): StoredColumn {
    const column = new StoredColumn(type, { clock: this.graph?.clock, elementType });
    this.stored.push(column);
    return column;
  }

  /** Applies a change to the node's own rows. Call it, or `rowsChanged`, once a cycle and before writing stored columns. */
  protected changeRows(change: RowChange): void {
    applyChange(this.rows, change);
    this.rowsChanged(change);
  }

  /** Reports a change that the rows have already been through, or with no argument, that they have just been loaded. */
  protected rowsChanged(change?: RowChange, moved?: ReadonlyRowSet): void {
    if (change !== undefined && this.ownsRows) {
      this.rows.track(change, moved);
      this.graph!.clock.atCycleEnd(this);
    }
    for (const column of this.stored) column.follow(this.rows);
  }

  /** Passes on this cycle's update, unless it is empty. The rows and columns must already show its result. */
  protected publish(parts: Partial<TableUpdate>): void {
    const update = makeUpdate(parts);
    const rowCount = update.removed.size + update.added.size + update.modified.size;
    if (rowCount === 0 && update.shifts.size === 0) return;
    this.update = update;
    this.graph!.clock.atCycleEnd(this);
    this.changed(rowCount);
  }
}

/** A node with one parent, which runs only when that parent has an update. */
export abstract class DerivedNode extends TableNode {
  constructor(
    protected readonly source: TableNode,
    options: { name: string; changes?: Changes; sharesRows?: boolean },
  ) {
    super({
      name: options.name,
      changes: options.changes ?? source.changes,
      parents: [source],
      sharedRows: options.sharesRows ? source.rows : undefined,
    });
    if (options.sharesRows && options.changes === undefined) this.appendsUntilCleared = source.appendsUntilCleared;
  }

  protected abstract onUpdate(update: TableUpdate): void;

  protected run(): void {
    if (this.source.update !== null) this.onUpdate(this.source.update);
  }
}

/**
 * Runs `build`, which may make several nodes, and returns its result with one count for the caller. The other
 * nodes live on only if the result holds them. When `build` throws, none is left behind.
 */
export function buildNode<Node extends TableNode>(build: () => Node): Node {
  const outer = underConstruction;
  const made: TableNode[] = (underConstruction = []);
  try {
    return build().retain();
  } finally {
    underConstruction = outer;
    for (const node of made) {
      node.closeBuffers();
      node.release();
    }
  }
}
