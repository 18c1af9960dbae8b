import {
  Arena,
  type ColumnAssembler,
  countOnes,
  damaged,
  type Decompress,
  type Spans,
  type Values,
  Workspace,
} from '@tickframe/file-io/internal';
import type { Encoding } from 'hyparquet';
import { Cursor } from './encodings/cursor.js';
import { readPhysical } from './encodings/physical.js';
import { readBitRuns, readRuns, startsWithOnes } from './encodings/runs.js';
import { leafValues } from './leaf-values.js';
import type { Leaf } from './leaves.js';
import { type DataPage, pagesOf } from './pages.js';

/** Texts are made for this many rows at a time, so that the repeats among them are dropped while that is still cheap. */
const SPAN_ROWS = 4096;

/** Memory that the leaves of a file use in turn: to unpack a page, to decode it, and for its chunk's dictionary. */
export class PageMemory {
  readonly workspace = new Workspace();
  readonly page = new Arena();
  readonly dictionary = new Arena();
}

/** Reads the pages of one leaf into an assembler, with a null wherever a level has no value. */
export class LeafReader {
  readonly definitions: Uint8Array;
  readonly repetitions: Uint8Array;
  private size = 0;
  private readonly noValues: Values;

  /** `levels` is how many levels to keep: all for a leaf of a nested column, and otherwise none. */
  constructor(
    private readonly leaf: Leaf,
    readonly assembler: ColumnAssembler,
    levels: number,
    private readonly memory: PageMemory,
  ) {
    this.definitions = new Uint8Array(levels);
    this.repetitions = new Uint8Array(levels);
    this.noValues = this.decode(new Uint8Array(0), 'PLAIN', 0, memory.page);
    assembler.add(this.noValues);
  }

  readChunk(bytes: Uint8Array, count: number, decompress: Decompress): void {
    let dictionary = this.noValues;
    for (const page of pagesOf(bytes, count, this.leaf, decompress)) {
      if ('encoding' in page) {
        this.addPage(page, dictionary);
      } else {
        const arena = this.memory.dictionary;
        arena.reset();
        dictionary = this.decode(arena.copyOf(page.values), 'PLAIN', page.size, arena);
      }
    }
  }

  private addPage(page: DataPage, dictionary: Values): void {
    const { values, encoding, size } = page;
    const arena = this.memory.page;
    arena.reset();
    const mask = this.readLevels(page, arena);
    const present = size - (mask === undefined ? 0 : countOnes(mask));
    const gaps = present < size ? mask : undefined;
    this.size += size;
    if (present > 0 && (encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY')) {
      const cursor = new Cursor(values, arena);
      const picks = readRuns(cursor, values[cursor.skip(1)], arena.take(Int32Array, present));
      if (!areBelow(picks, dictionary.values.length)) throw damaged('an index is beyond its dictionary');
      this.assembler.add(dictionary, picks, gaps);
    } else {
      const physical = readPhysical(values, encoding, present, this.leaf.element, arena);
      if ('starts' in physical) this.addSpans(physical, size, gaps, arena);
      else this.assembler.add(leafValues(this.leaf, physical, arena), undefined, gaps);
    }
  }

  private addSpans({ bytes, starts, ends }: Spans, size: number, gaps: Uint8Array | undefined, arena: Arena): void {
    for (let row = 0, first = 0, end; row < size; row += SPAN_ROWS, first = end) {
      const own = gaps?.subarray(row, row + SPAN_ROWS);
      end = first + (own === undefined ? SPAN_ROWS : own.length - countOnes(own));
      const spans = { bytes, starts: starts.subarray(first, end), ends: ends.subarray(first, end) };
      this.assembler.add(leafValues(this.leaf, spans, arena), undefined, own);
    }
  }

  /** Gives a mask with 1 for each level that has no value, unless it is plain that all have one. */
  private readLevels({ size, repetitions, definitions }: DataPage, arena: Arena): Uint8Array | undefined {
    const { definition, repetition } = this.leaf;
    const isFlat = this.definitions.length === 0;
    if (definition === 0 || size === 0 || (isFlat && startsWithOnes(new Cursor(definitions, arena), size)))
      return undefined;
    const gaps = arena.take(Uint8Array, size);
    if (isFlat) return readBitRuns(new Cursor(definitions, arena), 1, gaps);
    const levels = arena.take(Int32Array, size);
    this.repetitions.set(readRuns(new Cursor(repetitions, arena), widthOf(repetition), levels), this.size);
    this.definitions.set(readRuns(new Cursor(definitions, arena), widthOf(definition), levels), this.size);
    for (let i = 0; i < size; i++) gaps[i] = +(levels[i] !== definition);
    return gaps;
  }

  private decode(page: Uint8Array, encoding: Encoding, count: number, arena: Arena): Values {
    return leafValues(this.leaf, readPhysical(page, encoding, count, this.leaf.element, arena), arena);
  }
}

function widthOf(most: number): number {
  return 32 - Math.clz32(most);
}

/** Whether every index is from 0 up to `size`. One that is not sets the sign bit. */
function areBelow(indexes: Int32Array, size: number): boolean {
  const most = size - 1;
  let signs = 0;
  let i = 0;
  for (const last = indexes.length - 4; i <= last; i += 4) {
    const a = indexes[i];
    const b = indexes[i + 1];
    const c = indexes[i + 2];
    const d = indexes[i + 3];
    signs |= a | b | c | d | (most - a) | (most - b) | (most - c) | (most - d);
  }
  for (; i < indexes.length; i++) signs |= indexes[i] | (most - indexes[i]);
  return signs >= 0;
}
