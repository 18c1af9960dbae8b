import {
  type Chunk,
  ChunkBuffer,
  chunkPool,
  chunkSize,
  type Dictionary,
  type Lane,
  ResettableChunk,
  WritableChunk,
} from '@tickframe/chunk';
import { type ChunkForm, flagChanges } from '@tickframe/chunk/internal';
import { type ReadonlyRowSet, RowSequence, RowSet, type TrackingRowSet } from '@tickframe/rowset';
import type { LogicalClock } from '@tickframe/update-graph';
import { type ColumnType, encodeValue, isColumnType, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { type ColumnReader, ColumnSource, laneOf, workCounters } from '../column-source.js';
import { checkKey } from '../keys.js';
import { withLastingLists } from '../lists/column-list.js';
import type { CellArray } from './cell-arrays.js';
import { Cells } from './cells.js';
import { DenseLayout, type Layout, SparseLayout } from './layouts.js';
import { UndoLog } from './undo-log.js';

export interface StoredColumnOptions {
  /** With a clock, writes made during a cycle keep the previous values until it ends. */
  readonly clock?: LogicalClock | null;
  /**
   * The layout to start with. `dense`, the default, costs memory for the span of the keys. `sparse` costs it for each key,
   * and is slower. A key that holds no value reads as null when sparse, and as anything when dense.
   */
  readonly layout?: 'dense' | 'sparse';
  /** For a list column. It is not checked against what is written. */
  readonly elementType?: ColumnType;
}

/** A write that stretches a dense column this far, and far beyond its size, makes it sparse. */
const FAR_SPAN = 2 ** 24;

// No storage call runs other code before it is done with these, so all columns can share them.
const addressBuffer = { ints: /* @__PURE__ */ new Int32Array(0) };
const replacedBuffer = /* @__PURE__ */ new ChunkBuffer();

function addressRoom(size: number): Int32Array {
  if (size > 65536) return new Int32Array(size);
  if (addressBuffer.ints.length < size) addressBuffer.ints = new Int32Array(Math.max(size, 4096));
  return addressBuffer.ints;
}

/** Numbers can come on either of their lanes, since storage converts them. */
function suits(given: Lane, wanted: Lane): boolean {
  return given === wanted || (given === 'int32' ? wanted === 'float64' : given === 'float64' && wanted === 'int32');
}

/** A column that holds its values and can be written. Text goes through a dictionary for as long as that pays. */
export class StoredColumn<T = unknown> extends ColumnSource<T> {
  override readonly elementType?: ColumnType;
  private cells: Cells;
  private layout: Layout;
  private readonly clock: LogicalClock | null;
  private undo: UndoLog | null = null;
  /** Bounds on the keys that hold a value: now, and when the cycle began. A write outside the latter replaces nothing. */
  private first = Infinity;
  private last = -Infinity;
  private firstBefore = Infinity;
  private lastBefore = -Infinity;
  private isInCycle = false;
  private followed: { rows: ReadonlyRowSet; left: ReadonlyRowSet[] } | null = null;
  private expectedCells = 0;
  private writesInLayout = 0;

  constructor(
    readonly type: ColumnType,
    { clock = null, layout = 'dense', elementType }: StoredColumnOptions = {},
  ) {
    super();
    if (!isColumnType(type))
      throw new TickframeError('INVALID_ARGUMENT', `${describeValue(type)} is not a column type`);
    this.clock = clock;
    this.elementType = elementType;
    this.cells = new Cells(type);
    this.layout = layout === 'dense' ? new DenseLayout(this.cells) : new SparseLayout(this.cells);
  }

  /** @internal */
  adopt(values: CellArray, nulls: Uint8Array | null, dictionary: Dictionary | null, scale?: number): this {
    if (values.length > 0) this.cells.adopt(values, nulls, dictionary, scale);
    return this;
  }

  /** @internal Says that a formula gives the values. */
  markComputed(): this {
    this.cells.isComputed = true;
    return this;
  }

  reader(): ColumnReader {
    return this.readerAs('stored');
  }

  /** @internal */
  override readerAs(form: ChunkForm): ColumnReader {
    return new StoredReader(this, form);
  }

  /** @internal */
  override get canThrow(): boolean {
    return false;
  }

  /** @internal */
  override viewAll(rows: ReadonlyRowSet, previous = false): Chunk {
    const { size, first = 0 } = rows;
    const isRange = size > chunkSize() && !previous && rows.last! - first === size - 1;
    const address = isRange ? this.layout.rangeAddress(first, size) : -1;
    const view = address < 0 ? null : this.cells.viewRange(address, size);
    if (view !== null) workCounters.cellsRead += size;
    return view ?? super.viewAll(rows, previous);
  }

  override getStored(key: number, previous = false): unknown {
    const replaced = previous && this.undo?.size ? this.undo.get(key) : undefined;
    if (replaced !== undefined) return replaced;
    workCounters.cellsRead++;
    const address = this.layout.addressOf(key);
    return address < 0 ? null : this.cells.get(address);
  }

  /** @internal */
  read(keys: RowSequence, previous: boolean, buffer: ChunkBuffer, reader: StoredReader | null): Chunk {
    workCounters.cellsRead += keys.size;
    const { undo } = this;
    if (!previous || undo === null || undo.size === 0) return this.readCells(keys, buffer, reader);
    return undo.readIfAll(keys, buffer) ?? undo.restore(this.readCells(keys, buffer, null) as WritableChunk);
  }

  /** Checks and writes one value, given as a user would give it. */
  set(key: number, value: unknown): void {
    checkKey(key);
    const buffer = new ChunkBuffer();
    const stored = encodeValue(this.type, value, `Key ${key}`);
    this.write(new RowSequence().setRange(key, 1), buffer.take(laneOf(this.type), 1).fill(stored));
    buffer.close();
  }

  /** Writes values in their stored form, which must suit the type. Of a repeated key, the last value stays. */
  write(keys: RowSequence, chunk: Chunk): void {
    this.store(keys, this.storable(keys, chunk), null);
  }

  /** Like `write`, for keys that hold values. Sets `changed[i]` to 1 where a value is new, and says if any was. */
  overwrite(keys: RowSequence, chunk: Chunk, changed: Int32Array): boolean {
    const values = this.storable(keys, chunk);
    const { cells, layout } = this;
    if (layout instanceof DenseLayout && cells.exchanges(values)) {
      const addresses = addressRoom(keys.size);
      if (layout.locateWithin(keys, this.first, this.last, addresses))
        return this.exchange(keys, addresses, values, changed);
    }
    try {
      const replaced = this.read(keys, false, replacedBuffer, null);
      const differs = flagChanges(replaced, values, changed);
      if (differs) this.store(keys, values, replaced);
      return differs;
    } finally {
      replacedBuffer.close();
    }
  }

  /**
   * Keeps the column keyed by `rows`: picks the layout that suits them, moves values as they shift, and frees those of
   * removed rows when the cycle ends. Call it before the first write, and then after each change to `rows` and before
   * that cycle's writes.
   */
  follow(rows: TrackingRowSet): void {
    const change = this.isEmpty ? null : rows.change;
    this.expectedCells = rows.size;
    if (rows.size > 0) this.fit(rows, rows.size + (change?.removed.size ?? 0));
    if (change === null || (change.removed.size === 0 && change.shifts.size === 0)) return;
    const buffer = new ChunkBuffer();
    change.shifts.forEachMove(rows.moved, chunkSize(), (from, to) =>
      this.store(to, this.read(from, false, buffer, null), null),
    );
    buffer.close();
    this.followed = { rows, left: [change.removed, rows.moved] };
    if (!this.joinCycle()) this.endCycle();
  }

  /** Frees the values at `keys` at once. They can no longer be read as previous values. */
  delete(keys: ReadonlyRowSet): void {
    const { cells, layout } = this;
    // A range can hold far more keys than a sparse column does.
    const isVast = layout instanceof SparseLayout && keys.size > layout.peak;
    (isVast ? layout.keys().retain(keys) : keys).forEachRange(
      (first, last) => {
        for (let key = first; key <= last; key++) {
          const address = layout.addressOf(key);
          if (address >= 0) cells.clear(address);
          layout.release(key);
        }
      },
      Math.max(0, this.first),
      this.last,
    );
    if (!this.joinCycle()) cells.sweep();
  }

  /** @internal */
  endCycle(): void {
    const { followed, layout } = this;
    this.isInCycle = false;
    this.undo?.clear();
    if (followed !== null) {
      const { rows, left } = followed;
      this.followed = null;
      if (this.cells.holdsReferences || layout instanceof SparseLayout) {
        for (const keys of left) this.delete(keys.difference(rows));
      }
      this.first = rows.first ?? Infinity;
      this.last = rows.last ?? -Infinity;
      if (layout instanceof DenseLayout) layout.narrow(this.first, this.last);
      else if ((layout as SparseLayout).peak > 8 * rows.size + 4096) this.relayout('sparse', rows);
    }
    this.cells.sweep();
  }

  private get isEmpty(): boolean {
    return this.first > this.last;
  }

  /** The chunk, or a copy of it that stays as it is while this column and others are written. */
  private storable(keys: RowSequence, chunk: Chunk): Chunk {
    const lane = chunk.dictionary === null && chunk.scale < 0 ? chunk.lane : 'object';
    if (chunk.size !== keys.size || !suits(lane, laneOf(this.type))) {
      const given = `${chunk.size} values on the ${lane} lane`;
      throw new TickframeError('INVALID_ARGUMENT', `Cannot write ${given} to ${keys.size} keys of type ${this.type}`);
    }
    if (this.type === 'list') return withLastingLists(chunk);
    return this.cells.writable(
      this.cells.isViewedBy(chunk) ? new WritableChunk(chunk.lane, chunk.size).copyFrom(chunk) : chunk,
    );
  }

  private readCells(keys: RowSequence, buffer: ChunkBuffer, reader: StoredReader | null): Chunk {
    const { cells, layout } = this;
    const { size, rangeFirst } = keys;
    const address = rangeFirst < 0 ? -1 : layout.rangeAddress(rangeFirst, size);
    const isKey = reader?.form === 'keys';
    const asStored = isKey && this.type === 'int32';
    let chunk = address < 0 ? null : cells.readRange(address, size, buffer, reader && reader.view, asStored);
    if (layout instanceof DenseLayout) chunk ??= cells.readByKey(keys, layout.base, buffer);
    if (chunk !== null) return chunk;
    const addresses = addressRoom(size);
    const complete = layout.locate(keys, addresses);
    const out = cells.read(addresses, size, buffer);
    if (!complete) for (let i = 0; i < size; i++) if (layout.addressOf(keys.at(i)) < 0) out.setNull(i);
    if (complete && isKey) cells.addHashes(addresses, out, reader.extra);
    return out;
  }

  private exchange(keys: RowSequence, addresses: Int32Array, chunk: Chunk, changed: Int32Array): boolean {
    const replaced = this.cells.exchange(addresses, chunk, changed, this.expectedCells);
    workCounters.cellsRead += keys.size;
    if (replaced === null) return false;
    workCounters.cellsWritten += keys.size;
    this.writesInLayout += keys.size;
    if (this.joinCycle()) {
      (this.undo ??= new UndoLog()).take(keys, replaced);
    } else {
      chunkPool.give(replaced);
      this.cells.sweep();
    }
    return true;
  }

  private store(keys: RowSequence, chunk: Chunk, replaced: Chunk | null): void {
    const { size, rangeFirst } = keys;
    if (size === 0) return;
    let first = keys.at(0);
    let last = keys.at(size - 1);
    if (rangeFirst < 0) {
      for (let i = 0, all = keys.keys; i < size; i++) {
        const key = all[i];
        if (key < first) first = key;
        if (key > last) last = key;
        if (Math.floor(key) !== key) checkKey(key);
      }
    }
    checkKey(first);
    checkKey(last);
    const span = Math.max(this.last, last) - Math.min(this.first, first);
    if (span > FAR_SPAN && span > 16 * (this.cells.capacity + size) && this.layout instanceof DenseLayout) {
      this.relayout('sparse', this.isEmpty ? null : RowSet.range(this.first, this.last));
      chunk = this.cells.writable(chunk);
    }
    if (this.joinCycle() && first <= this.lastBefore && last >= this.firstBefore) {
      (this.undo ??= new UndoLog()).append(keys, replaced ?? this.read(keys, false, replacedBuffer, null));
      if (replaced === null) replacedBuffer.close();
    }
    this.place(keys, chunk, first, last);
    if (!this.isInCycle) this.cells.sweep();
  }

  private place(keys: RowSequence, chunk: Chunk, first: number, last: number): void {
    const { cells, layout } = this;
    const { size, rangeFirst } = keys;
    const unused = first > this.last;
    layout.claim(keys, first, last);
    this.first = Math.min(this.first, first);
    this.last = Math.max(this.last, last);
    const address = rangeFirst < 0 ? -1 : layout.rangeAddress(rangeFirst, size);
    if (address < 0 || !cells.writeRange(address, chunk, unused, this.expectedCells)) {
      const addresses = addressRoom(size);
      layout.locate(keys, addresses);
      cells.write(addresses, chunk, this.expectedCells);
    }
    workCounters.cellsWritten += size;
    this.writesInLayout += size;
  }

  /** Whether a cycle is under way. If so, `endCycle` will be called. */
  private joinCycle(): boolean {
    if (this.isInCycle || this.clock?.state !== 'updating') return this.isInCycle;
    this.clock.atCycleEnd(this);
    this.firstBefore = this.first;
    this.lastBefore = this.last;
    return (this.isInCycle = true);
  }

  private fit(rows: TrackingRowSet, size: number): void {
    const first = Math.min(this.first, rows.first!);
    const last = Math.max(this.last, rows.last!);
    const held = (): ReadonlyRowSet | null => (this.isEmpty ? null : rows.previous);
    if (this.layout instanceof DenseLayout) {
      if (last - first > 16 * size + 256) this.relayout('sparse', held());
    } else if (last - first < 4 * size && (this.isEmpty || this.writesInLayout >= size / 2)) {
      // Waiting for writes means that one far row, coming and going, cannot force a copy in every cycle.
      this.relayout('dense', held());
    }
    if (this.layout instanceof DenseLayout) this.layout.claim(null, first, last);
  }

  private relayout(kind: 'dense' | 'sparse', held: ReadonlyRowSet | null): void {
    const fresh = new StoredColumn(this.type, { layout: kind });
    const buffer = new ChunkBuffer();
    fresh.expectedCells = this.expectedCells;
    fresh.cells.isComputed = this.cells.isComputed;
    if (held?.size && fresh.layout instanceof DenseLayout) fresh.layout.claim(null, held.first!, held.last!);
    held?.forEachSequence(chunkSize(), (keys) => fresh.write(keys, this.read(keys, false, buffer, null)));
    buffer.close();
    this.cells = fresh.cells;
    this.layout = fresh.layout;
    this.writesInLayout = 0;
  }
}

class StoredReader implements ColumnReader {
  readonly view = new ResettableChunk();
  /** For hashes, or for the text of decimals. */
  readonly extra = new ChunkBuffer();
  private readonly buffer = new ChunkBuffer();

  constructor(
    private readonly column: StoredColumn,
    readonly form: ChunkForm,
  ) {}

  getChunk(keys: RowSequence, previous = false): Chunk {
    const chunk = this.column.read(keys, previous, this.buffer, this);
    return chunk.scale >= 0 && this.form === 'stored' ? this.extra.take('object', chunk.size).copyFrom(chunk) : chunk;
  }

  close(): void {
    this.buffer.close();
    this.extra.close();
  }
}
