import type { DownsampleOptions } from '@tickframe/plot-downsampling';
import type { ColumnName, Table } from '@tickframe/table';
import { keepIfSame, useStable } from './identity.js';
import { localSeries, type Points } from './local-series.js';
import type { RemoteSource, Series } from './remote-source.js';
import { type LiveState, useStore } from './store.js';
import { useSubscription } from './use-subscription.js';

/** The values of `x`, then those of each `y`. A `timestamp` is epoch milliseconds, and null is a gap. */
export type SeriesData = [x: number[], ...y: (number | null)[][]];

export interface SeriesState extends LiveState {
  readonly data: SeriesData;
  /** How many rows the points stand for. */
  readonly sourceSize: number;
}

/** The points that draw a table's lines at `width` pixels. A zoom or a resize keeps the old ones until it is done. */
export function useSeries<Row extends object>(
  source: Table<Row> | RemoteSource<Row> | null | undefined,
  options: DownsampleOptions<ColumnName<NoInfer<Row>>>,
): SeriesState {
  const { x, width } = options;
  const y = useStable([options.y].flat() as ColumnName<Row>[]);
  const range = useStable(options.range);
  const [state, store] = useStore({ data: [[], ...y.map(() => [])] as SeriesData, sourceSize: 0 }, [source, x, y]);

  function show(read: () => Points<Row>): void {
    store.show(({ data }) => {
      const [points, sourceSize] = read();
      return {
        data: linesOf(
          [x, ...y].map((name) => points[name]),
          data,
        ),
        sourceSize,
      };
    });
  }

  // A chart's width is 0 until it has been measured, and while it is hidden.
  useSubscription(store, width === 0 ? undefined : source, [range, width], {
    open(table, onError): Series {
      const wanted = { x, y, width, range };
      if ('series' in table)
        return table.series(wanted, (points, info) => show(() => [points, info.sourceSize]), onError);
      const series = localSeries(table, wanted, show, onError);
      return {
        zoom: series.zoom,
        close() {
          series.close();
          store.discard();
        },
      };
    },
    move: (series) => series.zoom(range, width),
  });
  return state;
}

function linesOf(columns: unknown[][], old: SeriesData): SeriesData {
  // A small table passes through whole, with the rows that have no x.
  const placed = columns.map((cells) => cells.filter((_, i) => columns[0][i] !== null));
  const lines = placed.map((cells, i) =>
    keepIfSame(
      old[i],
      cells.map((cell) => (cell === null ? null : Number(cell))),
    ),
  );
  return keepIfSame(old, lines as SeriesData);
}
