import type { TreeRow, TreeTable } from '@tickframe/hierarchical';
import type { ColumnName, ViewportOptions } from '@tickframe/table';
import { useEffect, useRef } from 'react';
import { reuseRows, useStable } from './identity.js';
import { watchConnection } from './remote-source.js';
import { useStore } from './store.js';
import type { ViewportState } from './use-viewport.js';

/** A view goes on ticking under its old settings after a refusal, so the error stands until they change. */
interface Refusal {
  readonly error: Error;
  readonly view: object;
  readonly sort: unknown;
  readonly filter: unknown;
}

/** The rows of a local or remote view from `start` up to `end`. Expand, sort and filter through the view itself. */
export function useTree<
  Row extends object,
  Node,
  Source extends object,
  Remote extends boolean,
  Name extends ColumnName<Row> = ColumnName<Row>,
>(
  view: TreeTable<Row, Node, Source, Remote> | null | undefined,
  options: ViewportOptions<Name>,
): ViewportState<TreeRow<Pick<Row, Name>, Node>> {
  const { start, end } = options;
  const columns = useStable(options.columns);
  const empty = { rows: [] as readonly TreeRow<Pick<Row, Name>, Node>[], start: 0, size: 0 };
  const [state, store] = useStore(empty, [view, columns]);
  const refusal = useRef<Refusal>(undefined);
  useEffect(() => watchConnection(view, store), [store, view]);
  useEffect(() => {
    if (!view) return;
    return store.attempt(() => {
      view.setViewport(start, end, columns);
      const removers = [
        view.addEventListener('updated', ({ detail: { rows, size } }) => {
          store.show((shown) => ({ rows: reuseRows(shown.rows, rows, cellsOf), start, size }));
          const last = refusal.current;
          if (last?.view === view && last.sort === view.sort && last.filter === view.filter) store.fail(last.error);
          else refusal.current = undefined;
        }),
        view.addEventListener('requestfailed', ({ detail: error }) => {
          refusal.current = { error, view, sort: view.sort, filter: view.filter };
          store.fail(error);
        }),
      ];
      return () => removers.forEach((remove) => remove());
    });
  }, [store, view, columns, start, end]);
  return state;
}

function cellsOf({ node, depth, hasChildren, isExpanded, values }: TreeRow<object>): unknown[] {
  return [node, depth, hasChildren, isExpanded, Object.entries(values)];
}
