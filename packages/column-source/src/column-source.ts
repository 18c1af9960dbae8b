import { type Chunk, chunkSize, type Lane, WritableChunk } from '@tickframe/chunk';
import type { ChunkForm } from '@tickframe/chunk/internal';
import { type ReadonlyRowSet, RowSequence, type RowSet } from '@tickframe/rowset';
import { type ColumnType, decodeValue, TickframeError } from '@tickframe/values';
import { checkKey } from './keys.js';
import { type MatchOptions, matchRows } from './matching/match.js';

/** The lane of a type's chunks. Text alone has two: it may also come as int32 codes, with the chunk's dictionary. */
export function laneOf(type: ColumnType): Lane {
  if (type === 'bool') return 'int32';
  if (type === 'int64' || type === 'timestampNs') return 'int64';
  return type === 'string' || type === 'decimal' || type === 'list' || type === 'object' ? 'object' : 'float64';
}

/** Reads one column again and again, keeping its buffers in between. */
export interface ColumnReader {
  /**
   * The values at `keys` in their stored form, now or at the start of the cycle. The keys may come in any order, and
   * must be rows at that time. The chunk may be a view of storage: it is valid until the next read or write.
   */
  getChunk(keys: RowSequence, previous?: boolean): Chunk;
  /** Returns the buffers to the pool. The reader can be used again. */
  close(): void;
}

/** Maps row keys to values. A new kind of column needs only `type` and `reader`. */
export abstract class ColumnSource<T = unknown> {
  abstract readonly type: ColumnType;
  /** The type of a list column's elements, when that is known. */
  readonly elementType?: ColumnType;

  abstract reader(): ColumnReader;

  /** @internal A reader that may spare its chunks the conversion to what public readers give. */
  readerAs(_form: ChunkForm): ColumnReader {
    return this.reader();
  }

  /** @internal A column of unknown kind may have a formula behind it. */
  get canThrow(): boolean {
    return true;
  }

  get(key: number): T {
    checkKey(key);
    return decodeValue(this.type, this.getStored(key, false)) as T;
  }

  /** The value at the start of the cycle, by the key that the row had then. Between cycles it is the current value. */
  getPrev(key: number): T {
    checkKey(key);
    return decodeValue(this.type, this.getStored(key, true)) as T;
  }

  /** One value in its stored form. */
  getStored(key: number, previous = false): unknown {
    const reader = this.reader();
    try {
      return reader.getChunk(new RowSequence().setRange(key, 1), previous).get(0);
    } finally {
      reader.close();
    }
  }

  /**
   * Copies the stored values at `keys` into a chunk on the lane of the type, where they last. To fill again and again,
   * pass one of this column's readers.
   */
  fill(keys: RowSequence, out: WritableChunk, previous = false, reader?: ColumnReader): WritableChunk {
    if (out.lane !== laneOf(this.type) || out.capacity < keys.size) {
      const needed = `room for ${keys.size} rows on the ${laneOf(this.type)} lane`;
      throw new TickframeError('INVALID_ARGUMENT', `fill needs a chunk with ${needed}`);
    }
    const used = reader ?? this.reader();
    try {
      return out.reset(keys.size).copyFrom(used.getChunk(keys, previous));
    } finally {
      if (used !== reader) used.close();
    }
  }

  /** The rows that hold one of `values`. They compare as keys do: null equals null, NaN equals NaN, and −0 equals +0. */
  match(values: Iterable<unknown>, options: MatchOptions = {}): RowSet {
    return matchRows(this, values, options);
  }

  /** Reads all of `rows` into one new chunk. Text keeps its codes where it can, and those last only for the cycle. */
  readAll(rows: ReadonlyRowSet, previous = false): WritableChunk {
    return collect(this, rows, previous, 'stored');
  }

  /** @internal Like `readAll` in the `words` or `keys` form, without hashes. The chunk may be a view of storage, valid until the next write. */
  viewAll(rows: ReadonlyRowSet, previous = false): Chunk {
    return collect(this, rows, previous, 'words');
  }
}

function collect(column: ColumnSource, rows: ReadonlyRowSet, previous: boolean, form: ChunkForm): WritableChunk {
  let all: WritableChunk | undefined;
  const reader = column.readerAs(form);
  try {
    rows.forEachSequence(chunkSize(), (keys, position) => {
      const chunk = reader.getChunk(keys, previous);
      all ??= new WritableChunk(chunk.lane, rows.size);
      if (position > 0 && all.lane !== 'object' && (all.lane !== chunk.lane || all.dictionary !== chunk.dictionary)) {
        all = new WritableChunk('object', rows.size).copyFrom(all, 0, position);
      }
      all.copyFrom(chunk, 0, chunk.size, position);
    });
  } finally {
    reader.close();
  }
  return all ?? new WritableChunk(laneOf(column.type), 0);
}

/** Cells that have been read from and written to stored columns. Tests use it to show that cost follows the change. */
export const workCounters = { cellsRead: 0, cellsWritten: 0 };
