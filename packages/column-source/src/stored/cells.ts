import {
  Chunk,
  type ChunkBuffer,
  chunkPool,
  type Dictionary,
  gather,
  type Lane,
  type LaneArray,
  type ResettableChunk,
  type WritableChunk,
} from '@tickframe/chunk';
import { dictionaryPays, gatherNulls, LARGE_DICTIONARY } from '@tickframe/chunk/internal';
import type { RowSequence } from '@tickframe/rowset';
import type { ColumnType } from '@tickframe/values';
import { laneOf } from '../column-source.js';
import { exchangeCodes, exchangeDoubles, exchangeInts, exchangeNulls } from './exchange.js';
import { pickCodes, pickDoubles, pickInts, pickNulls } from './pick.js';
import { TextDictionary } from './text-dictionary.js';

type NarrowArray = Int8Array | Int16Array | Float32Array;
/** An array in which a column keeps its values. */
export type CellArray = LaneArray | NarrowArray;

/** Below this many rows a copy is cheaper than making a view. */
const MIN_VIEW_SIZE = 48;

const ARRAYS: Partial<Record<ColumnType, new (length: number) => CellArray>> = {
  bool: Int8Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  float32: Float32Array,
  float64: Float64Array,
  timestamp: Float64Array,
  timestampNs: BigInt64Array,
};

/** The narrowest array that holds a type's stored values. */
export function allocateCells(type: ColumnType, length: number): CellArray {
  const Typed = ARRAYS[type];
  return Typed === undefined ? new Array<unknown>(length).fill(null) : new Typed(length);
}

/** Values by address, in the narrowest array for their type. They are widened to the type's lane when read. */
export class Cells {
  /** Absent until the first null. */
  private nulls: Uint8Array | null = null;
  private values: CellArray;
  /** All the values, when they are stored in a lane's own array. */
  private whole: Chunk | null = null;
  /** Set while the values are codes. It is also `counted` unless the cells were adopted. */
  private dictionary: Dictionary | null;
  private counted: TextDictionary | null;

  constructor(readonly type: ColumnType) {
    this.dictionary = this.counted = type === 'string' ? new TextDictionary() : null;
    this.values = this.allocate(1);
    this.refresh();
  }

  get capacity(): number {
    return this.values.length;
  }

  /** Whether a cell that is no longer needed must be cleared to free memory. */
  get holdsReferences(): boolean {
    return laneOf(this.type) === 'object';
  }

  private get lane(): Lane {
    return this.dictionary === null ? laneOf(this.type) : 'int32';
  }

  adopt(values: CellArray, nulls: Uint8Array | null, dictionary: Dictionary | null): void {
    this.values = values;
    this.nulls = nulls;
    this.dictionary = dictionary;
    this.counted = null;
    this.refresh();
  }

  get(address: number): unknown {
    if (this.nulls !== null && this.nulls[address] !== 0) return null;
    const value = this.values[address];
    return this.dictionary === null ? value : this.dictionary.entries[value as number];
  }

  /** Moves to arrays of a new size, taking along `count` cells that go from address `from` to address `to`. */
  relocate(capacity: number, from: number, to: number, count: number): void {
    const { values, nulls } = this;
    this.values = this.allocate(capacity);
    if (Array.isArray(values)) for (let i = 0; i < count; i++) this.values[to + i] = values[from + i];
    else (this.values as Int8Array).set((values as Int8Array).subarray(from, from + count), to);
    if (nulls !== null) (this.nulls = new Uint8Array(capacity)).set(nulls.subarray(from, from + count), to);
    this.refresh();
  }

  /** Consecutive cells, without a copy when `view` is given and the storage allows it. */
  readRange(
    address: number,
    size: number,
    buffer: ChunkBuffer,
    view: ResettableChunk | null,
    asStored: boolean,
  ): Chunk | null {
    if (size < MIN_VIEW_SIZE || Array.isArray(this.values)) return null;
    const values = this.values.subarray(address, address + size);
    const mask = this.nulls?.subarray(address, address + size);
    const nulls = mask?.includes(1) ? mask : null;
    if (view !== null && (asStored || this.whole !== null))
      return view.reset(values as LaneArray, size, nulls, this.dictionary);
    const out = buffer.take(this.lane, size);
    out.dictionary = this.dictionary;
    out.float64.set(values as Float64Array);
    if (nulls !== null) out.writableNulls().set(nulls);
    return out;
  }

