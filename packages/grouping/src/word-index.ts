import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { IdTable } from '@tickframe/chunk/internal';
import type { ValueIndex } from './value-index.js';

const NAN_HIGH_WORD = 0x7ff80000;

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
    const isWide = lane !== 'int32';
    const words = isWide ? chunk.halves : chunk.int32;
    const doubles = lane === 'float64' ? chunk.float64 : null;
    for (let i = 0; i < size; i++) {
      if (nulls !== null && nulls[i] !== 0) {
        ids[i] = this.nullId < 0 && create ? (this.nullId = table.reserve()) : this.nullId;
        continue;
      }
      let low = isWide ? words[2 * i] : words[i];
      let high = isWide ? words[2 * i + 1] : 0;
      if (doubles !== null && !(doubles[i] < 0 || doubles[i] > 0)) {
        low = 0;
        high = doubles[i] === 0 ? 0 : NAN_HIGH_WORD;
      }
      ids[i] = create ? table.assign(low, high) : table.find(low, high);
    }
  }

  delete(id: number): void {
    if (id === this.nullId) this.nullId = -1;
    this.table.delete(id);
  }

  read(ids: Int32Array, out: WritableChunk): void {
    for (let i = 0; i < out.size; i++) {
      if (ids[i] === this.nullId) {
        out.setNull(i);
      } else if (out.lane === 'int32') {
        out.int32[i] = this.table.low(ids[i]);
      } else {
        out.halves[2 * i] = this.table.low(ids[i]);
        out.halves[2 * i + 1] = this.table.high(ids[i]);
      }
    }
  }
}
