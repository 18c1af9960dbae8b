import { unscoped } from '@tickframe/hierarchical/internal';
import { Scope } from '@tickframe/liveness';
import { Table } from '@tickframe/table';
import { buildNode } from '@tickframe/table/internal';
import { UpdateGraph } from '@tickframe/update-graph';
import { decodeUpdate } from '@tickframe/wire';
import { closed } from '../errors.js';
import type { Extent, Query, TableNews } from '../protocol.js';
import type { Connection, Subscription } from './connection.js';
import { MirrorNode } from './mirror-node.js';

export interface PartListener {
  onChange(rows: Table, start: number, sourceSize: number): void;
  onError: ((error: Error) => void) | undefined;
}

/** The rows of a viewport or a series. Nothing is derived from them, so they tick in a graph of their own. */
export class TablePart implements Subscription<TableNews>, Disposable {
  private readonly graph = new UpdateGraph({ manual: true });
  private readonly scope = Scope.peek();
  private readonly id: number;
  private mirror: { readonly node: MirrorNode; readonly table: Table; readonly start: number } | undefined;
  private sourceSize = 0;
  private isClosed = false;

  constructor(
    private readonly connection: Connection,
    private readonly query: Query,
    private extent: Extent,
    private readonly listener: PartListener,
  ) {
    this.id = connection.subscribe(this);
    this.scope?.own(this);
  }

  open(id: number): void {
    this.connection.send({ type: 'openTable', id, query: this.query, extent: this.extent });
  }

  move(extent: Extent): void {
    if (this.isClosed) throw closed(extent.kind);
    this.connection.send({ type: 'move', id: this.id, extent });
    this.extent = extent;
  }

  receive({ update, snapshot, sourceSize }: TableNews): boolean {
    const decoded = decodeUpdate(update);
    this.sourceSize = sourceSize;
    if (snapshot === undefined) {
      this.mirror!.node.queue(decoded, false);
      this.graph.tick();
      if (this.mirror!.table.error) throw this.mirror!.table.error;
    } else {
      this.mirror?.table.close();
      const node = buildNode(() => new MirrorNode(this.graph, decoded));
      this.mirror = { node, table: unscoped(() => new Table(node)), start: snapshot.start };
    }
    return false;
  }

  show(): void {
    this.listener.onChange(this.mirror!.table, this.mirror!.start, this.sourceSize);
  }

  end(error?: Error): void {
    this[Symbol.dispose]();
    if (error !== undefined) (this.listener.onError ?? console.error)(error);
  }

  [Symbol.dispose](): void {
    this.isClosed = true;
    this.scope?.disown(this);
    this.connection.unsubscribe(this.id);
    this.mirror?.table.close();
  }
}
