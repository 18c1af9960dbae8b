import { Chunk, sortPositions } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { TouchedSlots } from '@tickframe/grouping/internal';
import { closeOf, indexOfToken, openOf, Tour } from './tour.js';

/** The node above a hierarchy's top rows. It is never shown. */
export const ROOT = 0;
/** The parent of a node that exists, but hangs from nothing. */
export const NO_PARENT = -1;
const ABSENT = -2;

/** Moving one node costs about as much as laying out this many afresh. */
const MOVE_COST = 16;
const FEW_MOVES = 64;

/**
 * The shape of a hierarchy. Nodes are small integers, and siblings stand in order of their row keys. Changes are noted
 * one by one and take effect together, so only the state that they end in has to be a forest.
 */
export class Forest {
  readonly tour = new Tour();
  /** Each node's row, or −1. The owner writes it, and calls `place` too unless the node keeps its place among its siblings. */
  rowKeys = Float64Array.of(-1);
  /** It changes whenever the shape does. */
  version = 0;
  private parents = Int32Array.of(NO_PARENT);
  private childCounts = new Int32Array(1);
  private limit = 1;
  private readonly moved = new TouchedSlots();

  constructor() {
    this.moved.grow(this.limit);
    this.rebuild();
  }

  /** Makes room for nodes below `limit`. */
  grow(limit: number): void {
    if (limit <= this.limit) return;
    this.limit = limit;
    this.rowKeys = grown(this.rowKeys, limit, -1);
    this.parents = grown(this.parents, limit, ABSENT);
    this.childCounts = grown(this.childCounts, limit);
    this.moved.grow(limit);
  }

  has(node: number): boolean {
    return this.parents[node] !== ABSENT;
  }

  parentOf(node: number): number {
    return this.parents[node];
  }

  childCount(node: number): number {
    return this.childCounts[node];
  }

  /** Adds a node, or moves it with its descendants. */
  place(node: number, parent: number): void {
    const { parents, childCounts } = this;
    if (parents[node] >= 0) childCounts[parents[node]]--;
    if (parent >= 0) childCounts[parent]++;
    parents[node] = parent;
    this.moved.add(node);
  }

  /** Before the commit, the node must be placed again, or else each of its children be moved or removed. */
  remove(node: number): void {
    this.place(node, ABSENT);
  }

  /** Applies the changes. If they made a cycle it returns the nodes on it, and the forest is of no further use. */
  commit(): number[] | null {
    const { moved } = this;
    if (moved.size === 0) return null;
    this.version++;
    const stuck = moved.size > FEW_MOVES + this.limit / MOVE_COST ? this.rebuild() : this.move();
    moved.clear();
    return stuck === null ? null : this.cycleAbove(stuck);
  }

  /** Like `rebuild`, it returns a node that is on or under a cycle, if there is one. */
  private move(): number | null {
    const { tour, parents } = this;
    const nodes = this.moved.slots.subarray(0, this.moved.size);
    for (const node of nodes) tour.detach(node);
    for (const node of nodes) {
      const parent = parents[node];
      if (parent < 0) continue;
      const treap = tour.treapOf(openOf(parent));
      if (treap === tour.treapOf(openOf(node))) return node;
      tour.attach(node, this.tokenAfter(this.rowKeys[node], parent, treap));
    }
    return null;
  }

  /** The token in front of which a row belongs among a node's children. */
  private tokenAfter(rowKey: number, parent: number, treap: number): number {
    const { tour } = this;
    const start = tour.gapAfter(openOf(parent));
    let token = closeOf(parent);
    let low = 0;
    let high = tour.countSiblings(treap, start, tour.gapBefore(token));
    // The last child is tried first, because most new rows go to the end.
    for (let middle = high - 1; low < high; middle = (low + high) >> 1) {
      const sibling = tour.nthSibling(treap, start, middle);
      if (this.rowKeys[sibling] < rowKey) {
        low = middle + 1;
      } else {
        high = middle;
        token = openOf(sibling);
      }
    }
    return token;
  }

  private rebuild(): number | null {
    const { tour, parents, rowKeys, limit } = this;
    const nodes = new Int32Array(limit);
    // What follows each token, or 0 after the end of a tree. A node's two are neighbours, so they load together.
    const after = new Int32Array(2 * limit);
    let isSorted = true;
    for (let node = 0; node < limit; node++) {
      nodes[node] = node;
      after[indexOfToken(openOf(node))] = closeOf(node);
      isSorted &&= node === 0 || rowKeys[node - 1] <= rowKeys[node];
    }
    if (!isSorted) sortPositions(new Chunk(rowKeys, limit), nodes);
    for (let i = limit - 1; i >= 0; i--) {
      const node = nodes[i];
      const parent = parents[node];
      if (parent < 0) continue;
      const first = indexOfToken(openOf(parent));
      after[indexOfToken(closeOf(node))] = after[first];
      after[first] = openOf(node);
    }

    const next = (token: number): number => after[indexOfToken(token)];
    tour.reset(limit);
    for (let node = 0; node < limit; node++) if (parents[node] === NO_PARENT) tour.build(openOf(node), next);
    for (let node = 0; node < limit; node++) if (parents[node] >= 0 && !tour.has(node)) return node;
    return null;
  }

  private cycleAbove(node: number): number[] {
    const path = new Set<number>();
    for (; !path.has(node); node = this.parents[node]) path.add(node);
    const nodes = [...path];
    return nodes.slice(nodes.indexOf(node));
  }
}
