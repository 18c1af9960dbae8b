import { chunkSize, ResettableChunk } from '@tickframe/chunk';
import {
  type ColumnReader,
  type ColumnSource,
  ReaderSet,
  RedirectedColumn,
  StoredColumn,
} from '@tickframe/column-source';
import {
  RandomBuilder,
  type ReadonlyRowSet,
  RowSequence,
  RowSet,
  SequentialBuilder,
  type ShiftList,
} from '@tickframe/rowset';
import { DerivedNode, type TableNode } from '../table-node.js';
import { keysBefore, modifiesAny, NO_ROWS, type TableUpdate } from '../update.js';
import { placeRows } from './place-rows.js';
import { rowSetOf } from './row-keys.js';

/** How one source row becomes any number of rows. */
export interface Expansion {
  /** By source key, as float64. */
  readonly counts: ColumnSource;
  /** The source's columns that the counts depend on, each with the maker of the column that takes its place. */
  readonly columns: ReadonlyMap<string, (sourceKeys: ColumnSource, indexes: ColumnSource) => ColumnSource>;
}

/** Source rows that give at least one row, and how many each gives. */
interface Arrivals {
  readonly sourceRows: ReadonlyRowSet;
  readonly counts: number[];
  readonly total: number;
}

/**
 * The source's rows in their order under dense keys of its own, each repeated as `expansion` says. Without one it only
 * packs the keys. It copies no cell.
 */
export class ExpandingNode extends DerivedNode {
  /** By own key: the source row, and which of that row's repeats this is. */
  private readonly sourceKeys = this.store('float64');
  private readonly indexes: StoredColumn | null;
  /** By source key: the first own key and, if it can differ, the last. */
  private readonly bounds: StoredColumn[];
  /** The source rows that give at least one row. */
  private readonly present = new RowSet();
  private readonly sourceKeyReader = this.own(this.sourceKeys.reader());
  private readonly boundReaders: ReaderSet;
  private readonly countReader: ColumnReader | null;

  constructor(
    source: TableNode,
    name: string,
    private readonly expansion?: Expansion,
  ) {
    super(source, { name });
    this.indexes = expansion ? this.store('float64') : null;
    this.countReader = expansion ? this.own(expansion.counts.reader()) : null;
    const boundCount = this.changes === 'none' ? 0 : expansion ? 2 : 1;
    this.bounds = Array.from({ length: boundCount }, () => new StoredColumn('float64'));
    this.boundReaders = this.own(new ReaderSet(this.bounds));
    for (const [columnName, column] of source.columns) {
      const expanded = expansion?.columns.get(columnName)?.(this.sourceKeys, this.indexes!);
      this.addColumn(columnName, expanded ?? new RedirectedColumn(column, this.sourceKeys));
    }
    for (const bound of this.bounds) bound.follow(source.rows);
    const arrivals = this.arrivalsOf(source.rows);
    const keys =
      this.changes === 'none'
        ? new Float64Array(arrivals.total).map((_, key) => key)
        : placeRows(this.rows, this.successorsOf(arrivals)).keys;
    this.rows.resetTo(rowSetOf(keys));
    this.rowsChanged();
    this.link(arrivals, keys);
  }

  /** The rows that these source rows give. */
  rowsOf(sourceRows: ReadonlyRowSet): RowSet {
    const builder = new SequentialBuilder();
    sourceRows.intersection(this.present).forEachSequence(chunkSize(), (keys) => {
      const [firsts, lasts = firsts] = this.boundReaders.getChunks(keys);
      for (let i = 0; i < keys.size; i++) builder.appendRange(firsts.float64[i], lasts.float64[i]);
    });
    const spans = builder.build();
    return this.expansion ? spans.intersection(this.rows) : spans;
  }

  protected onUpdate(update: TableUpdate): void {
    const { rows, present, source } = this;
    // A row whose count changed leaves and comes back.
    const resized = modifiesAny(update, this.expansion?.columns.keys() ?? []) ? this.withNewCounts(update) : NO_ROWS;
    const leaving = update.removed.union(keysBefore(update, resized));
    const removed = this.rowsOf(leaving);
    rows.deleteAll(removed);
    update.shifts.apply(present.deleteAll(leaving));
    for (const bound of this.bounds) bound.follow(source.rows);

    const arrivals = this.arrivalsOf(update.added.union(resized));
    const { keys, shifts, moved } = placeRows(rows, this.successorsOf(arrivals));
    const added = rowSetOf(keys);
    shifts.apply(rows).addAll(added);
    this.rowsChanged({ removed, shifts, added }, moved);
    if (shifts.size > 0) this.moveBounds(shifts, update.shifts);
    if (update.shifts.size > 0) this.moveSourceKeys(update.shifts);
    const modified = this.rowsOf(update.modified);
    this.link(arrivals, keys);
    this.publish({ removed, shifts, added, modified, modifiedColumns: update.modifiedColumns });
  }

