import type { ColumnName, Table, ViewportOptions } from '@tickframe/table';
import { reuseRows, useStable } from './identity.js';
import type { RemoteSource } from './remote-source.js';
import { type LiveState, useStore } from './store.js';
import { useSubscription } from './use-subscription.js';

export interface ViewportState<Row> extends LiveState {
  readonly rows: readonly Row[];
  /** The position of the first of `rows`. After a move it stays as it was until the new rows come. */
  readonly start: number;
  /** How many rows there are in all. */
  readonly size: number;
}

/** The rows of a local or remote table from `start` up to `end`. */
export function useViewport<Row extends object, Name extends ColumnName<Row> = ColumnName<Row>>(
  source: Table<Row> | RemoteSource<Row> | null | undefined,
  options: ViewportOptions<Name>,
): ViewportState<Pick<Row, Name>> {
  const { start, end } = options;
  const columns = useStable(options.columns);
  const [state, store] = useStore({ rows: [] as readonly Pick<Row, Name>[], start: 0, size: 0 }, [source, columns]);
  useSubscription(store, source, [start, end], {
    open: (table, onError) =>
      table.viewport<Name>(
        { start, end, columns },
        (rows, info) =>
          store.show((shown) => ({ rows: reuseRows(shown.rows, rows), start: info.start, size: info.size })),
        onError,
      ),
    move: (viewport) => viewport.move(start, end),
  });
  return state;
}
