import { GraphNode } from '@tickframe/update-graph';

/** A node that calls `work`, and passes on a change unless that returns false. */
export class Step extends GraphNode {
  runs = 0;

  constructor(
    graph,
    name,
    parents = [],
    public work = (_self): unknown => true,
  ) {
    super(graph, name);
    for (const parent of parents) this.addParent(parent);
  }

  protected run() {
    this.runs++;
    if (this.work(this) !== false) this.changed(1);
  }
}

export function fail(message): never {
  throw new Error(message);
}
