import { type Chunk, ChunkBuffer, chunkSize, gather, type WritableChunk } from '@tickframe/chunk';
import type { StoredColumn } from '@tickframe/column-source';
import { RandomBuilder, type ReadonlyRowSet, RowSequence, type RowSet, type ShiftList } from '@tickframe/rowset';
import type { Batch } from '../data/batch.js';

/** A batch that waits for the next cycle. Rows with new keys take them in order, from `firstNewKey` on. */
export interface WaitingBatch {
  readonly batch: Batch;
  readonly firstNewKey: number;
  /** Each row's key, or null when all rows are new. */
  readonly rowKeys: WritableChunk | null;
}

/** What else happens in the cycle. Keys are those from before the shifts. */
export interface CyclePlan {
  /** Rows that will not be there at the end, whether old or just written. */
  readonly dropped: ReadonlyRowSet;
  readonly shifts: ShiftList;
  readonly firstNewKey: number;
}

/** Some rows of a batch, and the keys that they go to. */
class Selection {
  size = 0;
  positions: Int32Array = new Int32Array(0);
  keys: Float64Array = new Float64Array(0);
  private readonly sequence = new RowSequence();
  private readonly buffers = [new ChunkBuffer(), new ChunkBuffer(), new ChunkBuffer()];

  begin(capacity: number): void {
    this.size = 0;
    this.positions = this.buffers[0].ints(capacity);
    this.keys = this.buffers[1].take('float64', capacity).float64;
  }

  push(position: number, key: number): void {
    this.positions[this.size] = position;
    this.keys[this.size++] = key;
  }

  rowKeys(ascending: boolean): RowSequence {
    const { keys, size, sequence } = this;
    return ascending && keys[size - 1] - keys[0] === size - 1
      ? sequence.setRange(keys[0], size)
      : sequence.setKeys(keys, size);
  }

  valuesOf(chunk: Chunk): Chunk {
    return this.size === chunk.size
      ? chunk
      : gather(chunk, this.positions, this.buffers[2].take(chunk.lane, this.size));
  }

  close(): void {
    for (const buffer of this.buffers) buffer.close();
  }
}

/** Writes batches to a source's columns, and finds which of the old rows and columns really changed. */
export class BatchApplier {
  private readonly fresh = new Selection();
  private readonly known = new Selection();
  private readonly given = new Selection();
  private readonly appended = new RowSequence();
  private readonly flags = new ChunkBuffer();
  private readonly modified = new RandomBuilder();
  private modifiedColumns = new Set<string>();

  constructor(private readonly columns: readonly StoredColumn[]) {}

  apply({ batch, rowKeys, firstNewKey }: WaitingBatch, plan: CyclePlan): void {
    const { fresh, known } = this;
    const { dropped, shifts } = plan;
    const keys = rowKeys?.float64;
    // Plain eviction drops only keys below those of a batch that appends.
    const drops = dropped.size > 0 && (keys !== undefined || dropped.last! >= firstNewKey);
    const moves = shifts.size > 0;
    if (keys === undefined && !drops && batch.size <= chunkSize()) {
      this.appended.setRange(firstNewKey, batch.size);
      return this.columns.forEach((column, i) => column.write(this.appended, batch.columns[i].chunk));
    }
    for (let start = 0, nextNew = firstNewKey; start < batch.size; start += chunkSize()) {
      const end = Math.min(batch.size, start + chunkSize());
      fresh.begin(end - start);
      known.begin(end - start);
      for (let row = start; row < end; row++) {
        const key = keys === undefined ? nextNew : keys[row];
        const isNew = key === nextNew;
        if (isNew) nextNew++;
        if (drops && dropped.has(key)) continue;
        if (isNew) fresh.push(row, key);
        else known.push(row, moves ? shifts.applyToKey(key) : key);
      }
      if (fresh.size > 0) {
        this.columns.forEach((column, i) => column.write(fresh.rowKeys(true), fresh.valuesOf(batch.columns[i].chunk)));
      }
      if (known.size > 0) this.overwrite(batch, plan.firstNewKey);
    }
  }

  /** What the batches since the last call modified. */
  takeModified(): { modified: RowSet; modifiedColumns: Set<string> } {
    const { modifiedColumns } = this;
    this.modifiedColumns = new Set();
    return { modified: this.modified.build(), modifiedColumns };
  }

  close(): void {
    for (const part of [this.fresh, this.known, this.given, this.flags]) part.close();
  }

  private overwrite(batch: Batch, firstNewKey: number): void {
    const { known, given } = this;
    const changed = this.flags.ints(known.size).fill(0, 0, known.size);
    for (let i = 0; i < this.columns.length; i++) {
      const { name, chunk, omitted, omittedCount } = batch.columns[i];
      if (omittedCount === batch.size) continue;
      if (omitted === null) {
        if (this.columns[i].overwrite(known.rowKeys(false), known.valuesOf(chunk), changed))
          this.modifiedColumns.add(name);
        continue;
      }
      given.begin(known.size);
      for (let at = 0; at < known.size; at++)
        if (omitted[known.positions[at]] === 0) given.push(known.positions[at], known.keys[at]);
      const changedHere = new Int32Array(given.size);
      if (this.columns[i].overwrite(given.rowKeys(false), given.valuesOf(chunk), changedHere))
        this.modifiedColumns.add(name);
      this.noteModified(given, changedHere, firstNewKey);
    }
    this.noteModified(known, changed, firstNewKey);
  }

  private noteModified({ keys, size }: Selection, changed: Int32Array, firstNewKey: number): void {
    for (let at = 0; at < size; at++) if (changed[at] !== 0 && keys[at] < firstNewKey) this.modified.add(keys[at]);
  }
}
