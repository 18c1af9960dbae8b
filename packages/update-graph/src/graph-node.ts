import { Referent } from '@tickframe/liveness';
import { messageOf, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { UpdateGraph } from './update-graph.js';

interface Listener {
  readonly onChange: () => void;
  readonly onError: ((error: Error) => void) | undefined;
  /** It hears of cycles after this one. */
  readonly since: number;
}

/**
 * A step of a computation. It runs at most once a cycle, after its parents, and only if one of them changed or it asked
 * to. It keeps its parents alive. A node without a graph is constant and never runs.
 */
export abstract class GraphNode extends Referent {
  /** Why this node, or one that it depends on, stopped for good. */
  error: Error | null = null;
  /** @internal Greater than that of every parent. */
  depth = 0;
  /** @internal */
  isQueued = false;
  /** @internal */
  readonly totals = { runs: 0, rows: 0, millis: 0 };
  private readonly parents = new Set<GraphNode>();
  private readonly children = new Set<GraphNode>();
  private readonly listeners = new Set<Listener>();
  private settledStep = -1;
  private announcedStep = -1;

  constructor(
    readonly graph: UpdateGraph | null,
    readonly name: string,
  ) {
    super();
    graph?.nodes.add(this);
    this.onDispose(() => {
      graph?.nodes.delete(this);
      graph?.cancelRequests(this);
      for (const parent of this.parents) parent.children.delete(this);
    });
  }

  /** Does this cycle's work, and calls `changed` if there is something to pass on. A throw fails the node. */
  protected abstract run(): void;

  /** Depends on `parent` from now on. During a cycle, the parent is brought up to date first. */
  addParent(parent: GraphNode): void {
    if (parent.graph === null) return;
    if (parent.graph !== this.graph) {
      throw new TickframeError('GRAPH_MISMATCH', `Cannot combine ${parent.name} with a live input from another graph`);
    }
    // Before the parent runs, to refuse a loop; and after, since running may have given it deeper parents.
    this.placeBelow(parent);
    parent.settle();
    if (parent.error !== null) throw parent.error;
    this.placeBelow(parent);
    this.parents.add(this.manage(parent));
    parent.children.add(this);
  }

  removeParent(parent: GraphNode): void {
    if (!this.parents.delete(parent)) return;
    parent.children.delete(this);
    this.unmanage(parent);
  }

  /**
   * Asks to run in the next cycle, or in the first one at or after `time` on the graph's clock. Of several times only the
   * earliest is kept, so ask for the next when that one has come.
   */
  requestCycle(time = -Infinity): void {
    if (typeof time !== 'number' || Number.isNaN(time)) {
      throw new TickframeError('INVALID_ARGUMENT', `time must be epoch milliseconds, got ${describeValue(time)}`);
    }
    if (this.isAlive && this.error === null) this.graph?.request(this, time);
  }

  /**
   * Asks to run in the cycle that is under way, or in the next one if nodes are not running now. It is for a parent that
   * tells only some of its children of a change.
   */
  wake(): void {
    if (this.graph?.isPropagating) this.graph.enqueue(this);
    else this.requestCycle();
  }

  /** During a cycle, runs whatever this node still waits for, and the node itself. Then its state is safe to read. */
  settle(): void {
    const { graph } = this;
    if (graph === null || !graph.isPropagating || (this.settledStep === graph.clock.step && !this.isQueued)) return;
    const path: [GraphNode, Iterator<GraphNode>][] = [[this, this.parents.values()]];
    while (path.length > 0) {
      const [node, parents] = path[path.length - 1];
      const next = node.settledStep === graph.clock.step ? undefined : parents.next();
      if (next?.done === false) {
        path.push([next.value, next.value.parents.values()]);
      } else {
        path.pop();
        node.settledStep = graph.clock.step;
        if (node.isQueued) graph.execute(node);
      }
    }
  }

  /**
   * Calls back after each later cycle in which the node changed, once every node has run. The listener keeps the node
   * alive until it is removed with the returned function, or until the node fails. If it has already failed, the
   * error is passed on at once.
   */
  listen(onChange: () => void, onError?: (error: Error) => void): () => void {
    this.settle();
    if (this.error !== null) {
      if (onError === undefined) this.graph?.report(this.error);
      else onError(this.error);
      return () => {};
    }
    const listener = { onChange, onError, since: this.graph?.clock.step ?? 0 };
    this.retain().listeners.add(listener);
    return () => this.unlisten(listener);
  }

  /** Queues the children and the listeners. `rows` counts towards the graph's statistics. */
  protected changed(rows = 0): void {
    this.totals.rows += rows;
    for (const child of this.children) child.wake();
    this.announce();
  }

  /** @internal */
  runOrFail(): void {
    try {
      this.run();
    } catch (cause) {
      const message = `${this.name} failed: ${messageOf(cause)}`;
      this.fail(cause instanceof TickframeError ? cause : new TickframeError('UPDATE_FAILED', message, { cause }));
    }
  }

  /** @internal */
  notify(graph: UpdateGraph): void {
    const { error } = this;
    for (const listener of this.listeners) {
      try {
        if (error === null) {
          if (listener.since < graph.clock.step) listener.onChange();
        } else if (listener.onError === undefined) {
          graph.report(error);
        } else {
          listener.onError(error);
        }
      } catch (thrown) {
        graph.report(thrown);
      }
      if (error !== null && this.listeners.delete(listener)) graph.release(this);
    }
  }

  private unlisten(listener: Listener): void {
    if (this.listeners.delete(listener)) this.release();
  }

  private announce(): void {
    const { graph } = this;
    if (graph === null || this.listeners.size === 0 || this.announcedStep === graph.clock.step) return;
    this.announcedStep = graph.clock.step;
    graph.announce(this);
  }

  private fail(error: Error): void {
    const failed = new Set<GraphNode>([this]);
    for (const node of failed) {
      if (node.error !== null) continue;
      node.error = error;
      node.graph?.cancelRequests(node);
      node.announce();
      for (const child of node.children) failed.add(child);
    }
  }

  /** No depth changes until all are known, so that a refused loop leaves the order as it was. */
  private placeBelow(parent: GraphNode): void {
    if (this.depth > parent.depth) return;
    const depths = new Map<GraphNode, number>();
    const raised: [GraphNode, number][] = [[this, parent.depth + 1]];
    for (const [node, depth] of raised) {
      if (node === parent) throw new TickframeError('CYCLE', `${this.name} cannot depend on its own result`);
      if ((depths.get(node) ?? node.depth) >= depth) continue;
      depths.set(node, depth);
      for (const child of node.children) raised.push([child, depth + 1]);
    }
    for (const [node, depth] of depths) node.depth = depth;
  }
}
