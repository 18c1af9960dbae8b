import { useQuery, useTree } from '@tickframe/react';
import type { Client } from '@tickframe/remote';
import { useEffect, useState } from 'react';
import { cellText } from '../format.js';
import { StateNotice } from '../panels/state-notice.js';
import type { GridColumn, Sort } from './columns.js';
import { FilterBox } from './filter-box.js';
import { Grid } from './grid.js';
import { useScrollWindow } from './use-scroll-window.js';

interface Props {
  readonly client: Client;
  readonly name: string;
  readonly label: string;
  /** The first shows the node. */
  readonly columns: readonly GridColumn[];
  /** What a click on the first column sorts by, if not that column alone. */
  readonly keys?: readonly string[];
  readonly initialSort?: Sort;
  /** Opens every node at the start. */
  readonly isOpen?: boolean;
  /** An example for the filter box. Without one there is no box. */
  readonly example?: string;
  readonly initialFilter?: string;
  onFilter?(formula: string): void;
}

/** A rollup's node is the list of its keys, and a tree's is its id. */
function labelOf(node: unknown): string {
  if (!Array.isArray(node)) return cellText(node);
  return node.length === 0 ? 'Total' : cellText(node.at(-1)) || '(none)';
}

/** A served rollup or tree. The server sorts, filters and expands it, and sends only the rows near the view. */
export function TreeGrid(props: Props) {
  const { client, name, label, columns, keys, initialSort, isOpen, example, initialFilter = '', onFilter } = props;
  const opening = useQuery(() => client.tree(name), [client, name]);
  const view = opening.value;
  const [size, setSize] = useState(0);
  const scroll = useScrollWindow(size);
  const state = useTree(view, scroll.wanted);
  if (state.size !== size) setSize(state.size);

  const [sort, setSort] = useState(initialSort ?? null);
  const sorted = sort === null ? [] : sort.name === columns[0].name && keys ? keys : [sort.name];
  useEffect(() => {
    view?.applySort(sorted.map((column) => [column, sort!.direction] as const));
  }, [view, sort]);
  useEffect(() => {
    if (isOpen) view?.expandAll();
  }, [view, isOpen]);

  const [filter, setFilter] = useState(initialFilter);
  const [refusal, setRefusal] = useState<{ filter: string; error: Error }>();
  useEffect(() => {
    onFilter?.(filter);
    view?.applyFilter(filter ? [filter] : []);
    if (filter) return view?.addEventListener('requestfailed', ({ detail }) => setRefusal({ filter, error: detail }));
  }, [view, filter, onFilter]);

  function rowAt(position: number) {
    const row = state.rows[position - state.start];
    return row && { ...row, label: labelOf(row.node), isTotal: Array.isArray(row.node) && row.depth === 0 };
  }

  return (
    <>
      {example && (
        <FilterBox
          label={label}
          example={example}
          initial={initialFilter}
          error={refusal?.filter === filter ? refusal.error.message : undefined}
          onChange={setFilter}
        />
      )}
      <div className="fill">
        <Grid
          {...{ label, columns, size, scroll, rowAt, sort }}
          onSort={setSort}
          onExpand={(position, isExpanded) => view!.setExpanded(state.rows[position - state.start], isExpanded)}
        />
        <StateNotice {...state} error={opening.error ?? (state.error === refusal?.error ? undefined : state.error)} />
      </div>
    </>
  );
}
