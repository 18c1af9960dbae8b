import { ChunkBuffer, chunkSize, refineOrder, ResettableChunk } from '@tickframe/chunk';
import { type ColumnReader, laneOf, ReaderSet, RedirectedColumn, StoredColumn } from '@tickframe/column-source';
import {
  RandomBuilder,
  type ReadonlyRowSet,
  type RowChange,
  RowSequence,
  type RowSet,
  SequentialBuilder,
  TrackingRowSet,
} from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import {
  DerivedNode,
  firstKeys,
  modifiesAny,
  NO_ROWS,
  placeRows,
  type ProbeComparer,
  rowSetOf,
  searchRows,
  type TableNode,
} from '@tickframe/table/internal';
import { Landmarks } from './landmarks.js';
import { type SortColumn, sortedKeys } from './sort-columns.js';

/**
 * Keeps sorted order in the row keys themselves, and maps them to and from the source's keys. It copies no cell. It does
 * nothing until it is demanded, since a sort that serves only a `head` need never order most of its rows.
 */
export class LiveSortNode extends DerivedNode {
  /** By sorted key. */
  private readonly sourceKeys = this.store('float64');
  /** By source key. */
  private readonly sortedKeys = new StoredColumn('float64');
  private readonly sourceKeyReader = this.own(this.sourceKeys.reader());
  private readonly sortedKeyReader = this.own(this.sortedKeys.reader());
  private readonly left: ReaderSet;
  private readonly right: ReaderSet;
  private readonly landmarks: Landmarks | null;
  private readonly orderBuffer = this.own(new ChunkBuffer());
  private readonly builder = new RandomBuilder();
  private readonly sequence = new RowSequence();
  private readonly view = new ResettableChunk();
  private readonly madeInStep = this.graph!.clock.step;
  private isLoaded = false;
  private hasOffered = false;
  /** What was loaded in a cycle before the source had an update. A callback upstream can ask while the source is half done. */
  private loadedEarly: { step: number; rows: ReadonlyRowSet } | null = null;

  constructor(
    source: TableNode,
    readonly by: readonly SortColumn[],
  ) {
    super(source, { name: 'sort', changes: source.changes === 'append' ? 'add' : source.changes });
    for (const [name, column] of source.columns) this.addColumn(name, new RedirectedColumn(column, this.sourceKeys));
    [this.left, this.right] = [0, 1].map(() =>
      this.own(
        ReaderSet.as(
          'words',
          by.map(({ column }) => column),
        ),
      ),
    );
    const first = this.column(by[0].name);
    this.landmarks = laneOf(first.type) === 'float64' ? new Landmarks(first, by[0].descending ? -1 : 1) : null;
    // An error must come at the call or in its cycle, not at some later read.
    if (source.changes === 'blink' || by.some(({ column }) => column.canThrow)) this.demand();
  }

  /**
   * What has yet to be sorted, for a limit to sort a part of. Only the first to ask gets it, since pages of one sort are
   * cheaper cut from the whole. Nobody does while the source may be half way through a cycle.
   */
  offerFront(): { source: TableNode; by: readonly SortColumn[] } | null {
    const mayBeRunning = this.isInLaterCycle && this.source.update === null;
    if (this.isLoaded || this.hasOffered || mayBeRunning) return null;
    this.hasOffered = true;
    return { source: this.source, by: this.by };
  }

  /** In a later cycle it loads the rows as they were and then follows the update, so that previous values are right. */
  override demand(): void {
    if (this.isLoaded) return;
    const { source } = this;
    const looksBack = this.isInLaterCycle;
    const update = looksBack ? source.update : null;
    const before = looksBack ? new TrackingRowSet().resetTo(source.rows.previous) : source.rows;
    const incoming = sortedKeys(before, this.by, looksBack);
    if (looksBack && update === null) this.loadedEarly = { step: this.graph!.clock.step, rows: before };
    const keys = firstKeys(incoming.length);
    this.sortedKeys.follow(before);
    this.rows.resetTo(rowSetOf(keys));
    this.rowsChanged();
    this.link(keys, incoming);
    this.isLoaded = true;
    if (update === null) return;
    this.sourceKeys.endCycle();
    this.onUpdate(update);
  }

