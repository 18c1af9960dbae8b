import {
  Chunk,
  type ChunkBuffer,
  chunkPool,
  type Dictionary,
  gather,
  type Lane,
  type LaneArray,
  type ResettableChunk,
  WritableChunk,
} from '@tickframe/chunk';
import {
  anyFlag,
  dictionaryPays,
  gatherNulls,
  LARGE_DICTIONARY,
  packDecimals,
  TextDictionary,
} from '@tickframe/chunk/internal';
import type { RowSequence } from '@tickframe/rowset';
import type { ColumnType } from '@tickframe/values';
import { laneOf } from '../column-source.js';
import {
  gatherHashes,
  narrowInts,
  widenInts,
  widenNarrow,
  writeDoubles,
  writeHalves,
  writeInts,
  writeNarrow,
} from './by-address.js';
import { allocateCells, type CellArray, type NarrowArray } from './cell-arrays.js';
import { exchangeCodes, exchangeDoubles, exchangeInts, exchangeNulls } from './exchange.js';
import { siftCodes, siftDoubles, siftInts } from './pick-by-bits.js';
import { pickCodes, pickDoubles, pickHalves, pickInts, pickNulls } from './pick.js';

/** Below this many rows a copy is cheaper than making a view. */
const MIN_VIEW_SIZE = 48;

/**
 * Values by address, in the narrowest array for their type. They are widened to the type's lane when read. Text is held
 * as codes for as long as that pays, and decimals as words for as long as they all have one.
 */
export class Cells {
  /** Absent until the first null. */
  private nulls: Uint8Array | null = null;
  private values: CellArray;
  /** All the values, when they are stored in a lane's own array. */
  private whole: Chunk | null = null;
  /** Set while the values are codes. It is also `counted` unless the cells were adopted. */
  private dictionary: Dictionary | null;
  private counted: TextDictionary | null;
  /** From 0 up while the values are decimal words: the most places that one has had. */
  private scale: number;
  /** The hashes of plain text, from when it is first read as a key. A cell has 0 until then, and after each write. */
  private hashes: Int32Array | null = null;

  /** Whether a formula gives the values. */
  isComputed = false;

  constructor(readonly type: ColumnType) {
    this.dictionary = this.counted = type === 'string' ? new TextDictionary() : null;
    this.scale = type === 'decimal' ? 0 : -1;
    this.values = this.allocate(1);
    this.refresh();
  }

  get capacity(): number {
    return this.values.length;
  }

  /** Whether a cell that is no longer needed must be cleared to free memory. */
  get holdsReferences(): boolean {
    return laneOf(this.type) === 'object' && this.scale < 0;
  }

  private get lane(): Lane {
    return this.dictionary !== null ? 'int32' : this.scale >= 0 ? 'float64' : laneOf(this.type);
  }

  adopt(values: CellArray, nulls: Uint8Array | null, dictionary: Dictionary | null, scale = -1): void {
    this.values = values;
    this.nulls = nulls;
    this.dictionary = dictionary;
    this.counted = null;
    this.scale = scale;
    this.refresh();
    const words = this.type === 'decimal' && scale < 0 ? wordsOf(this.whole!) : null;
    if (words !== null) this.adopt(words.float64, words.nulls, null, words.scale);
  }

  get(address: number): unknown {
    if (this.whole !== null) return this.whole.get(address);
    return this.nulls !== null && this.nulls[address] !== 0 ? null : this.values[address];
  }

  /** The chunk in a form that the methods below can write. A decimal that has no word turns all the cells into text. */
  writable(chunk: Chunk): Chunk {
    if (this.scale < 0) return chunk;
    const words = chunk.scale >= 0 ? chunk : wordsOf(chunk);
    if (words === null) return (this.becomeText(), chunk);
    this.whole!.scale = this.scale = Math.max(this.scale, words.scale);
    return words;
  }

