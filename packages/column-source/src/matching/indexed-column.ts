import { chunkSize } from '@tickframe/chunk';
import type { ChunkForm } from '@tickframe/chunk/internal';
import { type ReadonlyRowSet, RowSet, type TrackingRowSet } from '@tickframe/rowset';
import type { ColumnType } from '@tickframe/values';
import { type ColumnReader, ColumnSource } from '../column-source.js';
import { checkMatchable, type MatchOptions } from './match.js';

/** Another column, with an index from each value to those of `rows` that hold it. `match` then reads no cells. */
export class IndexedColumn<T = unknown> extends ColumnSource<T> {
  readonly type: ColumnType;
  /** By stored value. A value that only one row holds has that row's key. */
  private readonly groups = new Map<unknown, RowSet | number>();

  constructor(
    readonly inner: ColumnSource<T>,
    readonly rows: TrackingRowSet,
  ) {
    super();
    checkMatchable((this.type = inner.type));
    this.insert(rows);
  }

  /** How many different values the rows hold, null included. */
  get distinctCount(): number {
    return this.groups.size;
  }

  reader(): ColumnReader {
    return this.readerAs('stored');
  }

  /** @internal */
  override readerAs(form: ChunkForm): ColumnReader {
    return this.inner.readerAs(form);
  }

  /** @internal */
  override get canThrow(): boolean {
    return this.inner.canThrow;
  }

  override getStored(key: number, previous = false): unknown {
    return this.inner.getStored(key, previous);
  }

  override match(values: Iterable<unknown>, options: MatchOptions = {}): RowSet {
    return super.match(values, { ...options, index: options.index ?? this });
  }

  /**
   * Catches up with this cycle's change to `rows`, and with the values of `modified`: rows from before the cycle, by their
   * present keys. Call it once in each cycle that has either, after the writes, while previous values can be read.
   */
  update(modified: ReadonlyRowSet = new RowSet()): void {
    const { change, moved } = this.rows;
    if (change === null) {
      this.remove(modified);
      return this.insert(modified);
    }
    const { removed, shifts, added } = change;
    if (added.size === this.rows.size) this.groups.clear();
    else this.remove(shifts.inverse().applyToCopy(modified).addAll(moved).addAll(removed));
    this.insert(shifts.applyToCopy(moved).addAll(modified).addAll(added));
  }

  /** @internal */
  storedValues(): Iterable<unknown> {
    return this.groups.keys();
  }

  /** @internal */
  rowsOfStored(stored: unknown): ReadonlyRowSet {
    const group = this.groups.get(stored) ?? new RowSet();
    return typeof group === 'number' ? RowSet.range(group, group) : group;
  }

  private insert(rows: ReadonlyRowSet): void {
    const { groups } = this;
    this.forEachCell(rows, false, (stored, key) => {
      const group = groups.get(stored);
      if (typeof group === 'object') group.add(key);
      else groups.set(stored, group === undefined ? key : new RowSet().add(group).add(key));
    });
  }

  private remove(rows: ReadonlyRowSet): void {
    const { groups } = this;
    this.forEachCell(rows, true, (stored, key) => {
      const group = groups.get(stored);
      if (typeof group !== 'object' || group.deleteRange(key, key).size === 0) groups.delete(stored);
    });
  }

  private forEachCell(rows: ReadonlyRowSet, previous: boolean, visit: (stored: unknown, key: number) => void): void {
    if (rows.size === 0) return;
    const reader = this.inner.reader();
    try {
      rows.forEachSequence(chunkSize(), (keys) => {
        const chunk = reader.getChunk(keys, previous);
        for (let i = 0; i < keys.size; i++) visit(chunk.get(i), keys.at(i));
      });
    } finally {
      reader.close();
    }
  }
}
