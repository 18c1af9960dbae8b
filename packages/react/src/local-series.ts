import { downsample, type DownsampleOptions } from '@tickframe/plot-downsampling';
import type { ColumnName, ColumnsOf, Table } from '@tickframe/table';
import type { Series } from './remote-source.js';

export type Points<Row> = [columns: ColumnsOf<Pick<Row, ColumnName<Row>>>, sourceSize: number];

/** A downsampled table that zooms as a remote series does. `onChange` gets the function that reads it. */
export function localSeries<Row extends object>(
  table: Table<Row>,
  options: DownsampleOptions<ColumnName<Row>>,
  onChange: (read: () => Points<Row>) => void,
  onError: (error: Error) => void,
): Series {
  const columns = [...new Set([options.x, options.y].flat())] as ColumnName<Row>[];
  let stops: (() => void)[] = [];
  const close = (): void => stops.forEach((stop) => stop());

  function zoom(range: DownsampleOptions['range'], width: number): void {
    const points = downsample(table, { ...options, range, width });
    const changed = (): void => onChange(() => [points.toColumns({ columns }), table.size]);
    close();
    // The source can grow and leave the points as they were.
    stops = [points.subscribe(changed, onError), table.subscribe(changed, onError), () => points.close()];
    changed();
  }

  zoom(options.range, options.width);
  return { zoom, close };
}
