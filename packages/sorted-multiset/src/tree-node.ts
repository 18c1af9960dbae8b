export const MOST_ITEMS = 64;
export const FEWEST_ITEMS = 16;
const BUILT_ITEMS = 48;

/**
 * A node of a B+ tree. In a leaf, `keys` are the values and `counts` their repeats. In a branch, `counts[i]` is the size
 * of child i, and `keys[i]` a value that none in that child exceeds and all later ones do. The last key of a branch is
 * never searched: it is the one that the parent has for the branch, so it is right once a merge moves it inwards.
 */
export class TreeNode<T> {
  /** How many distinct values are below. */
  distinct: number;

  constructor(
    /** Only the set with this stamp may write to the node. Any other copies it first. */
    readonly owner: number,
    readonly keys: T[],
    readonly counts: number[],
    readonly children: TreeNode<T>[] | null,
  ) {
    this.distinct = children === null ? keys.length : children.reduce((sum, child) => sum + child.distinct, 0);
  }

  static above<T>(owner: number, children: TreeNode<T>[]): TreeNode<T> {
    const keys = children.map((child) => child.keys[child.keys.length - 1]);
    const sizes = children.map((child) => child.size());
    return new TreeNode(owner, keys, sizes, children);
  }

  /** A tree of ascending, distinct values. */
  static build<T>(owner: number, values: T[], counts: number[]): TreeNode<T> {
    let level = evenParts(values.length, (start, end) => {
      return new TreeNode(owner, values.slice(start, end), counts.slice(start, end), null);
    });
    while (level.length > 1) {
      const below = level;
      level = evenParts(below.length, (start, end) => TreeNode.above(owner, below.slice(start, end)));
    }
    return level[0];
  }

  size(): number {
    return this.counts.reduce((sum, count) => sum + count, 0);
  }

  ownedBy(owner: number): TreeNode<T> {
    if (owner === this.owner) return this;
    return new TreeNode(owner, this.keys.slice(), this.counts.slice(), this.children?.slice() ?? null);
  }

  writableChild(index: number): TreeNode<T> {
    const child = this.children![index];
    return child.owner === this.owner ? child : (this.children![index] = child.ownedBy(this.owner));
  }

  // For so few items, these loops are quicker than `splice`.
  insertItem(at: number, key: T, count: number): void {
    const { keys, counts } = this;
    keys.push(key);
    counts.push(count);
    for (let i = keys.length - 1; i > at; i--) {
      keys[i] = keys[i - 1];
      counts[i] = counts[i - 1];
    }
    keys[at] = key;
    counts[at] = count;
  }

  removeItem(at: number): void {
    const { keys, counts } = this;
    for (let i = at + 1; i < keys.length; i++) {
      keys[i - 1] = keys[i];
      counts[i - 1] = counts[i];
    }
    keys.pop();
    counts.pop();
  }

  splitChild(index: number): void {
    const left = this.writableChild(index);
    const half = left.keys.length >> 1;
    const children = left.children?.splice(half) ?? null;
    const right = new TreeNode(this.owner, left.keys.splice(half), left.counts.splice(half), children);
    left.distinct -= right.distinct;
    this.counts[index] = right.size();
    this.insertItem(index, left.keys[half - 1], left.size());
    this.children!.splice(index + 1, 0, right);
  }

  /** Joins a child with the next one, and halves the result if it is too large. */
  mergeChildren(index: number): void {
    const left = this.writableChild(index);
    const [right] = this.children!.splice(index + 1, 1);
    left.keys.push(...right.keys);
    left.counts.push(...right.counts);
    left.children?.push(...right.children!);
    left.distinct += right.distinct;
    this.counts[index + 1] += this.counts[index];
    this.removeItem(index);
    if (left.keys.length > MOST_ITEMS) this.splitChild(index);
  }

  firstLeaf(): TreeNode<T> {
    return this.children === null ? this : this.children[0].firstLeaf();
  }

  lastLeaf(): TreeNode<T> {
    return this.children === null ? this : this.children[this.children.length - 1].lastLeaf();
  }

  *leaves(): IterableIterator<TreeNode<T>> {
    if (this.children === null) yield this;
    else for (const child of this.children) yield* child.leaves();
  }

  /** The value at a position, which must exist, counting repeats. */
  valueAt(position: number): T {
    let i = 0;
    while (position >= this.counts[i]) position -= this.counts[i++];
    return this.children === null ? this.keys[i] : this.children[i].valueAt(position);
  }

  distinctAt(position: number): T {
    if (this.children === null) return this.keys[position];
    let i = 0;
    while (position >= this.children[i].distinct) position -= this.children[i++].distinct;
    return this.children[i].distinctAt(position);
  }
}

function evenParts<Part>(length: number, make: (start: number, end: number) => Part): Part[] {
  const count = Math.max(1, Math.ceil(length / BUILT_ITEMS));
  const startOf = (part: number): number => Math.floor((part * length) / count);
  return Array.from({ length: count }, (_, part) => make(startOf(part), startOf(part + 1)));
}