  /** Moves to arrays of a new size, taking along `count` cells that go from address `from` to address `to`. */
  relocate(capacity: number, from: number, to: number, count: number): void {
    const { values, nulls, hashes } = this;
    this.values = this.allocate(capacity);
    if (Array.isArray(values)) for (let i = 0; i < count; i++) this.values[to + i] = values[from + i];
    else (this.values as Int8Array).set((values as Int8Array).subarray(from, from + count), to);
    if (nulls !== null) (this.nulls = new Uint8Array(capacity)).set(nulls.subarray(from, from + count), to);
    if (hashes !== null) (this.hashes = new Int32Array(capacity)).set(hashes.subarray(from, from + count), to);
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
    const nulls = mask !== undefined && anyFlag(mask, size) ? mask : null;
    if (view !== null && (asStored || this.whole !== null)) {
      view.reset(values as LaneArray, size, nulls, this.dictionary).scale = this.scale;
      return view;
    }
    const out = this.take(buffer, size);
    out.float64.set(values as Float64Array);
    if (nulls !== null) out.writableNulls().set(nulls);
    return out;
  }

  /** Any number of consecutive cells, if they are stored in some lane's own array. */
  viewRange(address: number, size: number): Chunk | null {
    const all =
      this.whole ?? (this.values instanceof Int32Array ? new Chunk(this.values, this.capacity, this.nulls) : null);
    return all && all.slice(address, address + size);
  }

  /** The commonest scattered reads in one pass, for cells whose address is their key less `base`. Null for the others. */
  readByKey(sequence: RowSequence, base: number, buffer: ChunkBuffer): WritableChunk | null {
    const { values, nulls, dictionary } = this;
    const sifted = sequence.bits === null ? null : this.readByBits(sequence, base, buffer);
    if (sifted !== null) return sifted;
    const { keys, size } = sequence;
    if (!(values instanceof Float64Array || values instanceof Int32Array || values instanceof BigInt64Array))
      return null;
    const out = this.take(buffer, size);
    let isComplete: boolean;
    if (values instanceof Float64Array) isComplete = pickDoubles(values, keys, base, out.float64, size);
    else if (values instanceof BigInt64Array) isComplete = pickHalves(this.whole!.halves, keys, base, out.halves, size);
    else if (dictionary === null) isComplete = pickInts(values, keys, base, out.float64, size);
    else isComplete = pickCodes(values, keys, base, out.int32, size);
    if (isComplete && nulls !== null && !pickNulls(nulls, keys, base, out.writableNulls(), size)) out.nulls = null;
    return isComplete ? out : null;
  }

