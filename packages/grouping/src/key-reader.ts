import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { type ColumnSource, ReaderSet } from '@tickframe/column-source';
import type { ReadonlyRowSet, RowSequence } from '@tickframe/rowset';
import { KeyIndex } from './key-index.js';

const MANY_NEW_KEYS = 16384;

export type SlotVisitor = (keys: RowSequence, slots: Int32Array, position: number) => void;

/** What a `KeyReader` needs to know of a table. */
export interface KeyedTable {
  readonly changes: string;
  column(name: string): ColumnSource;
}

/** An empty index for the keys in some of a table's columns. */
export function keyIndexOf(table: KeyedTable, names: readonly string[]): KeyIndex {
  const columns = names.map((name) => ({ name, type: table.column(name).type }));
  return new KeyIndex(columns, { isStatic: table.changes === 'none' });
}

/** Turns a table's rows into the slots of an index, which other tables may share. Every keyed verb reads its keys so. */
export class KeyReader {
  private readonly readers: ReaderSet;
  private readonly buffer = new ChunkBuffer();

  /** `columns` are those of the index, in its order. */
  constructor(
    columns: readonly ColumnSource[],
    readonly index: KeyIndex,
  ) {
    this.readers = ReaderSet.as('keys', columns);
  }

  /** A reader of some of a table's columns, with an index of its own. */
  static of(table: KeyedTable, names: readonly string[]): KeyReader {
    return new KeyReader(
      names.map((name) => table.column(name)),
      keyIndexOf(table, names),
    );
  }

  /** The slots of some rows, valid until the next call. New keys get a slot. */
  assign(keys: RowSequence, previous = false): Int32Array {
    const slots = this.buffer.ints(keys.size);
    this.index.assign(this.readers.getChunks(keys, previous), keys.size, slots);
    return slots;
  }

  /** Like `assign`, with −1 for a new key. */
  find(keys: RowSequence, previous = false): Int32Array {
    const slots = this.buffer.ints(keys.size);
    this.index.find(this.readers.getChunks(keys, previous), keys.size, slots);
    return slots;
  }

  /** Assigns the slots of `rows`, a chunk at a time. */
  forEach(rows: ReadonlyRowSet, previous: boolean, visit: SlotVisitor): void {
    if (rows.size === 0) return;
    this.walk(rows, true, (keys, position) => visit(keys, this.assign(keys, previous), position));
  }

  /**
   * Like `forEach`, for a caller that keeps state by slot. Once many keys have come, it assigns all the rest before it goes on,
   * so that the state has to grow only once more.
   */
  load(rows: ReadonlyRowSet, visit: SlotVisitor): void {
    const { index } = this;
    const manyKeys = index.slotLimit + MANY_NEW_KEYS;
    let rest: Int32Array | null = null;
    this.walk(rows, true, (keys, position) => {
      const left = rows.size - position;
      if (rest === null && index.slotLimit > manyKeys) rest = this.assignAll(rows.slice(position));
      visit(keys, rest?.subarray(rest.length - left) ?? this.assign(keys), position);
    });
  }

  /** Assigns the slots of `rows`, and gives them all in row order. */
  assignAll(rows: ReadonlyRowSet, previous = false, all: Int32Array = new Int32Array(rows.size)): Int32Array {
    this.walk(rows, true, (keys, position) =>
      this.index.assign(this.readers.getChunks(keys, previous), keys.size, all.subarray(position)),
    );
    return all;
  }

  /** Like `assignAll`, for a reader that no node owns: its buffers go back to the pool whatever happens. */
  assignOnce(rows: ReadonlyRowSet): Int32Array {
    try {
      return this.assignAll(rows);
    } finally {
      this.close();
    }
  }

  /** Like `assignAll`, with −1 for a new key. */
  findAll(rows: ReadonlyRowSet): Int32Array {
    const all = new Int32Array(rows.size);
    this.walk(rows, false, (keys, position) =>
      this.index.find(this.readers.getChunks(keys), keys.size, all.subarray(position)),
    );
    return all;
  }

  close(): void {
    this.readers.close();
    this.buffer.close();
  }

  private walk(rows: ReadonlyRowSet, assigns: boolean, visit: (keys: RowSequence, position: number) => void): void {
    this.index.inBulk(rows.size, assigns, () => rows.forEachSequence(chunkSize(), visit));
  }
}
