import { decimalText } from './decimal-words.js';
import { invalidArgument } from './errors.js';
import {
  allocateLane,
  type ChunkTag,
  type Dictionary,
  halvesOf,
  type Lane,
  type LaneArray,
  laneOfArray,
} from './lanes.js';

/**
 * A read-only batch of values: the first `size` items of an array. Where `nulls` holds 1 the row is null and its item
 * means nothing, except that with a `dictionary` it is always code 0. Without `nulls`, no row is null.
 */
export class Chunk<Tag extends ChunkTag = 'values'> {
  declare readonly tag?: Tag;
  readonly lane: Lane;
  /** @internal From 0 up, the float64 items are decimal words with at most this many places. Public readers give text. */
  scale = -1;
  /** @internal The `hashOf` each object, where its column has kept that. */
  hashes: Int32Array | null = null;
  private halvesView: Int32Array | null = null;
  private halvesSource: LaneArray | null = null;

  constructor(
    readonly values: LaneArray,
    readonly size = values.length,
    readonly nulls: Uint8Array | null = null,
    /** When set, the int32 items are codes for text. */
    readonly dictionary: Dictionary | null = null,
  ) {
    this.lane = laneOfArray(values);
  }

  /** `values`, typed for a kernel that has checked the lane. */
  get float64(): Float64Array {
    return this.values as Float64Array;
  }

  get int32(): Int32Array {
    return this.values as Int32Array;
  }

  get int64(): BigInt64Array {
    return this.values as BigInt64Array;
  }

  get objects(): unknown[] {
    return this.values as unknown[];
  }

  /** The 32-bit words of an int64 or float64 chunk, low word first. Reading them makes no bigint. */
  get halves(): Int32Array {
    if (this.halvesSource !== this.values) this.halvesView = halvesOf((this.halvesSource = this.int64));
    return this.halvesView!;
  }

  isNull(index: number): boolean {
    return this.nulls !== null && this.nulls[index] !== 0;
  }

  /** One value, with null and codes resolved. For paths that are not hot. */
  get(index: number): unknown {
    if (this.isNull(index)) return null;
    switch (this.lane) {
      case 'float64':
        return this.scale < 0 ? this.float64[index] : decimalText(this.float64[index]);
      case 'int32':
        return this.dictionary === null ? this.int32[index] : this.dictionary.entries[this.int32[index]];
      case 'int64':
        return this.int64[index];
      case 'object':
        return this.objects[index];
    }
  }

  toArray(): unknown[] {
    return Array.from({ length: this.size }, (_, i) => this.get(i));
  }

  /** Rows `start` up to `end`, read as in `Array.prototype.slice`. It shares memory with this, except on the object lane. */
  slice(start = 0, end = this.size): Chunk<Tag> {
    const { values, size } = this;
    const from = clamp(start, size);
    const to = Math.max(from, clamp(end, size));
    const items = Array.isArray(values) ? values.slice(from, to) : values.subarray(from, to);
    const part = new Chunk<Tag>(items, to - from, this.nulls?.subarray(from, to), this.dictionary);
    part.scale = this.scale;
    part.hashes = this.hashes?.subarray(from, to) ?? null;
    return part;
  }

  /** Copies rows out. A plain array gets values as `get` gives them; a typed array gets the bare items, without nulls. */
  copyTo<Target extends LaneArray>(target: Target, start = 0, end = this.size, at = 0): Target {
    checkCopy(start, end, this.size, at, Array.isArray(target) ? Infinity : target.length);
    if ((target as LaneArray) === this.values) this.objects.copyWithin(at, start, end);
    else if (Array.isArray(target)) for (let i = start; i < end; i++) target[at + i - start] = this.get(i);
    else (target as Float64Array).set(this.float64.subarray(start, end), at);
    return target;
  }

  /** Whether a write to the rows of one could show in the other. */
  isAliasOf(other: Chunk<ChunkTag>): boolean {
    if (this.size === 0 || other.size === 0) return false;
    const a = this.values;
    const b = other.values;
    if (Array.isArray(a) || Array.isArray(b)) return a === b;
    return (
      a.buffer === b.buffer &&
      a.byteOffset < b.byteOffset + other.size * b.BYTES_PER_ELEMENT &&
      b.byteOffset < a.byteOffset + this.size * a.BYTES_PER_ELEMENT
    );
  }
}

function addFlags(from: Uint8Array, to: Uint8Array, size: number): void {
  for (let i = 0; i < size; i++) to[i] |= from[i];
}

function clamp(position: number, size: number): number {
  const whole = Math.trunc(position) || 0;
  return whole < 0 ? Math.max(0, size + whole) : Math.min(size, whole);
}

function checkCopy(start: number, end: number, size: number, at: number, room: number): void {
  if (start >= 0 && start <= end && end <= size && at >= 0 && at + end - start <= room) return;
  throw invalidArgument(`Cannot copy rows ${start} up to ${end} of ${size} to position ${at} of ${room}`);
}

