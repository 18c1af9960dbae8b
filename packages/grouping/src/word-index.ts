import { type Chunk, chunkPool, type WritableChunk } from '@tickframe/chunk';
import { IdTable } from '@tickframe/chunk/internal';
import type { ValueIndex } from './value-index.js';

/** High words that no double has once every NaN has been given the first of them. */
const enum High {
  NaN = 0x7ff80000,
  /** The low word is the number itself. Ids are mostly whole and close together, and those then hardly ever collide. */
  Whole,
}

/** For the float64, int64 and int32 lanes, whose values fit two words. */
export class WordIndex implements ValueIndex {
  private readonly table = new IdTable();
  private nullId = -1;

  get size(): number {
    return this.table.size;
  }

  get idLimit(): number {
    return this.table.idLimit;
  }

  lookUp(chunk: Chunk, size: number, ids: Int32Array, create: boolean): void {
    const { table } = this;
    const { nulls, lane } = chunk;
    const room = chunkPool.take('int32', lane === 'int64' ? 0 : 2 * size);
    const pairs = lane === 'int64' ? chunk.halves : room.int32;
    if (lane === 'float64') pairDoubles(chunk.float64, chunk.halves, pairs, size);
    else if (lane === 'int32') pairInts(chunk.int32, pairs, size);
    table.lookUp(pairs, size, ids, create && nulls === null);
    // Ids count up in order of first appearance, null's included.
    for (let i = 0; nulls !== null && i < size; i++) {
      if (nulls[i] !== 0) ids[i] = this.nullId < 0 && create ? (this.nullId = table.reserve()) : this.nullId;
      else if (ids[i] < 0 && create) ids[i] = table.assign(pairs[2 * i], pairs[2 * i + 1]);
    }
    chunkPool.give(room);
  }

  delete(id: number): void {
    if (id === this.nullId) this.nullId = -1;
    this.table.delete(id);
  }

  read(ids: Int32Array, out: WritableChunk): void {
    const { table } = this;
    for (let i = 0; i < out.size; i++) {
      const id = ids[i];
      if (id === this.nullId) {
        out.setNull(i);
      } else if (out.lane !== 'int64' && table.high(id) === High.Whole) {
        out.set(i, table.low(id));
      } else {
        out.halves[2 * i] = table.low(id);
        out.halves[2 * i + 1] = table.high(id);
      }
    }
  }
}

function pairDoubles(values: Float64Array, halves: Int32Array, pairs: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) {
    const value = values[i];
    const isWhole = (value | 0) === value;
    const isExact = !isWhole && value === value;
    pairs[2 * i] = isExact ? halves[2 * i] : value | 0;
    pairs[2 * i + 1] = isExact ? halves[2 * i + 1] : isWhole ? High.Whole : High.NaN;
  }
}

function pairInts(values: Int32Array, pairs: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) {
    pairs[2 * i] = values[i];
    pairs[2 * i + 1] = High.Whole;
  }
}
