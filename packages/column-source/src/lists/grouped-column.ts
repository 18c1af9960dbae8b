import type { WritableChunk } from '@tickframe/chunk';
import type { ReadonlyRowSet, RowSequence } from '@tickframe/rowset';
import type { ColumnType } from '@tickframe/values';
import type { ColumnSource } from '../column-source.js';
import { ComputedColumn } from '../views/computed-column.js';
import { ColumnList } from './column-list.js';

/** A lazy list for each row: the values of `inner` at that row's group of keys. */
export class GroupedColumn<T = unknown> extends ComputedColumn<readonly T[] | null> {
  readonly type = 'list';
  override readonly elementType: ColumnType;

  constructor(
    readonly inner: ColumnSource<T>,
    /** A row's keys in `inner`, now or at the start of the cycle. Null makes the list null. */
    private readonly groupOf: (key: number, previous: boolean) => ReadonlyRowSet | null,
  ) {
    super();
    this.elementType = inner.type;
  }

  protected compute(keys: RowSequence, previous: boolean, out: WritableChunk): void {
    for (let i = 0; i < keys.size; i++) {
      const rows = this.groupOf(keys.at(i), previous);
      out.set(i, rows === null ? null : new ColumnList(this.inner, rows, previous));
    }
  }
}
