import { describeValue, TickframeError } from '@tickframe/values';
import { LogicalClock } from './clock.js';
import type { GraphNode } from './graph-node.js';

export interface UpdateGraphOptions {
  /** Run a cycle only on `tick()`. */
  readonly manual?: boolean;
  /** The least time between the starts of two automatic cycles, in milliseconds. The default is 16. */
  readonly interval?: number;
  /** The time in epoch milliseconds. The default is `Date.now`. */
  readonly now?: () => number;
  /** Gets what subscribers throw, and failures that a subscriber has no `onError` for. The default logs them. */
  readonly onError?: (error: unknown) => void;
}

export interface NodeStats {
  readonly name: string;
  readonly runs: number;
  /** Rows added, removed or modified in the node's updates. */
  readonly rows: number;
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
  readonly onError: (error: unknown) => void;
  /** @internal */
  readonly nodes = new Set<GraphNode>();
  /** @internal Whether nodes are running, as opposed to listeners. */
  isPropagating = false;
  private readonly requests = new Map<GraphNode, number>();
  private readonly queues: GraphNode[][] = [];
  private shallowest = 0;
  private announced: GraphNode[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private timerServes = Infinity;
  private lastStart = -Infinity;
  private lastCycleMillis = 0;

  constructor({ manual = false, interval = 16, now = () => Date.now(), onError }: UpdateGraphOptions = {}) {
    if (!Number.isFinite(interval) || interval < 0) {
      throw new TickframeError(
        'INVALID_ARGUMENT',
        `interval must be 0 or more milliseconds, got ${describeValue(interval)}`,
      );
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
        for (const time of this.requests.values()) this.startTimer(time);
      }
    });
  }

  stats(): GraphStats {
    const nodes = [...this.nodes].map(({ name, totals }) => ({ name, ...totals })).sort((a, b) => b.millis - a.millis);
    return { cycles: this.clock.step, lastCycleMillis: this.lastCycleMillis, nodes };
  }

  /** @internal */
  request(node: GraphNode, time: number): void {
    if (time < (this.requests.get(node) ?? Infinity)) this.requests.set(node, time);
    this.startTimer(time);
  }

  /** @internal */
  forget(node: GraphNode): void {
    this.nodes.delete(node);
    if (this.requests.delete(node) && this.requests.size === 0) this.stopTimer();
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
    for (const [node, time] of this.requests) {
      if (time > -Infinity && time > this.now()) continue;
      this.requests.delete(node);
      this.enqueue(node);
    }
    this.isPropagating = true;
    while (this.shallowest < this.queues.length) {
      const node = this.queues[this.shallowest].pop();
      if (node === undefined) this.shallowest++;
      // A node that gained a parent since it was queued now belongs further down.
      else if (node.isQueued && node.depth > this.shallowest) this.file(node);
      else if (node.isQueued) node.execute();
    }
    this.isPropagating = false;
  }

  private startTimer(time: number): void {
    if (this.manual || time >= this.timerServes) return;
    this.stopTimer();
    this.timerServes = time;
    const delay = Math.max(0, time - this.now(), this.lastStart + this.interval - performance.now());
    this.timer = setTimeout(() => this.tick(), Math.min(MAX_DELAY, Math.ceil(delay)));
  }

  private stopTimer(): void {
    if (this.timer !== undefined) clearTimeout(this.timer);
    this.timer = undefined;
    this.timerServes = Infinity;
  }
}

/** The automatic graph of every live table that is not given one. */
export const defaultGraph = /* @__PURE__ */ new UpdateGraph();
