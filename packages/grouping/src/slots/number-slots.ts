import { type Chunk, type Lane, WritableChunk } from '@tickframe/chunk';
import { IdPool } from '@tickframe/chunk/internal';
import { type Axis, Spread } from './axes.js';
import { cellCountOf, DirectSlots } from './direct-slots.js';
import { HashedSlots } from './hashed-slots.js';
import { type Shape, shapeFor } from './key-words.js';
import { BATCH_SIZE, type NewRows, type SlotTable } from './slot-table.js';

/** An array may have this many cells for each key, or for each row of a load. Past that, hashing takes less memory. */
const CELLS_PER_KEY = 8;
const CELLS_PER_ROW = 4;
const FREE_CELLS = 256;
const MAX_CELLS = 2 ** 27;
/** When a load ends, an array that has more cells than this for each key gives way to a hash table. */
const KEPT_CELLS_PER_KEY = 64;
const KEPT_FREE_CELLS = 2 ** 16;
/** Keys that keep moving an array's axes may cost this many moved keys for each row, before they are hashed for good. */
const MOVES_PER_ROW = 8;

/** From this many rows on, a hash table repays its copy to WebAssembly memory and back. */
const MIN_BULK_ROWS = 32768;

type Batch = { columns: Chunk[]; slots: Int32Array };

/** The slots of keys whose columns are all numbers. It starts with an array, and hashes once that no longer suits. */
export class NumberSlots {
  readonly pool = new IdPool();
  private table: SlotTable | null = null;
  private movesLeft = 0;
  private isInBulk = false;

  constructor(private readonly lanes: readonly Lane[]) {}

  /** As `SlotTable.lookUp`, for any keys. */
  lookUp(columns: readonly Chunk[], size: number, slots: Int32Array, created: NewRows | null): void {
    if (created === null && this.pool.size === 0) return void slots.fill(-1, 0, size);
    this.movesLeft += MOVES_PER_ROW * size;
    if (!this.table?.lookUp(columns, size, slots, created)) {
      this.replaceTable(columns, size);
      this.table!.lookUp(columns, size, slots, created);
    }
    if (created !== null) this.pool.noteRows(size);
  }

  /** Says that many rows are about to be looked up, or with 0 that they have been. */
  expectLookups(rows: number): void {
    const { table } = this;
    this.isInBulk = rows >= MIN_BULK_ROWS && 4 * rows >= this.pool.size;
    if (table instanceof HashedSlots) table.leaveWorkspace();
    if (table instanceof HashedSlots && this.isInBulk) table.enterWorkspace();
    const keptCells = KEPT_FREE_CELLS + KEPT_CELLS_PER_KEY * this.pool.size;
    if (rows === 0 && table instanceof DirectSlots && cellCountOf(table.axes) > keptCells) {
      const none = this.lanes.map((lane) => new WritableChunk(lane, 0));
      this.replaceTable(none, 0, true);
    }
  }

  read(column: number, slots: Int32Array, out: WritableChunk): void {
    this.table?.read(column, slots, out);
  }

  delete(slot: number): void {
    this.table!.delete(slot);
    this.pool.give(slot);
  }

  seal(): void {
    this.table?.seal();
  }

  /** Moves the keys to a table that also suits these. */
  private replaceTable(columns: readonly Chunk[], size: number, mustHash = false): void {
    const { table, pool } = this;
    const held = this.heldKeys();
    const axes = mustHash || table instanceof HashedSlots ? null : this.axesFor(columns, size, held);
    this.table =
      axes === null ? new HashedSlots(this.shapesFor(columns, size, held), pool) : new DirectSlots(axes, pool);
    for (const batch of held) this.table.restore(batch.columns, batch.slots.length, batch.slots);
    if (table instanceof HashedSlots) table.leaveWorkspace();
    if (this.table instanceof HashedSlots && this.isInBulk) this.table.enterWorkspace();
  }

  private heldKeys(): Batch[] {
    const all = this.pool.inUse();
    return Array.from({ length: Math.ceil(all.length / BATCH_SIZE) }, (_, batch) => {
      const slots = all.subarray(batch * BATCH_SIZE, (batch + 1) * BATCH_SIZE);
      const columns = this.lanes.map((lane) => new WritableChunk(lane, slots.length));
      columns.forEach((out, column) => this.read(column, slots, out));
      return { columns, slots };
    });
  }

  /** Null if the keys need hashing. */
  private axesFor(columns: readonly Chunk[], size: number, held: readonly Batch[]): Axis[] | null {
    const { pool } = this;
    const old = (this.table as DirectSlots | null)?.axes;
    if ((this.movesLeft -= pool.size) < -FREE_CELLS) return null;
    const spreads = columns.map((chunk, column) => new Spread(chunk, old?.[column]));
    const takes = (chunks: readonly Chunk[], count: number): boolean =>
      spreads.every((spread, column) => spread.take(chunks[column], count));
    if (!takes(columns, size) || !held.every((batch) => takes(batch.columns, batch.slots.length))) return null;
    const limit = Math.min(
      MAX_CELLS,
      FREE_CELLS + Math.max(CELLS_PER_KEY * (pool.size + size), CELLS_PER_ROW * (pool.size + pool.rowsToCome)),
    );
    // From the most room to the least: for keys that go on ascending through a load, for the range to double, for a little more.
    for (const [share, repeats] of [
      [1, pool.rowsToCome / size],
      [1, 0],
      [1 / 8, 0],
    ]) {
      const axes = spreads.map((spread, column) => spread.axis(old?.[column], share, repeats));
      if (cellCountOf(axes) <= limit && axes.every(isExact)) return axes;
    }
    return null;
  }

  private shapesFor(columns: readonly Chunk[], size: number, held: readonly Batch[]): Shape[] {
    const old = this.table instanceof HashedSlots ? this.table.layout.shapes : undefined;
    return columns.map((chunk, column) =>
      held.reduce(
        (shape, batch) => shapeFor(batch.columns[column], batch.slots.length, shape),
        shapeFor(chunk, size, old?.[column]),
      ),
    );
  }
}

/** Whether doubles hold every value of the axis, and the distance between any two. */
function isExact({ base, step, size }: Axis): boolean {
  return Math.abs(base) + step * size < 2 ** 51;
}
