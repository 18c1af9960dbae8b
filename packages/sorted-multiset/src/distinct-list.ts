import { positionWithin } from './arguments.js';
import type { TreeNode } from './tree-node.js';

/** The distinct values that a multiset had at one moment, in order. Nothing is copied to make it. */
export interface DistinctList<T> extends Iterable<T> {
  readonly length: number;
  /** Negative positions count from the end. */
  at(position: number): T | undefined;
}

export class TreeList<T> implements DistinctList<T> {
  constructor(private readonly root: TreeNode<T>) {}

  get length(): number {
    return this.root.distinct;
  }

  at(position: number): T | undefined {
    const within = positionWithin(position, this.length);
    return within < 0 ? undefined : this.root.distinctAt(within);
  }

  *[Symbol.iterator](): IterableIterator<T> {
    for (const leaf of this.root.leaves()) yield* leaf.keys;
  }
}
