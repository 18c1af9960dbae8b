import { TickframeError } from '@tickframe/values';
import { describeValue, fieldlessKindOf, suggest } from '@tickframe/values/internal';
import { LogicalClock } from './clock.js';
import type { GraphNode } from './graph-node.js';

export interface UpdateGraphOptions {
  /** Run a cycle only on `tick()`. */
  readonly manual?: boolean;
  /** The least time between the starts of two automatic cycles, in milliseconds. The default is 16. */
  readonly interval?: number;
  /** The time in epoch milliseconds. The default is `Date.now`. */
  readonly now?: () => number;
  /**
   * Gets what subscribers throw, and failures that a subscriber has no `onError` for. The default logs them.
   * What it throws in turn comes out of `tick` once the cycle is over.
   */
  readonly onError?: (error: unknown) => void;
}

export interface NodeStats {
  readonly name: string;
  readonly runs: number;
  /** Rows added, removed or modified in the node's updates. */
  readonly rows: number;
  /** Time in the node itself, without the nodes that it waited for. */
  readonly millis: number;
}

export interface GraphStats {
  readonly cycles: number;
  readonly lastCycleMillis: number;
  /** Every node that is alive, slowest first, with its totals since it was made. */
  readonly nodes: readonly NodeStats[];
}

/** The longest delay that `setTimeout` honours. */
const MAX_DELAY = 2 ** 31 - 1;

