import type { Table, TableUpdate } from '@tickframe/table';
import { nodeOf } from '@tickframe/table/internal';
import { encodeUpdate } from '@tickframe/wire';
import type { Extent, TableNews } from '../protocol.js';
import { Backlog } from './backlog.js';
import { travellingAttributes } from './catalog.js';
import type { Feed, FeedOwner } from './feed.js';
import { extentOf } from './query.js';
import type { Lease } from './shared-queries.js';

/** Clients that keep up with one table share the work of encoding its updates. */
const encoded = /* @__PURE__ */ new WeakMap<TableUpdate, Uint8Array>();

/** Feeds a client all of a table, a viewport on it, or its downsampled rows. */
export class TableFeed implements Feed {
  private part: { readonly table: Table; readonly start: number; readonly unsubscribe: () => void } | undefined;
  /** Null while a snapshot is due. */
  private backlog: Backlog | null = null;
  private sentSize = -1;
  private readonly unsubscribe: () => void;

  /** Takes over the lease. */
  constructor(
    readonly name: string,
    private readonly source: Lease,
    private readonly owner: FeedOwner,
  ) {
    try {
      this.unsubscribe = source.table.subscribe(owner.changed, owner.failed);
    } catch (error) {
      source.release();
      throw error;
    }
  }

  move(extent: Extent): void {
    const table = extentOf(this.source.table, extent, this.owner.limits);
    const { rows } = nodeOf(table);
    this.closePart();
    this.backlog = null;
    const unsubscribe = table.subscribe((update) => this.backlog?.add(update, rows), this.owner.failed);
    this.part = { table, start: extent.kind === 'viewport' ? extent.start : 0, unsubscribe };
    this.owner.changed();
  }

  take(): TableNews | null {
    const { table, start } = this.part!;
    const sourceSize = this.source.table.size;
    const isResized = sourceSize !== this.sentSize;
    this.sentSize = sourceSize;
    if (this.backlog === null) {
      this.backlog = new Backlog();
      const snapshot = { start, attributes: travellingAttributes(table.attributes) };
      return { update: encodeUpdate(table, { added: table.rowSet }), sourceSize, snapshot };
    }
    const update = this.backlog.take();
    if (update === null) return isResized ? { update: encodeUpdate(table, {}), sourceSize } : null;
    if (!encoded.has(update)) encoded.set(update, encodeUpdate(table, update));
    return { update: encoded.get(update)!, sourceSize };
  }

  close(): void {
    this.closePart();
    this.unsubscribe();
    this.source.release();
  }

  private closePart(): void {
    this.part?.unsubscribe();
    this.part?.table.close();
  }
}
