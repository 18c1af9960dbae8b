import { grown } from '@tickframe/chunk/internal';

/** Who names whom as parent, whether or not that parent has a row. Each list is doubly linked, in no order. */
export class ChildLists {
  private parents = new Int32Array(0);
  private firsts = new Int32Array(0);
  private nexts = new Int32Array(0);
  private previous = new Int32Array(0);

  grow(limit: number): void {
    this.parents = grown(this.parents, limit, -1);
    this.firsts = grown(this.firsts, limit, -1);
    this.nexts = grown(this.nexts, limit);
    this.previous = grown(this.previous, limit);
  }

  /** Like the two below, it gives −1 for none. */
  parentOf(node: number): number {
    return this.parents[node];
  }

  firstChild(node: number): number {
    return this.firsts[node];
  }

  nextSibling(node: number): number {
    return this.nexts[node];
  }

  link(node: number, parent: number): void {
    const next = this.firsts[parent];
    if (next >= 0) this.previous[next] = node;
    this.parents[node] = parent;
    this.nexts[node] = next;
    this.previous[node] = -1;
    this.firsts[parent] = node;
  }

  unlink(node: number): void {
    const next = this.nexts[node];
    const previous = this.previous[node];
    if (next >= 0) this.previous[next] = previous;
    if (previous >= 0) this.nexts[previous] = next;
    else this.firsts[this.parents[node]] = next;
    this.parents[node] = -1;
  }
}
