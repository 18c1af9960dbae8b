import { type Chunk, ChunkBuffer, scatter, type WritableChunk } from '@tickframe/chunk';
import type { ChunkForm } from '@tickframe/chunk/internal';
import { anyFlag } from '@tickframe/chunk/internal';
import { RowSequence } from '@tickframe/rowset';
import type { ColumnType } from '@tickframe/values';
import { type ColumnReader, ColumnSource, laneOf } from '../column-source.js';

/** The keys from `first` to `last` of a union, which are the keys of one part with `offset` added. */
export interface UnionRegion {
  readonly first: number;
  readonly last: number;
  readonly offset: number;
}

/** Several columns of one type, side by side in the key space. A key in no region reads as null. */
export class UnionColumn<T = unknown, Region extends UnionRegion = UnionRegion> extends ColumnSource<T> {
  constructor(
    readonly type: ColumnType,
    /** The region that holds a key, now or at the start of the cycle. All the columns of a table can share it. */
    private readonly regionOf: (key: number, previous: boolean) => Region | undefined,
    private readonly columnOf: (region: Region) => ColumnSource,
    override readonly elementType?: ColumnType,
  ) {
    super();
  }

  override getStored(key: number, previous = false): unknown {
    const region = this.regionOf(key, previous);
    return region === undefined ? null : this.columnOf(region).getStored(key - region.offset, previous);
  }

  reader(): ColumnReader {
    return this.readerAs('stored');
  }

  /** @internal */
  override readerAs(form: ChunkForm): ColumnReader {
    // The rows of several parts are put together on one lane.
    return new UnionReader(this.type, form === 'keys' ? 'words' : form, this.regionOf, this.columnOf);
  }
}

/** The rows of a read that one column answers, as a list linked through their positions. */
interface Share {
  readonly head: number;
  tail: number;
  size: number;
}

class UnionReader<Region extends UnionRegion> implements ColumnReader {
  /** Parts come and go, so their readers are held weakly, and only the latest keeps its buffers. */
  private readonly readers = new WeakMap<ColumnSource, ColumnReader>();
  private latest: ColumnReader | null = null;
  private readonly sequence = new RowSequence();
  private readonly innerKeys = new ChunkBuffer();
  private readonly links = new ChunkBuffer();
  private readonly positions = new ChunkBuffer();
  private readonly out = new ChunkBuffer();

  constructor(
    private readonly type: ColumnType,
    private readonly form: ChunkForm,
    private readonly regionOf: (key: number, previous: boolean) => Region | undefined,
    private readonly columnOf: (region: Region) => ColumnSource,
  ) {}

  getChunk(keys: RowSequence, previous = false): Chunk {
    const { size, rangeFirst } = keys;
    const region = rangeFirst < 0 || size === 0 ? undefined : this.regionOf(rangeFirst, previous);
    if (region !== undefined && size - 1 <= region.last - rangeFirst) {
      this.sequence.setRange(rangeFirst - region.offset, size);
      return this.read(this.columnOf(region), previous);
    }
    const innerKeys = this.innerKeys.take('float64', size).float64;
    const links = this.links.ints(size);
    const positions = this.positions.ints(size);
    let out: WritableChunk | undefined;
    for (const [column, share] of this.divide(keys, previous, innerKeys, links)) {
      const wanted = this.sequence.prepare(share.size);
      for (let i = 0, at = share.head; i < share.size; i++, at = links[at]) wanted[i] = innerKeys[(positions[i] = at)];
      const found = this.read(column, previous);
      if (share.size === size) return found;
      scatter(found, positions, (out ??= this.out.take(laneOf(this.type), size).fill(null)));
    }
    if (out?.nulls && !anyFlag(out.nulls, size)) out.nulls = null;
    return out ?? this.out.take(laneOf(this.type), size).fill(null);
  }

  close(): void {
    for (const part of [this.latest, this.innerKeys, this.links, this.positions, this.out]) part?.close();
    this.latest = null;
  }

  /** Parts that have the same column, as the partitions of one table do, are read together. */
  private divide(
    { keys, size }: RowSequence,
    previous: boolean,
    innerKeys: Float64Array,
    links: Int32Array,
  ): Map<ColumnSource, Share> {
    const shares = new Map<ColumnSource, Share>();
    for (let i = 0; i < size;) {
      const region = this.regionOf(keys[i], previous);
      const start = i++;
      if (region === undefined) continue;
      const { first, last, offset } = region;
      while (i < size && keys[i] >= first && keys[i] <= last) i++;
      for (let at = start; at < i; at++) {
        innerKeys[at] = keys[at] - offset;
        links[at] = at + 1;
      }
      const column = this.columnOf(region);
      const share = shares.get(column);
      if (share === undefined) {
        shares.set(column, { head: start, tail: i - 1, size: i - start });
      } else {
        links[share.tail] = start;
        share.tail = i - 1;
        share.size += i - start;
      }
    }
    return shares;
  }

  private read(column: ColumnSource, previous: boolean): Chunk {
    let reader = this.readers.get(column);
    if (reader === undefined) this.readers.set(column, (reader = column.readerAs(this.form)));
    if (reader !== this.latest) this.latest?.close();
    return (this.latest = reader).getChunk(this.sequence, previous);
  }
}
