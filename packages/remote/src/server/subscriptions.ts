import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { errorToData, malformed } from '../errors.js';
import { checkLimit, type Limits } from '../limits.js';
import type { Ending, Extent, Frame, Query, TableNews, TreeChange, TreeNews } from '../protocol.js';
import type { Catalog } from './catalog.js';
import type { Feed, FeedOwner } from './feed.js';
import type { SharedQueries } from './shared-queries.js';
import { TableFeed } from './table-feed.js';
import { TreeFeed } from './tree-feed.js';

/** One client's feeds, by the ids that it chose. An id that is unknown may have just ended, so it is ignored. */
export class Subscriptions {
  readonly feeds = new Map<number, Feed>();
  readonly endings = new Map<number, Ending>();

  constructor(
    private readonly catalog: Catalog,
    private readonly queries: SharedQueries,
    private readonly limits: Limits,
    private readonly changed: () => void,
  ) {}

  openTable(id: number, query: Query, extent: Extent): void {
    this.open(id, (owner) => new TableFeed(query.name, this.queries.lease(query), owner));
    this.move(id, extent);
  }

  openTree(id: number, name: string): void {
    this.open(id, (owner) => new TreeFeed(name, this.catalog.hierarchy(name), owner));
  }

  move(id: number, extent: Extent): void {
    const feed = this.feeds.get(id);
    if (feed instanceof TableFeed) this.attempt(id, () => feed.move(extent));
  }

  changeTree(id: number, change: TreeChange): void {
    const feed = this.feeds.get(id);
    if (feed instanceof TreeFeed) feed.change(change);
  }

  close(id: number): void {
    this.feeds.get(id)?.close();
    this.feeds.delete(id);
    this.endings.delete(id);
  }

  nameChanged(name: string, isReplaced: boolean): void {
    const error = errorToData(new TickframeError('CLOSED', `${describeValue(name)} is no longer served`));
    for (const [id, feed] of this.feeds)
      if (feed.name === name) this.end(id, isReplaced ? { replaced: true } : { error });
  }

  take(): Pick<Frame, 'news' | 'endings'> {
    const news: [number, TableNews | TreeNews][] = [];
    for (const [id, feed] of this.feeds) {
      const item = this.attempt(id, () => feed.take());
      if (item) news.push([id, item]);
    }
    const endings = [...this.endings];
    this.endings.clear();
    return { news, endings };
  }

  private open(id: number, make: (owner: FeedOwner) => Feed): void {
    if (this.feeds.has(id)) throw malformed('an id is in use');
    const { limits, changed } = this;
    this.attempt(id, () => {
      checkLimit(limits, 'subscriptions', this.feeds.size + 1);
      this.feeds.set(id, make({ limits, changed, failed: (error) => this.end(id, { error: errorToData(error) }) }));
    });
  }

  private attempt<T>(id: number, work: () => T): T | void {
    try {
      return work();
    } catch (error) {
      this.end(id, { error: errorToData(error) });
    }
  }

  private end(id: number, ending: Ending): void {
    this.close(id);
    this.endings.set(id, ending);
    this.changed();
  }
}
