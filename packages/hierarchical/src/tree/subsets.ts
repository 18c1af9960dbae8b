import { grown } from '@tickframe/chunk/internal';
import { RandomBuilder } from '@tickframe/rowset';
import { SubsetNode, type TableNode, type Verdict } from '@tickframe/table/internal';
import { ROOT } from '../forest/forest.js';
import type { TreeNode } from './tree-node.js';

/** Some of the rows of a tree's source, chosen by where they stand in the tree. */
abstract class TreeSubsetNode extends SubsetNode {
  constructor(
    name: string,
    protected readonly tree: TreeNode,
    others: readonly TableNode[] = [],
  ) {
    super(tree.source, { name, changes: 'any', parents: [tree, ...others] });
  }

  protected abstract includes(node: number): boolean;

  /** Given the nodes that have changed, it adds those that they affect. */
  protected spread?(nodes: number[]): void;

  protected load(): void {
    const nodes: number[] = [];
    this.tree.forEachNode(this.tree.source.rows, (node) => nodes.push(node));
    this.rows.resetTo(this.judge(nodes).inside);
  }

  protected run(): void {
    const { tree } = this;
    const { update } = tree.source;
    if (update === null) return;
    const nodes = Array.from(tree.touched.slots.subarray(0, tree.touched.size));
    tree.forEachNode(update.modified, (node) => nodes.push(node));
    this.follow(update, () => this.judge(nodes));
  }

  private judge(nodes: number[]): Verdict {
    this.spread?.(nodes);
    const { rowKeys } = this.tree.forest;
    const inside = new RandomBuilder();
    const outside = new RandomBuilder();
    for (const node of nodes) if (rowKeys[node] >= 0) (this.includes(node) ? inside : outside).add(rowKeys[node]);
    return { inside: inside.build(), outside: outside.build() };
  }
}

export class TopRowsNode extends TreeSubsetNode {
  constructor(tree: TreeNode) {
    super('tree.root', tree);
    this.load();
  }

  protected includes(node: number): boolean {
    return this.tree.forest.parentOf(node) === ROOT;
  }
}

/** The rows of `matches` and their ancestors. A change climbs only as far as it makes rows enter or leave. */
export class WithAncestorsNode extends TreeSubsetNode {
  private includedChildren = new Int32Array(0);
  /** The parent whose count has the node in it, or −1. */
  private countedBy = new Int32Array(0);

  constructor(
    tree: TreeNode,
    private readonly matches: TableNode,
  ) {
    super('tree.filter', tree, [matches]);
    this.load();
  }

  protected includes(node: number): boolean {
    const rowKey = this.tree.forest.rowKeys[node];
    return rowKey >= 0 && (this.includedChildren[node] > 0 || this.matches.rows.has(rowKey));
  }

  protected override spread(nodes: number[]): void {
    const limit = this.tree.forest.rowKeys.length;
    const counts = (this.includedChildren = grown(this.includedChildren, limit));
    const countedBy = (this.countedBy = grown(this.countedBy, limit, -1));
    for (const node of nodes) {
      const before = countedBy[node];
      const after = (countedBy[node] = this.includes(node) ? this.tree.links.parentOf(node) : -1);
      if (before === after) continue;
      if (before >= 0 && --counts[before] === 0) nodes.push(before);
      if (after >= 0 && counts[after]++ === 0) nodes.push(after);
    }
  }
}