  private readByBits({ bits, bitsFirst, size }: RowSequence, base: number, buffer: ChunkBuffer): WritableChunk | null {
    const { values } = this;
    const address = bitsFirst - base;
    const isWithin = address >= 0 && address + 32 * bits!.length <= values.length;
    if (!isWithin || this.nulls !== null || !(values instanceof Float64Array || values instanceof Int32Array))
      return null;
    const out = this.take(buffer, size);
    if (values instanceof Float64Array) siftDoubles(values, bits!, address, out.float64);
    else if (this.dictionary === null) siftInts(values, bits!, address, out.float64);
    else siftCodes(values, bits!, address, out.int32);
    return out;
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

  /** Gives a chunk of plain text, which `read` has just filled from these addresses, its hashes. */
  addHashes(addresses: Int32Array, texts: Chunk, buffer: ChunkBuffer): void {
    if (this.type !== 'string' || this.dictionary !== null) return;
    const kept = (this.hashes ??= new Int32Array(this.capacity));
    gatherHashes(kept, addresses, texts.objects, (texts.hashes = buffer.ints(texts.size)), texts.size);
  }

  /**
   * Writes a chunk to consecutive cells. False, with nothing written, when `write` has to do it. Text is not read back from
   * cells that are `unused`, since reading fresh memory before writing it faults each page twice.
   */
  writeRange(address: number, chunk: Chunk, unused: boolean, expectedCells: number): boolean {
    const { size, nulls } = chunk;
    const { counted } = this;
    if (size < MIN_VIEW_SIZE) return false;
    if (counted !== null && unused && size <= LARGE_DICTIONARY) {
      const codes = (this.values as Int32Array).subarray(address, address + size);
      counted.encode(chunk, size, codes);
      counted.holdAll(codes, size);
      this.reviewDictionary(Math.max(size, expectedCells));
    } else if (this.holdsReferences) {
      return false;
    } else if (this.values instanceof Int32Array && chunk.lane === 'float64') {
      narrowInts(chunk.float64, this.values, address, size);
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
    if (this.hashes !== null) for (let i = 0; i < size; i++) this.hashes[addresses[i]] = 0;
    if (nulls !== null || this.nulls !== null) {
      const mask = this.writableNulls();
      for (let i = 0; i < size; i++) mask[addresses[i]] = nulls === null ? 0 : nulls[i];
    }
  }

  /** Whether `exchange` can take the chunk. It serves the commonest kinds of edit. */
  exchanges({ lane, size }: Chunk): boolean {
    if (this.counted !== null) return size <= LARGE_DICTIONARY;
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
      const codes = chunkPool.take('int32', chunk.size);
      counted.encode(chunk, chunk.size, codes.int32);
      differs = exchangeCodes(counted, values as Int32Array, addresses, codes, replaced.int32, changed);
      chunkPool.give(codes);
      replaced.dictionary = counted;
      this.reviewDictionary(expectedCells);
    } else if (values instanceof Float64Array) {
      replaced.scale = this.scale;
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
      if (this.hashes !== null) this.hashes[address] = 0;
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
      const cells = this.values as Int32Array;
      const codes = chunkPool.take('int32', end - done);
      this.counted.encode(end - done === size ? chunk : chunk.slice(done, end), end - done, codes.int32);
      for (let i = done, { int32 } = codes; i < end; i++) {
        this.counted.hold(int32[i - done], cells[addresses[i]]);
        cells[addresses[i]] = int32[i - done];
      }
      chunkPool.give(codes);
      this.reviewDictionary(expectedCells);
      done = end;
    }
    for (; done < size; done++) (this.values as unknown[])[addresses[done]] = chunk.get(done);
  }

  /** Switches to plain strings when the dictionary saves nothing. */
  private reviewDictionary(expectedCells: number): void {
    const { counted } = this;
    if (counted === null) return;
    // A source may list all its keys before it repeats one. A formula that has not repeated itself by now seldom will.
    const isAllNew = this.isComputed && counted.size > 0.99 * counted.uses;
    if (!dictionaryPays(counted.size, Math.max(counted.uses, isAllNew ? 0 : expectedCells))) this.becomeText();
  }

  private becomeText(): void {
    // Without the nulls, which a write that is under way has yet to set.
    const { values, capacity, dictionary } = this;
    const all = new Chunk(values as LaneArray, capacity, null, dictionary);
    all.scale = this.scale;
    this.values = new WritableChunk('object', capacity).copyFrom(all).objects;
    this.dictionary = this.counted = null;
    this.scale = -1;
    this.refresh();
  }

  private allocate(length: number): CellArray {
    return allocateCells(this.dictionary !== null ? 'int32' : this.scale >= 0 ? 'float64' : this.type, length);
  }

  private take(buffer: ChunkBuffer, size: number): WritableChunk {
    const out = buffer.take(this.lane, size);
    out.dictionary = this.dictionary;
    out.scale = this.scale;
    return out;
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
    if (this.whole !== null) this.whole.scale = this.scale;
  }
}

/** Null if one of the decimals has no word. */
function wordsOf(texts: Chunk): Chunk | null {
  const words = new WritableChunk('float64', texts.size);
  return packDecimals(texts, words) ? words : null;
}