/** Runs nodes in cycles. A cycle runs every affected node in dependency order, and only then calls listeners. */
export class UpdateGraph {
  readonly clock = new LogicalClock();
  readonly manual: boolean;
  readonly interval: number;
  readonly now: () => number;
  /** @internal */
  readonly nodes = new Set<GraphNode>();
  /** @internal Whether nodes are running, as opposed to listeners. */
  isPropagating = false;
  private readonly onError: (error: unknown) => void;
  /** What `onError` itself threw in this cycle. It waits, so that every listener is still called. */
  private readonly unreported: unknown[] = [];
  private dueNext = new Set<GraphNode>();
  private readonly dueAt = new Map<GraphNode, number>();
  private readonly queues: GraphNode[][] = [];
  private shallowest = 0;
  private announced: GraphNode[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private timerServes = Infinity;
  private lastStart = -Infinity;
  private lastCycleMillis = 0;
  /** The time spent in nodes so far, by which one node leaves out that of others that ran inside it. */
  private nodeMillis = 0;

  constructor(options: UpdateGraphOptions = {}) {
    if (typeof options !== 'object' || options === null || Array.isArray(options) || fieldlessKindOf(options)) {
      const problem = `The options of UpdateGraph must be an object, such as { manual: true }, got ${describeValue(options)}`;
      throw new TickframeError('INVALID_ARGUMENT', problem);
    }
    const { manual = false, interval = 16, now = () => Date.now(), onError, ...others } = options;
    for (const name of Object.keys(others)) {
      const hint = suggest(name, ['manual', 'interval', 'now', 'onError']);
      throw new TickframeError('INVALID_ARGUMENT', `UpdateGraph has no option ${describeValue(name)}. ${hint}`);
    }
    if (!Number.isFinite(interval) || interval < 0) {
      throw new TickframeError(
        'INVALID_ARGUMENT',
        `interval must be 0 or more milliseconds, got ${describeValue(interval)}`,
      );
    }
    for (const [name, option] of Object.entries({ now, onError })) {
      if (option === undefined || typeof option === 'function') continue;
      throw new TickframeError('INVALID_ARGUMENT', `${name} must be a function, got ${describeValue(option)}`);
    }
    this.manual = manual;
    this.interval = interval;
    this.now = now;
    this.onError = onError ?? ((error) => console.error(error));
  }

  /** Runs a cycle now. */
  tick(): void {
    this.clock.cycle(() => {
      const start = (this.lastStart = performance.now());
      this.stopTimer();
      try {
        this.propagate();
        const { announced } = this;
        this.announced = [];
        for (const node of announced) node.notify(this);
      } finally {
        this.lastCycleMillis = performance.now() - start;
        if (!this.manual) this.startTimer(this.earliestRequest());
      }
      if (this.unreported.length > 0) throw this.unreported.splice(0)[0];
    });
  }

  stats(): GraphStats {
    const nodes = [...this.nodes].map(({ name, totals }) => ({ name, ...totals })).sort((a, b) => b.millis - a.millis);
    return { cycles: this.clock.step, lastCycleMillis: this.lastCycleMillis, nodes };
  }

  /** @internal */
  request(node: GraphNode, time: number): void {
    if (time === -Infinity) this.dueNext.add(node);
    else if (time < (this.dueAt.get(node) ?? Infinity)) this.dueAt.set(node, time);
    this.startTimer(time);
  }

  /** @internal */
  cancelRequests(node: GraphNode): void {
    this.dueNext.delete(node);
    this.dueAt.delete(node);
    if (this.dueNext.size + this.dueAt.size === 0) this.stopTimer();
  }

  /** @internal */
  execute(node: GraphNode): void {
    node.isQueued = false;
    if (!node.isAlive || node.error !== null) return;
    const before = this.nodeMillis;
    const start = performance.now();
    // A node whose last holder lets go during the run must keep its buffers and parents until the run is over.
    node.retain().runOrFail();
    const total = before + (performance.now() - start);
    node.totals.runs++;
    node.totals.millis += total - this.nodeMillis;
    this.nodeMillis = total;
    this.release(node);
  }

  /** @internal Gives up a count in the midst of a cycle, which a disposer that throws must not stop. */
  release(node: GraphNode): void {
    try {
      node.release();
    } catch (error) {
      this.report(error);
    }
  }

  /** @internal */
  report(error: unknown): void {
    try {
      this.onError(error);
    } catch (thrown) {
      if (this.clock.state === 'idle') throw thrown;
      this.unreported.push(thrown);
    }
  }

  /** @internal */
  enqueue(node: GraphNode): void {
    if (node.isQueued) return;
    node.isQueued = true;
    this.file(node);
  }

  /** @internal */
  announce(node: GraphNode): void {
    this.announced.push(node);
  }

  private file(node: GraphNode): void {
    while (this.queues.length <= node.depth) this.queues.push([]);
    this.queues[node.depth].push(node);
    this.shallowest = Math.min(this.shallowest, node.depth);
  }

  private propagate(): void {
    if (this.dueAt.size > 0) this.enqueueDue(this.now());
    for (const node of this.dueNext) this.enqueue(node);
    this.dueNext = new Set();
    this.isPropagating = true;
    while (this.shallowest < this.queues.length) {
      const node = this.queues[this.shallowest].pop();
      if (node === undefined) this.shallowest++;
      // A node that gained a parent since it was queued now belongs further down.
      else if (node.isQueued && node.depth > this.shallowest) this.file(node);
      else if (node.isQueued) this.execute(node);
    }
    this.isPropagating = false;
  }

  private enqueueDue(now: number): void {
    for (const [node, time] of this.dueAt) {
      if (time > now) continue;
      this.dueAt.delete(node);
      this.enqueue(node);
    }
  }

  private earliestRequest(): number {
    let earliest = this.dueNext.size > 0 ? -Infinity : Infinity;
    for (const time of this.dueAt.values()) earliest = Math.min(earliest, time);
    return earliest;
  }

  /** A timer can fire early. An empty cycle then would hold back the real one by a whole interval. */
  private onTimer(): void {
    this.stopTimer();
    const earliest = this.earliestRequest();
    if (earliest <= this.now()) this.tick();
    else this.startTimer(earliest);
  }

  private startTimer(time: number): void {
    if (this.manual || time >= this.timerServes) return;
    this.stopTimer();
    this.timerServes = time;
    const delay = Math.max(0, time - this.now(), this.lastStart + this.interval - performance.now());
    this.timer = setTimeout(() => this.onTimer(), Math.min(MAX_DELAY, Math.ceil(delay)));
  }

  private stopTimer(): void {
    if (this.timer !== undefined) clearTimeout(this.timer);
    this.timer = undefined;
    this.timerServes = Infinity;
  }
}

/** The automatic graph of every live table that is not given one. */
export const defaultGraph = /* @__PURE__ */ new UpdateGraph();
