import { searchNumbers, searchWith } from './search.js';

const LEAF_SIZE = 64;

interface Leaf<T> {
  readonly values: T[];
  readonly counts: number[];
}

/** Ordered values, each with a count. Without a comparator it holds numbers, with NaN last and −0 equal to +0. */
export class SortedMultiset<T = number> {
  private total = 0;
  private readonly leaves: Leaf<T>[] = [];
  /** For each leaf but the last, a value that none in it exceeds and all in the next one do. */
  private readonly bounds: T[] = [];

  constructor(private readonly compare?: (a: T, b: T) => number) {}

  /** How many values are held, repeats included. */
  get size(): number {
    return this.total;
  }

  get min(): T | undefined {
    return this.leaves[0]?.values[0];
  }

  get max(): T | undefined {
    return this.leaves.at(-1)?.values.at(-1);
  }

  add(value: T, count = 1): void {
    this.total += count;
    if (this.leaves.length === 0) return void this.leaves.push({ values: [value], counts: [count] });
    const index = this.search(this.bounds, value);
    const { values, counts } = this.leaves[index];
    const at = this.search(values, value);
    if (at < values.length && this.equal(values[at], value)) return void (counts[at] += count);
    values.push(value);
    counts.push(count);
    for (let i = values.length - 1; i > at; i--) {
      values[i] = values[i - 1];
      counts[i] = counts[i - 1];
    }
    values[at] = value;
    counts[at] = count;
    if (values.length > LEAF_SIZE) {
      this.leaves.splice(index + 1, 0, { values: values.splice(LEAF_SIZE / 2), counts: counts.splice(LEAF_SIZE / 2) });
      this.bounds.splice(index, 0, values[values.length - 1]);
    }
  }

  /** Removes up to `count` of a value, and returns how many there were to remove. */
  delete(value: T, count = 1): number {
    if (this.leaves.length === 0) return 0;
    const index = this.search(this.bounds, value);
    const { values, counts } = this.leaves[index];
    const at = this.search(values, value);
    if (at === values.length || !this.equal(values[at], value)) return 0;
    const removed = Math.min(count, counts[at]);
    this.total -= removed;
    if ((counts[at] -= removed) > 0) return removed;
    for (let i = at + 1; i < values.length; i++) {
      values[i - 1] = values[i];
      counts[i - 1] = counts[i];
    }
    values.pop();
    counts.pop();
    if (values.length === 0) {
      this.leaves.splice(index, 1);
      this.bounds.splice(Math.min(index, this.bounds.length - 1), 1);
    }
    return removed;
  }

  private search(items: T[], value: T): number {
    return this.compare ? searchWith(items, value, this.compare) : searchNumbers(items as number[], value as number);
  }

  private equal(a: T, b: T): boolean {
    return this.compare ? this.compare(a, b) === 0 : a === b || (a !== a && b !== b);
  }
}
