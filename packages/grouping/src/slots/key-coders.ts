import { type Chunk, type ChunkBuffer, type Lane, WritableChunk } from '@tickframe/chunk';
import { decimalText, decimalWord, placesIn, TextDictionary } from '@tickframe/chunk/internal';
import { laneOf } from '@tickframe/column-source';
import type { ColumnType } from '@tickframe/values';
import type { NewRows } from './slot-table.js';

/** Turns the values of a key column that are not numbers into numbers, and back. */
export interface KeyCoder {
  readonly lane: Lane;
  /** Valid until the next call. Without `create`, a value that no key has gets a number that no key has. */
  encode(chunk: Chunk, size: number, create: boolean): Chunk;
  /** Counts the new keys among the numbers that `encode` has just given. */
  hold(numbers: Chunk, created: NewRows): void;
  /** Counts a key that has gone. */
  drop(number: number): void;
  /** The values of some numbers, which may be written over. */
  decode(numbers: WritableChunk, buffer: ChunkBuffer): WritableChunk;
}

/** Null for a type whose values are numbers already. */
export function coderOf(type: ColumnType, isStatic: boolean): KeyCoder | null {
  if (type === 'decimal') return new DecimalCoder();
  return laneOf(type) === 'object' ? new TextCoder(type === 'string', isStatic) : null;
}

/** Text and objects become the codes of a dictionary. */
class TextCoder implements KeyCoder {
  readonly lane = 'int32';
  private readonly dictionary: TextDictionary;
  private codes = new WritableChunk('int32', 0);

  constructor(
    private readonly isText: boolean,
    isStatic: boolean,
  ) {
    this.dictionary = new TextDictionary(isStatic);
  }

  encode(chunk: Chunk, size: number, create: boolean): Chunk {
    if (this.codes.capacity < size) this.codes = new WritableChunk('int32', size);
    const { dictionary, codes } = this;
    if (create) dictionary.encode(chunk, size, codes.int32);
    else dictionary.table.lookUpChunk(chunk, size, codes.int32, false);
    return codes;
  }

  hold({ int32: codes }: Chunk, { rows, count }: NewRows): void {
    for (let i = 0; i < count; i++) this.dictionary.hold(codes[rows[i]], 0);
  }

  drop(code: number): void {
    this.dictionary.hold(0, code);
    this.dictionary.sweep();
  }

  decode(codes: WritableChunk, buffer: ChunkBuffer): WritableChunk {
    codes.dictionary = this.dictionary;
    for (let i = 0, { int32, size } = codes; i < size; i++) if (int32[i] === 0) codes.setNull(i);
    return this.isText ? codes : buffer.take('object', codes.size).copyFrom(codes);
  }
}

/** Far above every word, and where doubles are two apart. */
const FIRST_WIDE = 1e16;

/** A decimal is its word. One that has none gets a code, which stands as a number that is no word. */
class DecimalCoder implements KeyCoder {
  readonly lane = 'float64';
  private readonly wide = new TextDictionary();
  private scale = 0;
  private words = new WritableChunk('float64', 0);

  encode(chunk: Chunk, size: number, create: boolean): Chunk {
    if (create) this.scale = Math.max(this.scale, chunk.scale);
    if (chunk.scale >= 0) return chunk;
    if (this.words.capacity < size) this.words = new WritableChunk('float64', size);
    const words = this.words.reset(size);
    for (let i = 0; i < size; i++) {
      const text = chunk.get(i) as string | null;
      words.set(i, text === null ? null : this.numberOf(text, create));
    }
    words.scale = this.scale;
    return words;
  }

  hold(words: Chunk, { rows, count }: NewRows): void {
    if (this.wide.size === 0) return;
    for (let i = 0; i < count; i++) if (!words.isNull(rows[i])) this.wide.hold(codeOf(words.float64[rows[i]]), 0);
  }

  drop(number: number): void {
    this.wide.hold(0, codeOf(number));
    this.wide.sweep();
  }

  decode(words: WritableChunk, buffer: ChunkBuffer): WritableChunk {
    const { float64: numbers, size } = words;
    words.scale = this.scale;
    if (this.wide.size === 0) return words;
    const texts = buffer.take('object', size);
    for (let i = 0; i < size; i++) {
      const code = codeOf(numbers[i]);
      texts.set(i, words.isNull(i) ? null : code === 0 ? decimalText(numbers[i]) : this.wide.entries[code]);
    }
    return texts;
  }

  private numberOf(text: string, create: boolean): number {
    const word = decimalWord(text);
    if (word !== word) return FIRST_WIDE + 2 * (create ? this.wide.codeOf(text) : this.wide.table.idOf(text, false));
    if (create && text.length > this.scale + 2) this.scale = Math.max(this.scale, placesIn(text));
    return word;
  }
}

/** 0 for a word. */
function codeOf(number: number): number {
  return number > FIRST_WIDE ? (number - FIRST_WIDE) / 2 : 0;
}