  protected onUpdate(update: TableUpdate): void {
    if (!this.isLoaded) return;
    const { rows, source, loadedEarly } = this;
    this.loadedEarly = null;
    if (loadedEarly?.step === this.graph!.clock.step && !loadedEarly.rows.equals(source.rows.previous)) {
      this.sortedKeys.follow(source.rows);
      return this.publish(this.replaceRows(rows.copy(), source.rows));
    }
    this.collectSortedKeys(update.removed);
    this.sortedKeys.follow(source.rows);
    this.relink(update.shifts.applyToCopy(source.rows.moved), this.sortedKeyReader, this.sourceKeys);

    // A row whose sort values changed leaves and comes back.
    const resorted = modifiesAny(
      update,
      this.by.map(({ name }) => name),
    )
      ? this.withNewSortValues(update)
      : NO_ROWS;
    const { removed, shifts, added } = this.replaceRows(
      this.collectSortedKeys(resorted).build(),
      update.added.union(resorted),
    );
    const modified = this.collectSortedKeys(update.modified.difference(resorted)).build();
    this.publish({ removed, shifts, added, modified, modifiedColumns: update.modifiedColumns });
  }

  private get isInLaterCycle(): boolean {
    const { state, step } = this.graph!.clock;
    return state === 'updating' && step !== this.madeInStep;
  }

  /** Takes out some rows by their sorted keys, and puts in others by their source keys. */
  private replaceRows(removed: ReadonlyRowSet, arrivals: ReadonlyRowSet): RowChange {
    const { rows } = this;
    rows.deleteAll(removed);
    const incoming = sortedKeys(arrivals, this.by);
    const { keys, shifts, moved } = placeRows(rows, this.successorsOf(incoming));
    const added = rowSetOf(keys);
    shifts.apply(rows).addAll(added);
    this.rowsChanged({ removed, shifts, added }, moved);
    this.relink(shifts.applyToCopy(rows.moved), this.sourceKeyReader, this.sortedKeys);
    this.link(keys, incoming);
    return { removed, shifts, added };
  }

  private collectSortedKeys(sourceRows: ReadonlyRowSet): RandomBuilder {
    sourceRows.forEachSequence(chunkSize(), (keys) => {
      const sorted = this.sortedKeyReader.getChunk(keys).float64;
      for (let i = 0; i < keys.size; i++) this.builder.add(sorted[i]);
    });
    return this.builder;
  }

  /** Points one map back at rows that have moved in the other. */
  private relink(moved: ReadonlyRowSet, movedMap: ColumnReader, otherMap: StoredColumn): void {
    moved.forEachSequence(chunkSize(), (keys) => {
      otherMap.write(
        this.sequence.setKeys(movedMap.getChunk(keys).float64, keys.size),
        this.view.reset(keys.keys, keys.size),
      );
    });
  }

  private link(sorted: Float64Array, source: Float64Array): void {
    this.sourceKeys.write(
      new RowSequence().setKeys(sorted, sorted.length),
      new ResettableChunk().reset(source, source.length),
    );
    this.sortedKeys.write(
      new RowSequence().setKeys(source, source.length),
      new ResettableChunk().reset(sorted, sorted.length),
    );
  }

  private withNewSortValues({ modified, shifts }: TableUpdate): RowSet {
    const builder = new SequentialBuilder();
    modified.forEachSequence(chunkSize(), (keys) => {
      const { size } = keys;
      const oldKeys = this.sequence.prepare(size);
      for (let i = 0; i < size; i++) oldKeys[i] = shifts.undoKey(keys.at(i));
      const before = this.left.getChunks(this.sequence, true);
      const after = this.right.getChunks(keys);
      const order = this.orderBuffer.ints(size).fill(0, 0, size);
      this.by.forEach((options, i) => refineOrder(before[i], after[i], order, options));
      for (let i = 0; i < size; i++) order[i] &= 1;
      builder.appendSequence(keys, order);
    });
    return builder.build();
  }

  private successorsOf(incoming: Float64Array): Float64Array {
    const successors = new Float64Array(incoming.length);
    for (let start = 0; start < incoming.length; start += chunkSize()) {
      const keys = incoming.subarray(start, start + chunkSize());
      const values = this.right.getChunks(new RowSequence().setKeys(keys, keys.length));
      const compare: ProbeComparer = (probes, items, order) => {
        const probeKeys = this.sourceKeyReader.getChunk(probes).float64;
        const probeValues = this.left.getChunks(this.sequence.setKeys(probeKeys, probes.size));
        this.by.forEach(({ descending, compare }, i) =>
          refineOrder(probeValues[i], values[i], order, { descending, compare, right: items }),
        );
        for (let i = 0; i < probes.size; i++) if (order[i] === 0) order[i] = probeKeys[i] < keys[items[i]] ? -1 : 1;
      };
      const probes = searchRows(
        this.rows,
        keys.length,
        successors.subarray(start),
        compare,
        this.landmarks?.guess(values[0]),
      );
      this.landmarks?.review(this.rows, keys.length, probes);
    }
    return successors;
  }
}
