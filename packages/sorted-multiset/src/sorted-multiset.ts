import { type DistinctList, TreeList } from './distinct-list.js';
import { checkCount, checkNumber, positionWithin } from './arguments.js';
import { type Comparator, searchNumbers, searchWith } from './search.js';
import { FEWEST_ITEMS, MOST_ITEMS, TreeNode } from './tree-node.js';

let lastOwner = 0;

/** Ordered values, each with a count. Without a comparator it holds numbers, with NaN last and −0 equal to +0. */
export class SortedMultiset<T = number> implements Iterable<T> {
  private total = 0;
  private owner = ++lastOwner;
  private root = new TreeNode<T>(this.owner, [], [], null);
  private sinceMark: { added: SortedMultiset<T>; removed: SortedMultiset<T> } | null = null;

  constructor(private readonly compare?: Comparator<T>) {}

  /** How many values are held, repeats included. */
  get size(): number {
    return this.total;
  }

  get distinctSize(): number {
    return this.root.distinct;
  }

  get min(): T | undefined {
    return this.root.firstLeaf().keys[0];
  }

  get max(): T | undefined {
    const { keys } = this.root.lastLeaf();
    return keys.length === 0 ? undefined : keys[keys.length - 1];
  }

  get minCount(): number {
    return this.root.firstLeaf().counts[0] ?? 0;
  }

  get maxCount(): number {
    return this.root.lastLeaf().counts.at(-1) ?? 0;
  }

  count(value: T): number {
    let node = this.root;
    while (node.children !== null) node = node.children[this.search(node, value)];
    const at = this.search(node, value);
    return this.holds(node, at, value) ? node.counts[at] : 0;
  }

  has(value: T): boolean {
    return this.count(value) > 0;
  }

  /** The value at a rank, counting repeats. Negative ranks count from the end. */
  at(rank: number): T | undefined {
    const within = positionWithin(rank, this.total);
    return within < 0 ? undefined : this.root.valueAt(within);
  }

  /** How many values are less than this one. */
  rank(value: T): number {
    let rank = 0;
    for (let node: TreeNode<T> | undefined = this.root; node !== undefined;) {
      const at = this.search(node, value);
      for (let i = 0; i < at; i++) rank += node.counts[i];
      node = node.children?.[at];
    }
    return rank;
  }

  add(value: T, count = 1): this {
    checkCount(count);
    if (count === 0) return this;
    const isNew = this.insert((this.root = this.root.ownedBy(this.owner)), value, count);
    this.total += count;
    if (this.root.keys.length > MOST_ITEMS) (this.root = TreeNode.above(this.owner, [this.root])).splitChild(0);
    if (isNew && this.sinceMark?.removed.delete(value) === 0) this.sinceMark.added.add(value);
    return this;
  }

  /** Removes up to `count` of a value, and returns how many it removed. */
  delete(value: T, count = 1): number {
    if (count !== Infinity) checkCount(count);
    const { distinct } = this.root;
    const removed = this.remove((this.root = this.root.ownedBy(this.owner)), value, count);
    this.total -= removed;
    if (this.root.children?.length === 1) this.root = this.root.children[0];
    if (this.root.distinct < distinct && this.sinceMark?.added.delete(value) === 0) this.sinceMark.removed.add(value);
    return removed;
  }

  /** Adds values in any order. Into an empty set, this is one sort. */
  addAll(values: Iterable<T>): this {
    const [distinct, counts] = this.runsOf(values);
    if (this.total > 0 || this.sinceMark !== null) {
      distinct.forEach((value, i) => this.add(value, counts[i]));
    } else {
      this.root = TreeNode.build(this.owner, distinct, counts);
      this.total = this.root.size();
    }
    return this;
  }

  /** Removes each value as often as it is given, and returns how many it removed. */
  deleteAll(values: Iterable<T>): number {
    const [distinct, counts] = this.runsOf(values);
    return distinct.reduce((removed, value, i) => removed + this.delete(value, counts[i]), 0);
  }

  /** Moves the `count` lowest values, or all if there are fewer, to another set. */
  moveLowest(count: number, target: SortedMultiset<T>): void {
    this.move('min', count, target);
  }

  moveHighest(count: number, target: SortedMultiset<T>): void {
    this.move('max', count, target);
  }