  private arrivalsOf(candidates: ReadonlyRowSet): Arrivals {
    const { countReader } = this;
    if (countReader === null) return { sourceRows: candidates, counts: [], total: candidates.size };
    const builder = new SequentialBuilder();
    const counts: number[] = [];
    let total = 0;
    candidates.forEachSequence(chunkSize(), (keys) => {
      const found = countReader.getChunk(keys).float64;
      for (let i = 0; i < keys.size; i++) {
        if (found[i] === 0) continue;
        builder.append(keys.at(i));
        counts.push(found[i]);
        total += found[i];
      }
    });
    return { sourceRows: builder.build(), counts, total };
  }

  private withNewCounts({ modified, shifts }: TableUpdate): RowSet {
    const builder = new SequentialBuilder();
    modified.forEachSequence(chunkSize(), (keys) => {
      const counts = this.countReader!.getChunk(keys).float64;
      for (let i = 0; i < keys.size; i++) {
        if (counts[i] !== this.rowsOf(RowSet.of(shifts.undoKey(keys.at(i)))).size) builder.append(keys.at(i));
      }
    });
    return builder.build();
  }

  private successorsOf({ sourceRows, counts, total }: Arrivals): Float64Array {
    const successors = new Float64Array(total);
    let [row, at, next, successor] = [0, 0, -1, 0];
    sourceRows.forEachRange((first, last) => {
      if (first > next) {
        next = this.present.ceiling(first) ?? Infinity;
        successor = next === Infinity ? next : (this.bounds[0].getStored(next) as number);
      }
      const start = at;
      for (let key = first; key <= last; key++) at += counts[row++] ?? 1;
      successors.fill(successor, start, at);
    });
    return successors;
  }

  private link({ sourceRows, counts, total }: Arrivals, keys: Float64Array): void {
    const arrived = new Float64Array(sourceRows.size);
    const bounds = this.bounds.map(() => new Float64Array(sourceRows.size));
    const [sourceKeys, indexes] = [new Float64Array(total), new Float64Array(this.indexes ? total : 0)];
    let [row, at] = [0, 0];
    sourceRows.forEachRange((first, last) => {
      for (let key = first; key <= last; key++, row++) {
        arrived[row] = key;
        if (bounds.length > 0) bounds[0][row] = keys[at];
        for (let index = 0, count = counts[row] ?? 1; index < count; index++, at++) {
          sourceKeys[at] = key;
          if (indexes.length > 0) indexes[at] = index;
        }
        if (bounds.length > 1) bounds[1][row] = keys[at - 1];
      }
    });
    write(this.sourceKeys, keys, sourceKeys);
    if (this.indexes !== null) write(this.indexes, keys, indexes);
    this.bounds.forEach((bound, i) => write(bound, arrived, bounds[i]));
    this.present.addAll(sourceRows);
  }

  /** Points the source rows at their rows that `shifts` moved. `sourceKeys` has yet to learn of `sourceShifts`. */
  private moveBounds(shifts: ShiftList, sourceShifts: ShiftList): void {
    const owners = new RandomBuilder();
    shifts.applyToCopy(this.rows.moved).forEachSequence(chunkSize(), (keys) => {
      const sourceKeys = this.sourceKeyReader.getChunk(keys).float64;
      for (let i = 0; i < keys.size; i++) owners.add(sourceShifts.applyToKey(sourceKeys[i]));
    });
    owners.build().forEachSequence(chunkSize(), (keys) => {
      this.boundReaders.getChunks(keys).forEach(({ float64 }, i) => {
        write(
          this.bounds[i],
          keys.keys,
          float64.subarray(0, keys.size).map((key) => shifts.applyToKey(key)),
        );
      });
    });
  }

  private moveSourceKeys(sourceShifts: ShiftList): void {
    this.rowsOf(sourceShifts.applyToCopy(this.source.rows.moved)).forEachSequence(chunkSize(), (keys) => {
      const sourceKeys = this.sourceKeyReader.getChunk(keys).float64.subarray(0, keys.size);
      write(
        this.sourceKeys,
        keys.keys,
        sourceKeys.map((key) => sourceShifts.applyToKey(key)),
      );
    });
  }
}

function write(column: StoredColumn, keys: Float64Array, values: Float64Array): void {
  column.write(new RowSequence().setKeys(keys, values.length), new ResettableChunk().reset(values, values.length));
}