  /** The commonest scattered reads in one pass, for cells whose address is their key less `base`. Null for the others. */
  readByKey(sequence: RowSequence, base: number, buffer: ChunkBuffer): WritableChunk | null {
    const { values, nulls, dictionary } = this;
    const { keys, size } = sequence;
    const isDoubles = values instanceof Float64Array;
    if (!isDoubles && !(values instanceof Int32Array)) return null;
    const out = buffer.take(this.lane, size);
    out.dictionary = dictionary;
    const isComplete = isDoubles
      ? pickDoubles(values, keys, base, out.float64, size)
      : dictionary === null
        ? pickInts(values, keys, base, out.float64, size)
        : pickCodes(values, keys, base, out.int32, size);
    if (isComplete && nulls !== null && !pickNulls(nulls, keys, base, out.writableNulls(), size)) out.nulls = null;
    return isComplete ? out : null;
  }

  read(addresses: Int32Array, size: number, buffer: ChunkBuffer): WritableChunk {
    const out = buffer.take(this.lane, size);
    const { values, nulls, whole } = this;
    if (whole !== null) return gather(whole, addresses, out);
    if (values instanceof Int32Array) widenInts(values, addresses, out.float64, size);
    else widenNarrow(values as NarrowArray, addresses, out.float64, size);
    if (nulls !== null) gatherNulls(nulls, addresses, out);
    return out;
  }

  /**
   * Writes a chunk to consecutive cells. False, with nothing written, when `write` has to do it. Text is not read back from
   * cells that are `unused`, since reading fresh memory before writing it faults each page twice.
   */
  writeRange(address: number, chunk: Chunk, unused: boolean, expectedCells: number): boolean {
    const { size, nulls } = chunk;
    const { counted } = this;
    if (size < MIN_VIEW_SIZE) return false;
    if (counted !== null && unused && this.exchanges(chunk)) {
      counted.append(chunk, this.values as Int32Array, address);
      this.reviewDictionary(Math.max(size, expectedCells));
    } else if (this.holdsReferences) {
      return false;
    } else {
      (this.values as Float64Array).set(chunk.float64.subarray(0, size), address);
    }
    if (nulls !== null) this.writableNulls().set(nulls.subarray(0, size), address);
    else this.nulls?.fill(0, address, address + size);
    return true;
  }

  /** `expectedCells` is how many cells will be in use, as far as that is known. */
  write(addresses: Int32Array, chunk: Chunk, expectedCells: number): void {
    const { values } = this;
    const { size, nulls } = chunk;
    if (this.counted !== null) this.writeText(addresses, chunk, Math.max(size, expectedCells));
    else if (values instanceof Float64Array) writeDoubles(chunk.float64, addresses, values, size);
    else if (values instanceof Int32Array) writeInts(chunk.float64, addresses, values, size);
    else if (values instanceof BigInt64Array) writeHalves(chunk.halves, addresses, this.whole!.halves, size);
    else if (Array.isArray(values)) for (let i = 0; i < size; i++) values[addresses[i]] = chunk.get(i);
    else writeNarrow(chunk.float64, addresses, values, size);
    if (nulls !== null || this.nulls !== null) {
      const mask = this.writableNulls();
      for (let i = 0; i < size; i++) mask[addresses[i]] = nulls === null ? 0 : nulls[i];
    }
  }

  /** Whether `exchange` can take the chunk. It serves the commonest kinds of edit. */
  exchanges({ lane, size }: Chunk): boolean {
    if (this.counted !== null) return lane === 'object' && size <= LARGE_DICTIONARY;
    return lane === 'float64' && (this.values instanceof Float64Array || this.type === 'int32');
  }

  /**
   * Reads, compares and writes at once, and sets `changed[i]` where a value is new. Gives a pooled chunk of what the cells
   * held, or null when nothing changed.
   */
  exchange(addresses: Int32Array, chunk: Chunk, changed: Int32Array, expectedCells: number): WritableChunk | null {
    const { values, counted } = this;
    const replaced = chunkPool.take(this.lane, chunk.size);
    let differs: boolean;
    if (counted !== null) {
      const codes = counted.codesOf(chunk, 0, chunk.size);
      differs = exchangeCodes(counted, values as Int32Array, addresses, codes, replaced.int32, changed);
      chunkPool.give(codes);
      replaced.dictionary = counted;
      this.reviewDictionary(expectedCells);
    } else if (values instanceof Float64Array) {
      differs = exchangeDoubles(values, addresses, chunk, replaced.float64, changed);
    } else {
      differs = exchangeInts(values as Int32Array, addresses, chunk, replaced.float64, changed);
    }
    if (chunk.nulls !== null || this.nulls !== null) {
      differs = exchangeNulls(this.writableNulls(), addresses, chunk, replaced.writableNulls(), changed) || differs;
    }
    if (differs) return replaced;
    chunkPool.give(replaced);
    return null;
  }

