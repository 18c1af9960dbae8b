import { Chunk } from '@tickframe/chunk';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import { decodeValue } from '@tickframe/values';
import type { ColumnSource } from '../column-source.js';

/** A column's values at some rows, as a list that reads nothing until it is asked. It lasts until the next write. */
export class ColumnList<T = unknown> implements Iterable<T> {
  constructor(
    readonly column: ColumnSource<T>,
    readonly rows: ReadonlyRowSet,
    readonly previous = false,
  ) {}

  get length(): number {
    return this.rows.size;
  }

  /** Negative indexes count from the end. */
  at(index: number): T | undefined {
    const key = this.rows.at(index);
    return key === undefined ? undefined : this.previous ? this.column.getPrev(key) : this.column.get(key);
  }

  toArray(): T[] {
    const { column } = this;
    const chunk = column.readAll(this.rows, this.previous);
    return Array.from({ length: chunk.size }, (_, i) => decodeValue(column.type, chunk.get(i)) as T);
  }

  [Symbol.iterator](): Iterator<T> {
    return this.toArray().values();
  }
}

/** A chunk of lists with every `ColumnList` read out, since one would go stale in storage. */
export function withLastingLists(lists: Chunk): Chunk {
  const lasting = lists.toArray().map((list) => (list instanceof ColumnList ? Object.freeze(list.toArray()) : list));
  return new Chunk(lasting, lists.size, lists.nulls);
}
