import type { Filter } from '@tickframe/expression';
import type { TreeEventDetails, TreeSnapshot } from '@tickframe/hierarchical';
import type { UnknownRow } from '@tickframe/table';
import type { SortSpec } from '@tickframe/table-ops';
import type { TickframeError } from '@tickframe/values';
import { decodeData } from '@tickframe/wire';
import { closed } from '../errors.js';
import { ExpansionLog, type ExpansionStep } from '../expansion-log.js';
import type { TreeChange, TreeInfo, TreeNews, TreeViewport } from '../protocol.js';
import { filterToData } from './arguments.js';
import type { Connection, Subscription } from './connection.js';
import { Events } from './events.js';

export interface Arrangement {
  sort: SortSpec;
  filter: readonly Filter<UnknownRow>[];
}

/** The state of a view on the server, kept so that it can be set up again, and the last rows that came from it. */
export class TreeSubscription implements Subscription<TreeNews> {
  readonly events = new Events<TreeEventDetails>([
    'updated',
    'requestfailed',
    'disconnect',
    'reconnect',
    'reconnectfailed',
  ]);
  readonly wanted: Arrangement = { sort: [], filter: [] };
  readonly log = new ExpansionLog();
  /** Steps that the rows do not show yet. */
  readonly unanswered = new Set<ExpansionStep>();
  info!: TreeInfo;
  viewport: TreeViewport | null = null;
  shown: (TreeSnapshot & { readonly start: number }) | null = null;
  /** Why it ended. */
  error: Error | null = null;
  private accepted: Arrangement = { sort: [], filter: [] };
  private fresh: TreeSnapshot | null = null;
  private id = 0;
  private readonly stopRelaying: (() => void)[];

  constructor(
    private readonly connection: Connection,
    private readonly name: string,
    private readonly opened: { resolve(): void; reject(error: Error): void },
  ) {
    connection.subscribe(this);
    this.stopRelaying = (['disconnect', 'reconnect', 'reconnectfailed'] as const).map((type) =>
      connection.events.add(type, ({ detail }) => this.events.emit(type, detail)),
    );
  }

  open(id: number): void {
    const { sort, filter } = this.wanted;
    const { steps } = this.log;
    this.id = id;
    this.accepted = { sort: [], filter: [] };
    this.connection.send({ type: 'openTree', id, name: this.name });
    // Before the filter, which may hide the nodes that they name.
    if (steps.length > 0) void this.change({ expansions: steps });
    if (filter.length > 0) this.arrange('filter', filter);
    if (!Array.isArray(sort) || sort.length > 0) this.arrange('sort', sort);
    // Last, so that no rows come before the rest is in place.
    if (this.viewport !== null) void this.change({ viewport: this.viewport });
  }

  setViewport(viewport: Omit<TreeViewport, 'revision'>): void {
    this.viewport = { ...viewport, revision: (this.viewport?.revision ?? 0) + 1 };
    void this.change({ viewport: this.viewport });
  }

  arrange<Part extends keyof Arrangement>(part: Part, value: Arrangement[Part]): void {
    const next = { ...this.wanted, [part]: value };
    const change = part === 'sort' ? { sort: next.sort } : { filters: next.filter.map(filterToData) };
    this.wanted[part] = value;
    // The refusal of a setting that has since been replaced would be taken for that of the new one.
    const undo = (): boolean => {
      if (this.wanted[part] !== value) return false;
      this.wanted[part] = this.accepted[part];
      return true;
    };
    void this.change(change, () => (this.accepted[part] = value), undo);
  }

  expand(step: ExpansionStep): void {
    this.log.add(step, this.connection.limits);
    this.unanswered.add(step);
    const undo = (): boolean => {
      this.log.delete(step);
      return true;
    };
    void this.change({ expansions: [step] }, undefined, undo).then(() => this.unanswered.delete(step));
  }

  receive({ info, rows, revision }: TreeNews): boolean {
    this.info = info ?? this.info;
    if (rows !== undefined && revision === this.viewport?.revision) {
      this.fresh = decodeData(rows) as TreeSnapshot;
      this.shown = { ...this.fresh, start: this.viewport.start };
    }
    return false;
  }

  show(): void {
    const { fresh } = this;
    this.fresh = null;
    this.opened.resolve();
    if (fresh !== null) this.events.emit('updated', fresh);
  }

  end(error?: Error): void {
    if (this.error !== null) return;
    this.error = error ?? closed('view');
    this.connection.unsubscribe(this.id);
    for (const stop of this.stopRelaying) stop();
    this.opened.reject(this.error);
    if (error !== undefined) this.events.emit('requestfailed', error);
    this.events.rejectWaiting(this.error);
  }

  /** `onRefused` says whether the user is to be told. */
  private async change(change: TreeChange, onAccepted?: () => void, onRefused?: () => boolean): Promise<void> {
    try {
      await this.connection.call({ type: 'changeTree', id: this.id, change });
      onAccepted?.();
    } catch (thrown) {
      const error = thrown as TickframeError;
      // A change that a lost connection swallowed is made again by `open`.
      if (error.code === 'IO_FAILED' || this.error !== null) return;
      if (onRefused?.() === false) return;
      const heard = [
        this.events.emit('requestfailed', error),
        this.events.rejectWaiting(error),
        this.connection.events.emit('requestfailed', error),
      ];
      if (!heard.includes(true)) console.error(error);
    }
  }
}