/** A view that can be pointed at other memory, so that handing out stored values copies and allocates nothing. */
export class ResettableChunk<Tag extends ChunkTag = 'values'> extends Chunk<Tag> {
  declare lane: Lane;
  declare values: LaneArray;
  declare size: number;
  declare nulls: Uint8Array | null;
  declare dictionary: Dictionary | null;

  constructor() {
    super([]);
  }

  reset(values: LaneArray, size: number, nulls: Uint8Array | null = null, dictionary: Dictionary | null = null): this {
    this.lane = laneOfArray(values);
    this.values = values;
    this.size = size;
    this.nulls = nulls;
    this.dictionary = dictionary;
    this.scale = -1;
    this.hashes = null;
    return this;
  }
}

/** A chunk that owns its array. */
export class WritableChunk<Tag extends ChunkTag = 'values'> extends Chunk<Tag> {
  declare size: number;
  declare nulls: Uint8Array | null;
  declare dictionary: Dictionary | null;
  /** @internal Whether a pool waits for it. */
  isLent = false;
  private mask: Uint8Array | null = null;

  constructor(lane: Lane, capacity: number) {
    super(allocateLane(lane, capacity));
  }

  /** A chunk of these values, any of which may be null. */
  static from(lane: Lane, values: ArrayLike<unknown>): WritableChunk {
    const chunk = new WritableChunk(lane, values.length);
    for (let i = 0; i < values.length; i++) chunk.set(i, values[i]);
    return chunk;
  }

  get capacity(): number {
    return this.values.length;
  }

  /** Starts over with `size` rows of no particular value, none of them null. */
  reset(size: number): this {
    this.size = size;
    this.nulls = null;
    this.dictionary = null;
    this.scale = -1;
    this.hashes = null;
    return this;
  }

  /** @internal Makes the items mean what those of `other`, on the same lane, do. */
  encodeLike(other: Chunk<ChunkTag>): this {
    this.dictionary = other.dictionary;
    this.scale = other.scale;
    return this;
  }

  /** Changes the size, within the capacity. Rows that this adds are not null. */
  resize(size: number): this {
    if (size > this.capacity) throw invalidArgument(`A chunk with room for ${this.capacity} rows cannot hold ${size}`);
    if (size > this.size) this.nulls?.fill(0, this.size, size);
    this.size = size;
    return this;
  }

  /** The null mask, which is made if the chunk had none. */
  writableNulls(): Uint8Array {
    return (this.nulls ??= (this.mask ??= new Uint8Array(this.capacity)).fill(0, 0, this.size));
  }

  setNull(index: number): void {
    this.writableNulls()[index] = 1;
    if (this.lane === 'object') this.objects[index] = null;
    else if (this.lane === 'int32') this.int32[index] = 0;
  }

  /** Sets one item, or null. With a dictionary the item is a code. */
  set(index: number, value: unknown): void {
    if (value === null) return this.setNull(index);
    if (this.nulls !== null) this.nulls[index] = 0;
    if (this.lane === 'float64') this.float64[index] = value as number;
    else if (this.lane === 'int32') this.int32[index] = value as number;
    else if (this.lane === 'int64') this.int64[index] = value as bigint;
    else this.objects[index] = value;
  }

  /** Sets rows `start` up to `end` to one item, or null. */
  fill(value: unknown, start = 0, end = this.size): this {
    if (start === 0 && end >= this.size) this.nulls = null;
    const zero = this.lane === 'object' ? null : this.lane === 'int64' ? 0n : 0;
    this.objects.fill(value ?? zero, start, end);
    if (value === null) this.writableNulls().fill(1, start, end);
    else this.nulls?.fill(0, start, end);
    return this;
  }

  /** Also makes null every row that is null in `other`. */
  addNullsOf(other: Chunk<ChunkTag>): void {
    const theirs = other.nulls;
    if (theirs === null) return;
    if (this.nulls === null) this.writableNulls().set(theirs.subarray(0, this.size));
    else addFlags(theirs, this.nulls, this.size);
  }

  /** Copies rows in, which may overlap. The source has this lane and dictionary, or is coded text for an object chunk. */
  copyFrom(source: Chunk<Tag>, start = 0, end = source.size, at = 0): this {
    const { dictionary, nulls } = source;
    checkCopy(start, end, source.values.length, at, this.capacity);
    if (dictionary !== null && this.lane === 'object') {
      const { objects } = this;
      for (let i = start, codes = source.int32; i < end; i++) objects[at + i - start] = dictionary.entries[codes[i]];
    } else if (source.scale >= 0 && this.lane === 'object') {
      for (let i = start, { objects } = this; i < end; i++) objects[at + i - start] = source.get(i);
    } else if (source.values === this.values) {
      this.objects.copyWithin(at, start, end);
    } else if (this.lane === 'object') {
      for (let i = start, from = source.objects, to = this.objects; i < end; i++) to[at + i - start] = from[i];
    } else {
      this.float64.set(source.float64.subarray(start, end), at);
      this.dictionary = dictionary;
      this.scale = Math.max(this.scale, source.scale);
    }
    if (nulls !== null) this.writableNulls().set(nulls.subarray(start, end), at);
    else this.nulls?.fill(0, at, at + end - start);
    return this;
  }
}
