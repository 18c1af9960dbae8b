import type { HierarchicalTable, TreeSnapshot, TreeTable } from '@tickframe/hierarchical';
import { unscoped } from '@tickframe/hierarchical/internal';
import { encodeData } from '@tickframe/wire';
import { unknownToServer } from '../errors.js';
import { ExpansionLog, type ExpansionStep } from '../expansion-log.js';
import { checkLimit, checkViewport } from '../limits.js';
import type { TreeChange, TreeInfo, TreeNews } from '../protocol.js';
import { travellingAttributes } from './catalog.js';
import type { Feed, FeedOwner } from './feed.js';
import { filtersOf } from './query.js';

/** Feeds a client the viewport of a view that the client steers. */
export class TreeFeed implements Feed {
  private readonly view: TreeTable;
  private readonly log = new ExpansionLog();
  private stepsSinceReplay = 0;
  private info: TreeInfo | undefined;
  private rows: TreeSnapshot | undefined;
  private revision = 0;

  constructor(
    readonly name: string,
    hierarchy: HierarchicalTable,
    private readonly owner: FeedOwner,
  ) {
    const view = (this.view = unscoped(() => hierarchy.view()));
    this.info = {
      columns: view.columns,
      constituentColumns: view.constituentColumns,
      attributes: travellingAttributes(view.attributes),
      totals: view.getTotalsTableConfig(),
      isLive: view.isRefreshing,
    };
    view.addEventListener('requestfailed', ({ detail }) => owner.failed(detail));
    view.addEventListener('updated', ({ detail }) => {
      this.rows = detail;
      owner.changed();
    });
    owner.changed();
  }

  change(change: TreeChange): void {
    const { limits } = this.owner;
    if ('sort' in change) {
      this.view.applySort(change.sort);
    } else if ('filters' in change) {
      this.view.applyFilter(filtersOf(change.filters, limits));
    } else if ('expansions' in change) {
      checkLimit(limits, 'expansions', change.expansions.length);
      for (const step of change.expansions) this.expand(step);
    } else if ('viewport' in change) {
      const { start, end, columns, interval, revision } = change.viewport;
      checkViewport(limits, start, end);
      this.view.setViewport(start, end, columns, interval);
      this.revision = Number(revision);
    } else {
      throw unknownToServer('change to a view');
    }
  }

  take(): TreeNews | null {
    const { info, rows, revision } = this;
    this.info = this.rows = undefined;
    return info || rows ? { info, rows: rows && encodeData(rows), revision } : null;
  }

  close(): void {
    this.view.close();
  }

  private expand(step: ExpansionStep): void {
    this.log.add(step, this.owner.limits);
    try {
      this.apply(step);
    } catch (error) {
      this.log.delete(step);
      throw error;
    }
    if (++this.stepsSinceReplay <= this.owner.limits.expansions) return;
    // A view keeps every step that names a missing node, repeats included. The log has no repeats.
    this.stepsSinceReplay = 0;
    for (const each of [{ all: false }, ...this.log.steps]) this.apply(each);
  }

  private apply(step: ExpansionStep): void {
    if (!('all' in step)) this.view.setExpanded({ node: step.node }, step.isExpanded, step.descendants);
    else if (step.all) this.view.expandAll();
    else this.view.collapseAll();
  }
}
