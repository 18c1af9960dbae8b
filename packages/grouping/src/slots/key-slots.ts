import { type Chunk, type ChunkBuffer, type Lane, WritableChunk } from '@tickframe/chunk';
import { hashOf, type IdPool, TextIds } from '@tickframe/chunk/internal';
import { laneOf } from '@tickframe/column-source';
import type { ColumnType } from '@tickframe/values';
import { coderOf, type KeyCoder } from './key-coders.js';
import { NumberSlots } from './number-slots.js';
import { BATCH_SIZE, type NewRows } from './slot-table.js';

/** The slots of keys of one or more columns. */
export interface KeySlots {
  readonly pool: IdPool;
  /** For at most `BATCH_SIZE` rows. */
  lookUp(keys: readonly Chunk[], size: number, slots: Int32Array, create: boolean): void;
  /** A chunk in the `keys` form, in one of the buffers. */
  read(column: number, slots: Int32Array, size: number, buffer: ChunkBuffer, spare: ChunkBuffer): WritableChunk;
  /** Says that many rows are about to be looked up, or with 0 that they have been. */
  expectLookups(rows: number): void;
  delete(slot: number): void;
  /** Frees what only lookups need. */
  seal(): void;
}

export function keySlotsOf(types: readonly ColumnType[], isStatic: boolean): KeySlots {
  const isText = types.length === 1 && (types[0] === 'string' || types[0] === 'object');
  return isText ? new TextSlots(isStatic) : new CodedSlots(types, isStatic);
}

/** For one column of text or objects, whose ids are the slots. */
class TextSlots implements KeySlots {
  readonly pool: IdPool;
  private readonly texts: TextIds;

  constructor(isStatic: boolean) {
    this.texts = new TextIds(isStatic);
    this.pool = this.texts.ids;
  }

  lookUp(keys: readonly Chunk[], size: number, slots: Int32Array, create: boolean): void {
    this.texts.lookUpChunk(keys[0], size, slots, create);
  }

  read(_column: number, slots: Int32Array, size: number, buffer: ChunkBuffer, spare: ChunkBuffer): WritableChunk {
    const { values, hashes: kept } = this.texts;
    const out = buffer.take('object', size);
    const hashes = (out.hashes = spare.ints(size));
    for (let i = 0, { objects } = out; i < size; i++) {
      const value = (objects[i] = values[slots[i]]);
      hashes[i] = kept[slots[i]] ||= hashOf(value);
      if (value === null) out.setNull(i);
    }
    return out;
  }

  expectLookups(rows: number): void {
    this.texts.expectedLookups = rows;
  }

  delete(slot: number): void {
    this.texts.delete(slot);
  }

  seal(): void {
    this.texts.dropBuckets();
  }
}

/** No other code runs while these are in use, so all indexes share them. */
let shared: { created: NewRows; slot: Int32Array; number: WritableChunk } | undefined;

function sharedRoom(): NonNullable<typeof shared> {
  return (shared ??= {
    created: { count: 0, rows: new Int32Array(BATCH_SIZE + 1) },
    slot: new Int32Array(1),
    number: new WritableChunk('float64', 1),
  });
}

/** For any other key. Each column becomes numbers, and the whole row is then looked up at once. */
class CodedSlots implements KeySlots {
  readonly pool: IdPool;
  private readonly coders: (KeyCoder | null)[];
  private readonly lanes: Lane[];
  private readonly numbers: NumberSlots;
  private readonly encoded: Chunk[] = [];

  constructor(types: readonly ColumnType[], isStatic: boolean) {
    this.coders = types.map((type) => coderOf(type, isStatic));
    this.lanes = types.map((type, column) => this.coders[column]?.lane ?? laneOf(type));
    this.numbers = new NumberSlots(this.lanes);
    this.pool = this.numbers.pool;
  }

  lookUp(keys: readonly Chunk[], size: number, slots: Int32Array, create: boolean): void {
    const { coders, encoded } = this;
    const { created } = sharedRoom();
    for (let column = 0; column < coders.length; column++)
      encoded[column] = coders[column]?.encode(keys[column], size, create) ?? keys[column];
    created.count = 0;
    this.numbers.lookUp(encoded, size, slots, create ? created : null);
    if (created.count > 0) coders.forEach((coder, column) => coder?.hold(encoded[column], created));
    encoded.length = 0;
  }

  read(column: number, slots: Int32Array, size: number, buffer: ChunkBuffer, spare: ChunkBuffer): WritableChunk {
    const numbers = buffer.take(this.lanes[column], size);
    this.numbers.read(column, slots, numbers);
    return this.coders[column]?.decode(numbers, spare) ?? numbers;
  }

  expectLookups(rows: number): void {
    this.numbers.expectLookups(rows);
  }

  delete(slot: number): void {
    const { slot: slots, number } = sharedRoom();
    slots[0] = slot;
    for (let column = 0; column < this.coders.length; column++) {
      if (this.coders[column] === null) continue;
      this.numbers.read(column, slots, number.reset(1));
      if (!number.isNull(0)) this.coders[column]!.drop(number.float64[0]);
    }
    this.numbers.delete(slot);
  }

  seal(): void {
    this.numbers.seal();
  }
}
