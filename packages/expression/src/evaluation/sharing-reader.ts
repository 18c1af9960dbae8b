import { type Chunk, ChunkBuffer, gather, scatter, type WritableChunk } from '@tickframe/chunk';
import { type ColumnReader, type ColumnSource, laneOf } from '@tickframe/column-source';
import { RowSequence } from '@tickframe/rowset';

/** What the readers of one formula's parts have in common. */
export interface Evaluation {
  /** A reader for one use of a column. Its chunk lasts while other uses are read. */
  readerOf(column: ColumnSource): ColumnReader;
  /** Reads `keys`, which stand at `positions` among the keys that the caller was asked for. */
  readPart(reader: ColumnReader, keys: RowSequence, previous: boolean, positions: Int32Array): Chunk;
}

/**
 * Reads a formula that reaches some columns by several paths. Within one read each of those is computed at most once a
 * row, and only in the rows that a guard lets through to it. Nothing is remembered from one read to the next.
 */
export class SharingReader implements ColumnReader, Evaluation {
  /** Counts the reads. */
  pass = 0;
  /** How many keys this read is for. */
  size = 0;
  /** Where the keys now being read stand among those, or null when they are all of them. */
  places: Int32Array | null = null;
  private readonly memos = new Map<ColumnSource, Memo>();
  /** Room for `places`, at each depth of guards. */
  private readonly rooms: ChunkBuffer[] = [];
  private depth = 0;
  private readonly root: ColumnReader;

  constructor(
    column: ColumnSource,
    private readonly shared: ReadonlySet<ColumnSource>,
    private readonly open: (column: ColumnSource, evaluation: Evaluation) => ColumnReader,
  ) {
    this.root = open(column, this);
  }

  getChunk(keys: RowSequence, previous = false): Chunk {
    this.pass++;
    this.size = keys.size;
    return this.root.getChunk(keys, previous);
  }

  readerOf(column: ColumnSource): ColumnReader {
    if (!this.shared.has(column)) return this.open(column, this);
    let memo = this.memos.get(column);
    if (memo === undefined) this.memos.set(column, (memo = new Memo(column, this.open(column, this), this)));
    return new MemoReader(memo, this);
  }

  readPart(reader: ColumnReader, keys: RowSequence, previous: boolean, positions: Int32Array): Chunk {
    const outer = this.places;
    const places = (this.rooms[this.depth] ??= new ChunkBuffer()).ints(keys.size);
    for (let i = 0; i < keys.size; i++) places[i] = outer === null ? positions[i] : outer[positions[i]];
    this.places = places;
    this.depth++;
    try {
      return reader.getChunk(keys, previous);
    } finally {
      this.places = outer;
      this.depth--;
    }
  }

  close(): void {
    for (const part of [this.root, ...this.memos.values(), ...this.rooms]) part.close();
  }
}

/** One shared column's values in the current read, by place. A value is never written twice, so users can hold them. */
class Memo {
  /** The reads in which `whole` and `partial` were made. */
  private wholePass = 0;
  private partialPass = 0;
  private whole!: Chunk;
  private partial!: WritableChunk;
  /** 1 at the places that `partial` has. */
  private known!: Int32Array;
  private readonly missing = new RowSequence();
  private readonly buffers = {
    partial: new ChunkBuffer(),
    known: new ChunkBuffer(),
    positions: new ChunkBuffer(),
    places: new ChunkBuffer(),
  };

  constructor(
    private readonly column: ColumnSource,
    private readonly reader: ColumnReader,
    private readonly owner: SharingReader,
  ) {}

  /** A chunk as long as the whole read, in which at least the places of `keys` are filled. */
  covering(keys: RowSequence, previous: boolean): Chunk {
    const { pass, places, size } = this.owner;
    if (this.wholePass === pass) return this.whole;
    if (this.partialPass !== pass) {
      if (places === null) {
        this.whole = this.reader.getChunk(keys, previous);
        this.wholePass = pass;
        return this.whole;
      }
      this.partial = this.buffers.partial.take(laneOf(this.column.type), size);
      this.known = this.buffers.known.ints(size).fill(0, 0, size);
      this.partialPass = pass;
    }
    this.computeMissing(keys, previous);
    return this.partial;
  }

  close(): void {
    this.reader.close();
    for (const buffer of Object.values(this.buffers)) buffer.close();
  }

  private computeMissing(keys: RowSequence, previous: boolean): void {
    const { known, owner } = this;
    const { size } = keys;
    const asked = owner.places;
    const positions = this.buffers.positions.ints(size);
    const places = this.buffers.places.ints(size);
    let count = 0;
    for (let i = 0; i < size; i++) {
      const place = asked === null ? i : asked[i];
      positions[count] = i;
      places[count] = place;
      count += known[place] ^ 1;
    }
    if (count === 0) return;
    const missing = this.missing.prepare(count);
    for (let i = 0; i < count; i++) missing[i] = keys.at(positions[i]);
    scatter(owner.readPart(this.reader, this.missing, previous, positions), places, this.partial);
    // Only now, since a callback may catch what the read throws, and ask again.
    for (let i = 0; i < count; i++) known[places[i]] = 1;
  }
}

class MemoReader implements ColumnReader {
  private readonly buffer = new ChunkBuffer();

  constructor(
    private readonly memo: Memo,
    private readonly owner: SharingReader,
  ) {}

  getChunk(keys: RowSequence, previous = false): Chunk {
    const values = this.memo.covering(keys, previous);
    const { places } = this.owner;
    return places === null ? values : gather(values, places, this.buffer.take(values.lane, keys.size));
  }

  close(): void {
    this.buffer.close();
  }
}
