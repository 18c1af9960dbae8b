import type { DownsampleOptions } from '@tickframe/plot-downsampling';
import type { ColumnInfo, ColumnsOf, UnknownRow, Viewport, ViewportInfo, ViewportOptions } from '@tickframe/table';
import { CLEAR_USAGE, invalidArgument, NAMES_USAGE, namesOf, ROWS_USAGE, SORT_USAGE } from '@tickframe/table/internal';
import type { SortSpec } from '@tickframe/table-ops';
import { TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import type { Table } from 'tickframe';
import { checkLimit, checkViewport } from '../limits.js';
import type { Extent, Query, Step } from '../protocol.js';
import { filterToData, sortToData, writeToData } from './arguments.js';
import type { Connection } from './connection.js';
import { follow } from './follow.js';
import { TablePart } from './table-part.js';
import type { Client, RemoteFilter, RemoteSeries, SeriesInfo } from './types.js';

/** Its members are documented in `RemoteTable`. */
export class ServedTable {
  readonly name: string;

  constructor(
    readonly client: Client,
    private readonly connection: Connection,
    private readonly query: Query,
  ) {
    this.name = query.name;
  }

  where(...filters: RemoteFilter[]): ServedTable {
    return this.with(...filters.map((filter) => ({ where: filterToData(filter) })));
  }

  sort(spec: SortSpec): ServedTable {
    checkArguments('sort', arguments, 1, SORT_USAGE);
    return this.with({ sort: sortToData(spec) });
  }

  select(names: readonly string[]): ServedTable {
    checkArguments('select', arguments, 1, NAMES_USAGE);
    return this.with({ select: namesOf(names, 'the columns') });
  }

  describe(): Promise<{ columns: ColumnInfo[]; size: number }> {
    return this.connection.call({ type: 'describe', query: this.query });
  }

  follow(): Promise<Table> {
    return follow(this.connection, this.query);
  }

  viewport(
    options: ViewportOptions,
    onRows: (rows: UnknownRow[], info: ViewportInfo) => void,
    onError?: (error: Error) => void,
  ): Viewport {
    checkArguments('viewport', arguments, 3);
    if (typeof onRows !== 'function') throw invalidArgument('onRows', 'a function', onRows);
    const columns = options.columns && namesOf(options.columns, 'columns');
    const extentOf = (start: number, end: number): Extent => {
      checkViewport(this.connection.limits, start, end);
      return { kind: 'viewport', start, end, columns };
    };
    const part = new TablePart(this.connection, this.query, extentOf(options.start, options.end), {
      onChange: (table, start, size) => onRows(table.toRows(), { start, size }),
      onError,
    });
    const close = (): void => part[Symbol.dispose]();
    return { move: (start, end) => part.move(extentOf(start, end)), close, [Symbol.dispose]: close };
  }

  series(
    options: DownsampleOptions,
    onPoints: (points: ColumnsOf<UnknownRow>, info: SeriesInfo) => void,
    onError?: (error: Error) => void,
  ): RemoteSeries {
    checkArguments('series', arguments, 3);
    if (typeof onPoints !== 'function') throw invalidArgument('onPoints', 'a function', onPoints);
    const { x } = options;
    const y = namesOf(options.y, 'y');
    let lastWidth = options.width;
    const extentOf = (range: DownsampleOptions['range'], width = lastWidth): Extent => {
      if (!(width >= 1)) throw invalidArgument('width', '1 or more pixels', width);
      checkLimit(this.connection.limits, 'seriesWidth', width);
      return { kind: 'series', x, y, width: (lastWidth = width), range: structuredClone(range) };
    };
    const part = new TablePart(this.connection, this.query, extentOf(options.range), {
      onChange: (table, _start, sourceSize) => onPoints(table.toColumns(), { sourceSize }),
      onError,
    });
    const close = (): void => part[Symbol.dispose]();
    return { zoom: (range, width) => part.move(extentOf(range, width)), close, [Symbol.dispose]: close };
  }

  add(data: unknown): Promise<void> {
    checkArguments('add', arguments, 1, ROWS_USAGE);
    return this.write('add', data);
  }

  remove(keyRows: unknown): Promise<void> {
    checkArguments('remove', arguments, 1, ROWS_USAGE);
    return this.write('remove', keyRows);
  }

  clear(): Promise<void> {
    checkArguments('clear', arguments, 0, CLEAR_USAGE);
    return this.write('clear');
  }

  private with(...steps: Step[]): ServedTable {
    return new ServedTable(this.client, this.connection, { name: this.name, steps: [...this.query.steps, ...steps] });
  }

  private async write(action: 'add' | 'remove' | 'clear', data?: unknown): Promise<void> {
    // `where(…).clear()` must not empty the whole table.
    if (this.query.steps.length > 0) throw new TickframeError('UNSUPPORTED', 'Write to a table, not to a query on it');
    await this.connection.call({ type: 'write', name: this.name, action, data: writeToData(data) });
  }
}
