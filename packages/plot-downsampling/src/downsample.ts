import { RandomBuilder, type ReadonlyRowSet, RowSet } from '@tickframe/rowset';
import type { ColumnName, Table, TableUpdate } from '@tickframe/table';
import { derive, DerivedNode, invalidArgument, keysBefore, namesOf, type TableNode } from '@tickframe/table/internal';
import { Series, type SeriesOptions } from './series.js';

const MAX_WIDTH = 1_000_000;
/** Up to this many rows a pixel, bins would keep nearly all of them anyway. */
const PASS_THROUGH_ROWS = 4;

export interface DownsampleOptions<Name extends string = string> {
  /** An ascending number or time column. */
  readonly x: Name;
  readonly y: Name | readonly Name[];
  /** The plot's width in pixels. */
  readonly width: number;
  /** Spends the pixels between two values of `x`. */
  readonly range?: readonly [from: number | bigint | string | Date, to: number | bigint | string | Date];
}

class DownsampleNode extends DerivedNode {
  private readonly series: Series;
  private readonly smallSize: number;
  private readonly builder = new RandomBuilder();
  private passedThrough = false;

  constructor(source: TableNode, options: SeriesOptions) {
    super(source, { name: 'downsample', changes: source.changes === 'blink' ? 'blink' : 'any' });
    for (const [name, column] of source.columns) this.addColumn(name, column);
    this.smallSize = PASS_THROUGH_ROWS * options.width;
    this.series = this.own(new Series(source, options));
    this.series.load();
    this.rows.resetTo(this.choose(true).wanted);
  }

  protected onUpdate(update: TableUpdate): void {
    const { rows, series } = this;
    const removed = update.removed.intersection(rows);
    const shifts = update.shifts.restrictTo(rows.deleteAll(removed));
    shifts.apply(rows);
    const { bins } = series;
    series.apply(update);
    const { reviewed, wanted } = this.choose(series.bins !== bins);
    // A row whose x became null is in no bin, so no bin answers for it.
    if (series.movesRows(update)) reviewed.addAll(update.modified.intersection(rows));
    const leaving = reviewed.difference(wanted);
    const added = wanted.difference(rows);
    removed.addAll(keysBefore(update, leaving));
    const modified = update.modified.intersection(rows.deleteAll(leaving));
    rows.addAll(added);
    this.rowsChanged({ removed, shifts, added });
    this.publish({ removed, shifts, added, modified, modifiedColumns: update.modifiedColumns });
  }

  /** The rows that the touched bins want, and the present rows that lie within those bins. */
  private choose(isRecut: boolean): { reviewed: RowSet; wanted: ReadonlyRowSet } {
    const { rows, source, builder } = this;
    const { byIndex, touched } = this.series.bins;
    const passesThrough = source.rows.size <= this.smallSize;
    const isWhole = isRecut || passesThrough || this.passedThrough;
    this.passedThrough = passesThrough;
    const reviewed = isWhole ? rows.copy() : new RowSet();
    for (const bin of passesThrough ? [] : isWhole ? byIndex.values() : touched) {
      for (const key of bin.keptKeys) builder.add(key);
      if (!isWhole) reviewed.addAll(rows.between(bin.first, bin.last));
    }
    touched.clear();
    return { reviewed, wanted: passesThrough ? source.rows : builder.build() };
  }
}

/** The live subset of the rows, in order, that draws the same lines at `width` pixels. */
export function downsample<Row extends object>(
  table: Table<Row>,
  options: DownsampleOptions<ColumnName<NoInfer<Row>>>,
): Table<Row> {
  return derive(table, (source) => {
    const { x, y, width, range } = options;
    if (!(width >= 1 && width <= MAX_WIDTH)) throw invalidArgument('width', `from 1 to ${MAX_WIDTH} pixels`, width);
    return new DownsampleNode(source, { x, y: namesOf(y, 'y'), width: Math.ceil(width), range });
  });
}
