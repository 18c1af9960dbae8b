import type { ColumnName, Table } from '@tickframe/table';
import { useEffect } from 'react';
import { useStable } from './identity.js';
import { RowCache } from './row-cache.js';
import { type LiveState, useStore } from './store.js';

export interface RowsState<Row> extends LiveState {
  readonly rows: readonly Row[];
}

/** Every row of a table. For a table that is longer than what is on screen, use `useViewport`. */
export function useRows<Row extends object, Name extends ColumnName<Row> = ColumnName<Row>>(
  table: Table<Row> | null | undefined,
  options: { readonly columns?: readonly Name[] } = {},
): RowsState<Pick<Row, Name>> {
  const columns = useStable(options.columns);
  const [state, store] = useStore({ rows: [] as readonly Pick<Row, Name>[] }, [table, columns]);
  useEffect(() => {
    if (!table) return;
    return store.attempt(() => {
      const cache = new RowCache(table, columns ?? table.columns.map(({ name }) => name as Name));
      const show = (): void => store.show(({ rows }) => ({ rows: cache.read(rows) }));
      show();
      const unsubscribe = table.subscribe((update) => {
        cache.note(update);
        show();
      }, store.fail);
      return () => {
        unsubscribe();
        store.discard();
      };
    });
  }, [store, table, columns]);
  return state;
}
