import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { type ReadonlyRowSet, RowSequence, RowSet, SequentialBuilder } from '@tickframe/rowset';
import type { TableUpdate } from '@tickframe/table';
import { invalidArgument, keysBefore, modifiesAny, NO_ROWS, type TableNode } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { Axis } from './axis.js';
import { Bins } from './bins.js';
import { DoublingGrid, ZoomGrid } from './grid.js';

export interface SeriesOptions {
  readonly x: string;
  readonly y: readonly string[];
  readonly width: number;
  readonly range?: readonly [unknown, unknown];
}

/** Keeps the bins of a table's rows current. */
export class Series {
  bins: Bins;
  private readonly x: Axis;
  private readonly ys: Axis[];
  private readonly width: number;
  /** The rows whose x is finite. The others have no place on a plot. */
  private readonly plotted = new RowSet();
  private readonly flags = new ChunkBuffer();

  constructor(
    private readonly source: TableNode,
    { x, y, width, range }: SeriesOptions,
  ) {
    this.x = new Axis(x, source.column(x));
    this.ys = y.map((name) => new Axis(name, source.column(name)));
    this.width = width;
    this.bins = new Bins(range === undefined ? new DoublingGrid() : this.zoomTo(range), y.length);
  }

  load(): void {
    this.enter(this.source.rows);
  }

  apply(update: TableUpdate): void {
    const replotted = this.movesRows(update) ? update.modified : NO_ROWS;
    this.leave(update.removed.union(keysBefore(update, replotted)).intersection(this.plotted));
    if (update.shifts.size > 0) {
      update.shifts.apply(this.plotted);
      for (const bin of this.bins.byIndex.values()) bin.moveKeys((key) => update.shifts.applyToKey(key));
    }
    if (
      replotted.size === 0 &&
      modifiesAny(
        update,
        this.ys.map(({ name }) => name),
      )
    )
      this.edit(update.modified.intersection(this.plotted));
    this.enter(update.added.union(replotted));
  }

  movesRows(update: TableUpdate): boolean {
    return modifiesAny(update, [this.x.name]);
  }

  close(): void {
    for (const part of [this.x, ...this.ys, this.flags]) part.close();
  }

  private zoomTo(range: readonly [unknown, unknown]): ZoomGrid {
    const [from, to] = Array.isArray(range) ? range.map((end) => this.x.place(end)) : [];
    if (!(from < to && Number.isFinite(to - from)))
      throw invalidArgument('range', '[from, to] with from below to', range);
    return new ZoomGrid(from, to, this.width);
  }

  private leave(rows: ReadonlyRowSet): void {
    if (rows.size === 0) return;
    const { bins, plotted } = this;
    const indexes = this.withdraw(rows, true);
    plotted.deleteAll(rows);
    for (const index of indexes) {
      const bin = bins.touch(index);
      const count = plotted.countRange(bin.first, bin.last);
      if (count === 0) {
        bins.byIndex.delete(index);
        bins.touched.delete(bin);
      } else {
        bin.first = plotted.ceiling(bin.first)!;
        bin.last = plotted.at(plotted.find(bin.first) + count - 1)!;
      }
    }
  }

  private edit(rows: ReadonlyRowSet): void {
    this.withdraw(rows, false);
    this.scan(rows);
  }

  /** Forgets the extremes of each bin that has one of `rows` among them. Returns the bins of all the rows. */
  private withdraw(rows: ReadonlyRowSet, previous: boolean): Set<number> {
    const indexes = new Set<number>();
    rows.forEachSequence(chunkSize(), (keys) => {
      const xs = this.x.read(keys, previous);
      for (let i = 0; i < keys.size; i++) {
        const index = this.bins.grid.binOf(xs[i]);
        const bin = this.bins.touch(index);
        for (const extremes of bin.series) if (extremes.isAt(keys.at(i))) bin.forgetExtremes();
        indexes.add(index);
      }
    });
    return indexes;
  }

  private enter(candidates: ReadonlyRowSet): void {
    const rows = this.withFiniteX(candidates);
    this.plotted.addAll(rows);
    this.checkOrder(rows);
    const rescansAll = this.recut();
    this.scan(rescansAll ? this.plotted : rows);
    for (const bin of this.bins.touched) {
      if (bin.needsRescan) this.scan(this.plotted.between(bin.first, bin.last));
      bin.needsRescan = false;
    }
  }

  /** Whether the bins were thrown away. */
  private recut(): boolean {
    const { bins, plotted } = this;
    const { grid } = bins;
    if (!(grid instanceof DoublingGrid) || plotted.size === 0) return false;
    const [first, last] = [plotted.first!, plotted.last!].map((key) => this.xAt(key));
    const fitted = grid.fittedTo(first, last, this.width);
    if (fitted === grid) return false;
    const isFiner = fitted.binWidth < grid.binWidth;
    this.bins = isFiner ? new Bins(fitted, this.ys.length) : bins.joined(fitted, fitted.binWidth / grid.binWidth);
    return isFiner;
  }

  private scan(rows: ReadonlyRowSet): void {
    rows.forEachSequence(chunkSize(), (keys) =>
      this.bins.add(
        keys.keys,
        this.x.read(keys),
        this.ys.map((y) => y.read(keys)),
        keys.size,
      ),
    );
  }

  private xAt(key: number): number {
    return this.x.read(new RowSequence().setRange(key, 1))[0];
  }

  private withFiniteX(rows: ReadonlyRowSet): RowSet {
    const builder = new SequentialBuilder();
    rows.forEachSequence(chunkSize(), (keys) => {
      const xs = this.x.read(keys);
      const flags = this.flags.ints(keys.size);
      let all = 1;
      for (let i = 0; i < keys.size; i++) all &= flags[i] = +(xs[i] - xs[i] === 0);
      builder.appendSequence(keys, all === 1 ? undefined : flags);
    });
    return builder.build();
  }

  /** The other rows are in order already, so only the new ones and their neighbours need a look. */
  private checkOrder(entered: ReadonlyRowSet): void {
    const { plotted } = this;
    const checked = entered.copy();
    if (entered.size < plotted.size) {
      entered.forEachRange((first, last) => {
        if (first > plotted.first!) checked.add(plotted.at(plotted.find(first) - 1)!);
        if (last < plotted.last!) checked.add(plotted.ceiling(last + 1)!);
      });
    }
    let before = -Infinity;
    checked.forEachSequence(chunkSize(), (keys, position) => {
      const xs = this.x.read(keys);
      for (let i = 0; i < keys.size; i++) {
        if (xs[i] < (i === 0 ? before : xs[i - 1])) throw this.outOfOrder(checked.at(position + i - 1)!, keys.at(i));
      }
      before = xs[keys.size - 1];
    });
  }

  private outOfOrder(earlier: number, later: number): TickframeError {
    const { name, column } = this.x;
    const row = (key: number): string => `row ${this.source.rows.find(key)} has ${describeValue(column.get(key))}`;
    return new TickframeError(
      'OUT_OF_ORDER',
      `Column ${describeValue(name)} must ascend, but ${row(earlier)} and ${row(later)}. Sort by it first.`,
    );
  }
}