  /** Lets go of what a cell refers to. */
  clear(address: number): void {
    if (this.counted !== null) {
      this.counted.hold(0, this.values[address] as number);
      this.values[address] = 0;
    } else if (Array.isArray(this.values)) {
      this.values[address] = null;
    }
  }

  /** Frees the dictionary entries that no cell holds. Chunks read before this may show wrong text afterwards. */
  sweep(): void {
    this.counted?.sweep();
  }

  /** Whether the chunk is a view of these cells, which a write could change under it. */
  isViewedBy(chunk: Chunk): boolean {
    return chunk.size >= MIN_VIEW_SIZE && this.whole !== null && this.whole.isAliasOf(chunk);
  }

  /** The dictionary is reviewed along the way, since one large write could take it past the limit of a `Map`. */
  private writeText(addresses: Int32Array, chunk: Chunk, expectedCells: number): void {
    const { size } = chunk;
    let done = 0;
    while (done < size && this.counted !== null) {
      const end = Math.min(size, done + LARGE_DICTIONARY);
      const write = chunk.dictionary === null ? writeStrings : writeCodes;
      write(chunk, done, end, addresses, this.values as Int32Array, this.counted);
      this.reviewDictionary(expectedCells);
      done = end;
    }
    for (; done < size; done++) (this.values as unknown[])[addresses[done]] = chunk.get(done);
  }

  /** Switches to plain strings when the dictionary saves nothing. */
  private reviewDictionary(expectedCells: number): void {
    const { counted } = this;
    if (counted === null || dictionaryPays(counted.size, Math.max(counted.uses, expectedCells))) return;
    this.values = Array.from(this.values as Int32Array, (code) => counted.entries[code]);
    this.dictionary = this.counted = null;
    this.refresh();
  }

  private allocate(length: number): CellArray {
    return allocateCells(this.dictionary === null ? this.type : 'int32', length);
  }

  private writableNulls(): Uint8Array {
    if (this.nulls === null) {
      this.nulls = new Uint8Array(this.capacity);
      this.refresh();
    }
    return this.nulls;
  }

  private refresh(): void {
    const { values } = this;
    const isWide = this.lane === 'float64' ? values instanceof Float64Array : this.type !== 'bool';
    this.whole = isWide ? new Chunk(values as LaneArray, values.length, this.nulls, this.dictionary) : null;
  }
}

// One loop for each kind of array: a loop that has seen more than four kinds runs ten times slower.

function widenInts(from: Int32Array, addresses: Int32Array, to: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) to[i] = from[addresses[i]];
}

function widenNarrow(from: NarrowArray, addresses: Int32Array, to: Float64Array | Int32Array, size: number): void {
  for (let i = 0; i < size; i++) to[i] = from[addresses[i]];
}

function writeDoubles(from: Float64Array, addresses: Int32Array, to: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) to[addresses[i]] = from[i];
}

function writeInts(from: Float64Array, addresses: Int32Array, to: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) to[addresses[i]] = from[i];
}

function writeNarrow(from: Float64Array | Int32Array, addresses: Int32Array, to: NarrowArray, size: number): void {
  for (let i = 0; i < size; i++) to[addresses[i]] = from[i];
}

function writeHalves(from: Int32Array, addresses: Int32Array, to: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) {
    to[2 * addresses[i]] = from[2 * i];
    to[2 * addresses[i] + 1] = from[2 * i + 1];
  }
}

function writeStrings(
  chunk: Chunk,
  start: number,
  end: number,
  addresses: Int32Array,
  to: Int32Array,
  dictionary: TextDictionary,
): void {
  const codes = dictionary.codesOf(chunk, start, end);
  for (let i = start; i < end; i++) {
    dictionary.hold(codes.int32[i - start], to[addresses[i]]);
    to[addresses[i]] = codes.int32[i - start];
  }
  chunkPool.give(codes);
}

/** Codes from another dictionary are looked up once an entry, unless it has more entries than there are rows. */
function writeCodes(
  chunk: Chunk,
  start: number,
  end: number,
  addresses: Int32Array,
  to: Int32Array,
  dictionary: TextDictionary,
): void {
  const { entries } = chunk.dictionary!;
  const isForeign = chunk.dictionary !== dictionary;
  const cache = isForeign && entries.length <= end - start ? chunkPool.take('int32', entries.length).fill(0) : null;
  for (let i = start, codes = chunk.int32; i < end; i++) {
    let code = codes[i];
    if (cache !== null) code = cache.int32[code] ||= dictionary.codeOf(entries[code]);
    else if (isForeign) code = dictionary.codeOf(entries[code]);
    dictionary.hold(code, to[addresses[i]]);
    to[addresses[i]] = code;
  }
  if (cache !== null) chunkPool.give(cache);
}
