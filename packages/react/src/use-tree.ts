import type { TreeRow, TreeTable } from '@tickframe/hierarchical';
import type { ColumnName, ViewportOptions } from '@tickframe/table';
import { useEffect } from 'react';
import { reuseRows, useStable } from './identity.js';
import { useStore } from './store.js';
import type { ViewportState } from './use-viewport.js';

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
  useEffect(() => {
    if (!view) return;
    return store.attempt(() => {
      view.setViewport(start, end, columns);
      const removers = [
        view.addEventListener('updated', ({ detail: { rows, size } }) =>
          store.show((shown) => ({ rows: reuseRows(shown.rows, rows, cellsOf), start, size })),
        ),
        view.addEventListener('requestfailed', ({ detail }) => store.fail(detail)),
        view.addEventListener('reconnectfailed', ({ detail }) => store.fail(detail)),
        view.addEventListener('disconnect', () => store.setConnected(false)),
        view.addEventListener('reconnect', () => store.setConnected(true)),
      ];
      return () => removers.forEach((remove) => remove());
    });
  }, [store, view, columns, start, end]);
  return state;
}

function cellsOf({ node, depth, hasChildren, isExpanded, values }: TreeRow<object>): unknown[] {
  return [node, depth, hasChildren, isExpanded, Object.entries(values)];
}
