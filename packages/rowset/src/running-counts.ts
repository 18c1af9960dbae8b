import { OBJECT_BYTES } from './footprint.js';

/** A Fenwick tree: sums of a list's first items, kept up as the items change. */
export class RunningCounts {
  private readonly tree: number[] = [0];

  constructor(length: number, countAt: (index: number) => number) {
    const { tree } = this;
    for (let i = 0; i < length; i++) tree.push(countAt(i));
    for (let i = 1; i <= length; i++) if (i + (i & -i) <= length) tree[i + (i & -i)] += tree[i];
  }

  get bytesUsed(): number {
    return 2 * OBJECT_BYTES + 8 * this.tree.length;
  }

  push(count: number): void {
    const i = this.tree.length;
    this.tree.push(count + (this.before(i - 1) - this.before(i - (i & -i))));
  }

  add(index: number, change: number): void {
    for (let i = index + 1; i < this.tree.length; i += i & -i) this.tree[i] += change;
  }

  before(index: number): number {
    let sum = 0;
    for (let i = index; i > 0; i -= i & -i) sum += this.tree[i];
    return sum;
  }

  /** The item that holds `position`. */
  locate(position: number): number {
    const { tree } = this;
    let index = 0;
    for (let step = 1 << (31 - Math.clz32(tree.length)); step > 0; step >>= 1) {
      if (index + step < tree.length && tree[index + step] <= position) position -= tree[(index += step)];
    }
    return index;
  }
}
