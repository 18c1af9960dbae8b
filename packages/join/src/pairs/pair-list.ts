import { Chunk, sortPositions } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';

/** Stands for the missing left row of an unmatched right one. It sorts after every real row. */
export const NO_LEFT = Infinity;
/** Stands for the missing right row of an unmatched left one. */
export const NO_RIGHT = -1;

/** Pairs of a left and a right row key. */
export class PairList {
  size = 0;
  lefts: Float64Array;
  rights: Float64Array;

  constructor(capacity = 0) {
    this.lefts = new Float64Array(capacity);
    this.rights = new Float64Array(capacity);
  }

  static of(lefts: Float64Array, rights: Float64Array): PairList {
    return Object.assign(new PairList(), { lefts, rights, size: lefts.length });
  }

  push(left: number, right: number): void {
    if (left === NO_LEFT && right === NO_RIGHT) return;
    if (this.size === this.lefts.length)
      [this.lefts, this.rights] = [grown(this.lefts, this.size + 64), grown(this.rights, this.size + 64)];
    this.lefts[this.size] = left;
    this.rights[this.size++] = right;
  }

  pushProduct(lefts: ArrayLike<number>, rights: ArrayLike<number>): void {
    for (let i = 0; i < lefts.length; i++) for (let j = 0; j < rights.length; j++) this.push(lefts[i], rights[j]);
  }

  /** In the order of a result, without repeats. */
  sorted(): PairList {
    const { lefts, rights } = this;
    const order = new Int32Array(this.size).map((_, i) => i);
    for (const keys of [rights, lefts]) sortPositions(new Chunk(keys), order);
    const sorted = new PairList(this.size);
    order.forEach((at, i) => {
      if (i === 0 || lefts[at] !== lefts[order[i - 1]] || rights[at] !== rights[order[i - 1]])
        sorted.push(lefts[at], rights[at]);
    });
    return sorted;
  }
}
