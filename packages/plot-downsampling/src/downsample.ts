import { RandomBuilder, type ReadonlyRowSet, RowSet } from '@tickframe/rowset';
import type { ColumnName, Table } from '@tickframe/table';
import { checkOptions, derive, invalidArgument, namesOf, SubsetNode, type TableNode } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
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

class DownsampleNode extends SubsetNode {
  private readonly series: Series;
  private readonly smallSize: number;
  private readonly builder = new RandomBuilder();
  private passedThrough = false;

  constructor(source: TableNode, options: SeriesOptions) {
    super(source, { name: 'downsample', changes: source.changes === 'blink' ? 'blink' : 'any' });
    this.smallSize = PASS_THROUGH_ROWS * options.width;
    this.series = this.own(new Series(source, options));
    this.series.load();
    this.rows.resetTo(this.choose(true).wanted);
  }

  protected run(): void {
    const { series } = this;
    const { bins } = series;
    const update = this.source.update!;
    series.apply(update);
    this.follow(update, () => {
      const { reviewed, wanted } = this.choose(series.bins !== bins);
      // A row whose x became null is in no bin, so no bin answers for it.
      if (series.movesRows(update)) reviewed.addAll(update.modified);
      return { inside: wanted, outside: reviewed.difference(wanted) };
    });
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
  checkArguments('downsample', arguments, 2);
  checkOptions(options, 'downsample', ['x', 'y', 'width', 'range']);
  return derive(table, (source) => {
    if (typeof options.x !== 'string')
      throw invalidArgument('The options of downsample', 'an object with x, y and width', options);
    const { x, y, width, range } = options;
    if (!(width >= 1 && width <= MAX_WIDTH)) throw invalidArgument('width', `from 1 to ${MAX_WIDTH} pixels`, width);
    return new DownsampleNode(source, { x, y: namesOf(y, 'y'), width: Math.ceil(width), range });
  });
}
