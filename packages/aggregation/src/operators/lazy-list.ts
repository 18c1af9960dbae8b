import { type ColumnType, decodeValue } from '@tickframe/values';

/**
 * The stored form of a list result. It never changes, so it stays right as a previous value and wherever it is copied
 * to, and it costs nothing until it is read.
 */
export class LazyList implements Iterable<unknown> {
  constructor(
    private readonly type: ColumnType,
    readonly length: number,
    /** Gives the values in their stored form. Any beyond `length` are not part of the list. */
    private readonly values: () => Iterable<unknown>,
  ) {}

  *[Symbol.iterator](): IterableIterator<unknown> {
    let left = this.length;
    for (const value of this.values()) {
      if (left-- === 0) return;
      yield decodeValue(this.type, value);
    }
  }
}
