import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { markDifferences } from '@tickframe/chunk/internal';
import { ReaderSet } from '@tickframe/column-source';
import {
  type ReadonlyRowSet,
  RowSequence,
  RowSet,
  type RowUpdate,
  SequentialBuilder,
  type ShiftList,
  type TrackingRowSet,
} from '@tickframe/rowset';
import type { KeyedTable } from './key-reader.js';

/** An update as a keyed verb sees it. A row whose key changed leaves and enters again. */
export interface KeyedChange {
  /** By the row keys from before the update, like `moved`. */
  readonly leaving: ReadonlyRowSet;
  readonly moved: ReadonlyRowSet;
  readonly entering: ReadonlyRowSet;
  /** The modified rows whose key changed, and the others. */
  readonly rekeyed: ReadonlyRowSet;
  readonly edited: ReadonlyRowSet;
  readonly shifts: ShiftList;
}

/** Finds the rows in which an update changed some columns. */
export class KeyWatcher {
  private readonly before: ReaderSet;
  private readonly after: ReaderSet;
  private readonly flags = new ChunkBuffer();
  private readonly oldKeys = new RowSequence();

  constructor(
    private readonly table: KeyedTable & { readonly rows: TrackingRowSet },
    private readonly names: readonly string[],
  ) {
    const columns = names.map((name) => table.column(name));
    [this.before, this.after] = [ReaderSet.as('words', columns), ReaderSet.as('words', columns)];
  }

  changeOf(update: RowUpdate): KeyedChange {
    const { removed, shifts, added, modified, modifiedColumns } = update;
    const rekeyed = this.names.some((name) => modifiedColumns.has(name)) ? this.withNewKeys(update) : new RowSet();
    const leaving = removed.union(shifts.size === 0 ? rekeyed : shifts.inverse().applyToCopy(rekeyed));
    const moved = this.table.rows.moved.difference(leaving);
    return { leaving, moved, entering: added.union(rekeyed), rekeyed, edited: modified.difference(rekeyed), shifts };
  }

  close(): void {
    for (const part of [this.before, this.after, this.flags]) part.close();
  }

  private withNewKeys({ modified, shifts }: RowUpdate): RowSet {
    const builder = new SequentialBuilder();
    modified.forEachSequence(chunkSize(), (keys) => {
      const oldKeys = this.oldKeys.prepare(keys.size);
      for (let i = 0; i < keys.size; i++) oldKeys[i] = shifts.undoKey(keys.at(i));
      const flags = this.flags.ints(keys.size).fill(0, 0, keys.size);
      const after = this.after.getChunks(keys);
      this.before.getChunks(this.oldKeys, true).forEach((chunk, i) => markDifferences(chunk, after[i], flags, {}));
      builder.appendSequence(keys, flags);
    });
    return builder.build();
  }
}
