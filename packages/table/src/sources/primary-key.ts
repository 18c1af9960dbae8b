import { type Chunk, chunkPool, chunkSize } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import type { ReaderSet } from '@tickframe/column-source';
import { KeyIndex } from '@tickframe/grouping';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { Batch } from '../data/batch.js';
import { type Field, nullRefused } from '../data/field-writer.js';

const LOW_BITS = 0x7fffffff;
const NO_ROW = -1;

/**
 * The row key of each key of a keyed table, as it will be once the waiting writes are applied. Looking ahead like this
 * lets a partial upsert be judged at the call.
 */
export class PrimaryKey {
  private index: KeyIndex;
  /** Rows span far less than 2³¹ keys, so the low bits and `nextKey` tell the whole key in half the memory. */
  private lowBits = new Int32Array(0);

  constructor(readonly fields: readonly Field[]) {
    this.index = new KeyIndex(fields);
  }

  /** Throws if a row has no key, or has a new key and leaves out a field that refuses null. */
  check(batch: Batch): void {
    const keys = this.keyChunks(batch);
    const { incomplete, size } = batch;
    if (incomplete.length === 0) return;
    const known = new Int32Array(size);
    const inBatch = new Int32Array(size);
    this.index.find(keys, size, known);
    new KeyIndex(this.fields).assign(keys, size, inBatch);
    for (let row = 0, distinct = 0; row < size; row++) {
      if (inBatch[row] < distinct) continue;
      distinct++;
      if (known[row] < 0)
        for (const { field, omitted } of incomplete) if (omitted![row] === 1) throw nullRefused(field, row);
    }
  }

  /** Writes each row's row key to `rowKeys`. New keys count up from `nextKey`, and the next free one is returned. */
  assign(batch: Batch, rowKeys: Float64Array, nextKey: number): number {
    const slotChunk = chunkPool.take('int32', batch.size);
    const slots = slotChunk.int32;
    this.index.assign(this.keyChunks(batch), batch.size, slots);
    const lowBits = (this.lowBits = grown(this.lowBits, this.index.slotLimit, NO_ROW));
    for (let row = 0; row < batch.size; row++) {
      const low = lowBits[slots[row]];
      if (low === NO_ROW) lowBits[slots[row]] = nextKey & LOW_BITS;
      rowKeys[row] = low === NO_ROW ? nextKey++ : nextKey - ((nextKey - low) & LOW_BITS);
    }
    chunkPool.give(slotChunk);
    return nextKey;
  }

  /** Forgets the batch's keys, and reports the row key of each that was known. */
  delete(batch: Batch, nextKey: number, onRow: (rowKey: number) => void): void {
    this.forEachSlot(this.keyChunks(batch), batch.size, (slot) => {
      if (slot < 0 || this.lowBits[slot] === NO_ROW) return;
      onRow(this.rowKeyOf(slot, nextKey));
      this.release(slot);
    });
  }

  /** Forgets the keys of stored rows. */
  forgetRows(rows: ReadonlyRowSet, keyColumns: ReaderSet): void {
    rows.forEachSequence(chunkSize(), (keys) => {
      this.forEachSlot(keyColumns.getChunks(keys), keys.size, (slot) => this.release(slot));
    });
  }

  /** Forgets those of a waiting batch's keys whose rows are `evicted` before they are ever stored. */
  forgetWaiting(batch: Batch, evicted: ReadonlyRowSet, nextKey: number): void {
    this.forEachSlot(this.keyChunks(batch), batch.size, (slot) => {
      if (slot >= 0 && this.lowBits[slot] !== NO_ROW && evicted.has(this.rowKeyOf(slot, nextKey))) this.release(slot);
    });
  }

  /** Learns the new keys of rows that have been shifted. */
  relocate(rows: ReadonlyRowSet, keyColumns: ReaderSet): void {
    rows.forEachSequence(chunkSize(), (keys) => {
      this.forEachSlot(
        keyColumns.getChunks(keys),
        keys.size,
        (slot, i) => (this.lowBits[slot] = keys.at(i) & LOW_BITS),
      );
    });
  }

  clear(): void {
    this.index = new KeyIndex(this.fields);
    this.lowBits = new Int32Array(0);
  }

  private rowKeyOf(slot: number, nextKey: number): number {
    return nextKey - ((nextKey - this.lowBits[slot]) & LOW_BITS);
  }

  private release(slot: number): void {
    this.lowBits[slot] = NO_ROW;
    this.index.release(slot);
  }

  private forEachSlot(keys: readonly Chunk[], size: number, visit: (slot: number, row: number) => void): void {
    const slots = chunkPool.take('int32', size);
    this.index.find(keys, size, slots.int32);
    for (let row = 0; row < size; row++) visit(slots.int32[row], row);
    chunkPool.give(slots);
  }

  private keyChunks(batch: Batch): Chunk[] {
    return this.fields.map((field) => {
      const { chunk, omitted, omittedCount } = batch.columns.find((column) => column.field === field)!;
      if (omittedCount === 0) return chunk;
      throw new TickframeError(
        'MISSING_KEY',
        `Row ${omitted!.indexOf(1)} has no value for the key ${describeValue(field.name)}`,
      );
    });
  }
}