  /** Starts to note, afresh, which distinct values come and go. */
  mark(): void {
    this.sinceMark = { added: new SortedMultiset(this.compare), removed: new SortedMultiset(this.compare) };
  }

  /** The distinct values that have come and gone since `mark`, in order. Before any mark, all count as added. */
  changesSinceMark(): { added: T[]; removed: T[] } {
    if (this.sinceMark === null) return { added: [...new TreeList(this.root)], removed: [] };
    return { added: [...this.sinceMark.added], removed: [...this.sinceMark.removed] };
  }

  /** The distinct values as they are now, in constant time. Later writes copy the nodes that they change. */
  distinct(): DistinctList<T> {
    this.owner = ++lastOwner;
    return new TreeList(this.root);
  }

  /** Each distinct value with its count. The set must not be written meanwhile. */
  *entries(): IterableIterator<[value: T, count: number]> {
    for (const { keys, counts } of this.root.leaves()) for (let i = 0; i < keys.length; i++) yield [keys[i], counts[i]];
  }

  *[Symbol.iterator](): IterableIterator<T> {
    for (const [value, count] of this.entries()) for (let i = 0; i < count; i++) yield value;
  }

  /** Whether the value is new. Nothing changes before the last comparison, so a comparator may throw. */
  private insert(node: TreeNode<T>, value: T, count: number): boolean {
    const at = this.search(node, value);
    let isNew: boolean;
    if (node.children === null) {
      isNew = !this.holds(node, at, value);
      if (isNew) node.insertItem(at, value, count);
      else node.counts[at] += count;
    } else {
      const child = node.writableChild(at);
      isNew = this.insert(child, value, count);
      node.counts[at] += count;
      if (child.keys.length > MOST_ITEMS) node.splitChild(at);
    }
    if (isNew) node.distinct++;
    return isNew;
  }

  private remove(node: TreeNode<T>, value: T, count: number): number {
    const at = this.search(node, value);
    if (node.children === null) {
      if (!this.holds(node, at, value)) return 0;
      const held = node.counts[at];
      if (held > count) {
        node.counts[at] -= count;
        return count;
      }
      node.removeItem(at);
      node.distinct--;
      return held;
    }
    const child = node.writableChild(at);
    const { distinct } = child;
    const removed = this.remove(child, value, count);
    node.counts[at] -= removed;
    node.distinct -= distinct - child.distinct;
    if (child.keys.length < FEWEST_ITEMS) node.mergeChildren(Math.max(0, at - 1));
    return removed;
  }

  private move(end: 'min' | 'max', count: number, target: SortedMultiset<T>): void {
    checkCount(count);
    while (count > 0 && this.total > 0) {
      const value = this[end] as T;
      const moved = this.delete(value, count);
      target.add(value, moved);
      count -= moved;
    }
  }

  private runsOf(values: Iterable<T>): [distinct: T[], counts: number[]] {
    const given = [...values];
    if (this.compare === undefined) given.forEach(checkNumber);
    const sorted = this.compare ? given.sort(this.compare) : inOrder(given as number[]);
    const distinct: T[] = [];
    const counts: number[] = [];
    for (let i = 0; i < sorted.length; i++) {
      const value = sorted[i] as T;
      if (i > 0 && this.equal(sorted[i - 1] as T, value)) {
        counts[counts.length - 1]++;
      } else {
        distinct.push(value);
        counts.push(1);
      }
    }
    return [distinct, counts];
  }

  private search({ keys, children }: TreeNode<T>, value: T): number {
    const end = children === null ? keys.length : keys.length - 1;
    if (this.compare !== undefined) return searchWith(keys, end, value, this.compare);
    checkNumber(value);
    return searchNumbers(keys as number[], end, value as number);
  }

  private holds({ keys }: TreeNode<T>, at: number, value: T): boolean {
    return at < keys.length && this.equal(keys[at], value);
  }

  private equal(a: T, b: T): boolean {
    return this.compare ? this.compare(a, b) === 0 : a === b || (a !== a && b !== b);
  }
}

/** Values often come in order, which the sort of a typed array would not notice. */
function inOrder(numbers: number[]): ArrayLike<number> {
  for (let i = 1; i < numbers.length; i++) {
    if (!(numbers[i - 1] < numbers[i] || Object.is(numbers[i - 1], numbers[i])))
      return new Float64Array(numbers).sort();
  }
  return numbers;
}
