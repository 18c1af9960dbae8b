import { unscoped } from '@tickframe/hierarchical/internal';
import type { TableAttributes } from '@tickframe/table';
import { buildNode } from '@tickframe/table/internal';
import { decodeUpdate } from '@tickframe/wire';
import { Table } from 'tickframe';
import { closed } from '../errors.js';
import type { Query, TableNews } from '../protocol.js';
import type { Connection, Subscription } from './connection.js';
import { MirrorNode } from './mirror-node.js';

/** Keeps a mirror current for as long as something else holds it. */
class Follower implements Subscription<TableNews> {
  private node: MirrorNode | undefined;
  private readonly id: number;

  /** `first` is dropped once it is settled, since a promise holds its result, and a forgotten handle must be freed. */
  constructor(
    private readonly connection: Connection,
    private readonly query: Query,
    private first: { resolve(table: Table): void; reject(error: Error): void } | null,
  ) {
    this.id = connection.subscribe(this);
  }

  open(id: number): void {
    this.connection.send({ type: 'openTable', id, query: this.query, extent: { kind: 'whole' } });
  }

  receive({ update, snapshot }: TableNews): boolean {
    const decoded = decodeUpdate(update);
    if (this.node !== undefined) {
      this.node.queue(decoded, snapshot !== undefined);
      return true;
    }
    const node = (this.node = buildNode(() => new MirrorNode(this.connection.graph, decoded)));
    node.onDispose(() => this.connection.unsubscribe(this.id));
    this.first!.resolve(handleOn(node, snapshot!.attributes));
    this.first = null;
    return false;
  }

  show(): void {
    if (this.node!.error !== null) this.connection.unsubscribe(this.id);
  }

  end(error?: Error): void {
    this.first?.reject(error ?? closed('client'));
    if (error === undefined || this.node === undefined) return;
    this.node.failWith(error);
    this.connection.graph.tick();
  }
}

function handleOn(node: MirrorNode, attributes: TableAttributes): Table {
  return unscoped(() => new Table(node).withAttributes(attributes) as Table);
}

export function follow(connection: Connection, query: Query): Promise<Table> {
  return new Promise((resolve, reject) => new Follower(connection, query, { resolve, reject }));
}
