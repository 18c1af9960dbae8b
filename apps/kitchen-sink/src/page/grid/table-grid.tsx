import { useQuery, useViewport } from '@tickframe/react';
import type { Client } from '@tickframe/remote';
import { useMemo, useState } from 'react';
import { whole } from '../format.js';
import { StateNotice } from '../panels/state-notice.js';
import type { GridColumn, Sort } from './columns.js';
import { FilterBox } from './filter-box.js';
import { Grid } from './grid.js';
import { useScrollWindow } from './use-scroll-window.js';

interface Props {
  readonly client: Client;
  readonly name: string;
  readonly label: string;
  readonly columns: readonly GridColumn[];
  /** An example for the filter box. Without one there is no box. */
  readonly example?: string;
}

/** A served table. The server sorts and filters it, and sends only the rows near the view. */
export function TableGrid({ client, name, label, columns, example }: Props) {
  const [typed, setTyped] = useState('');
  const [filter, setFilter] = useState('');
  // A formula is tried first, so that a bad one leaves the last good rows on screen.
  const trial = useQuery(() => (typed ? client.table(name).where(typed).describe() : null), [client, name, typed]);
  if (trial.status === 'ready' && filter !== typed) setFilter(typed);

  const [sort, setSort] = useState<Sort | null>(null);
  const table = useMemo(() => {
    const filtered = filter ? client.table(name).where(filter) : client.table(name);
    return sort ? filtered.sort([[sort.name, sort.direction]]) : filtered;
  }, [client, name, filter, sort]);

  const [size, setSize] = useState(0);
  const scroll = useScrollWindow(size);
  const state = useViewport(table, { ...scroll.wanted, columns: columns.map((column) => column.name) });
  if (state.size !== size) setSize(state.size);

  function rowAt(position: number) {
    const values = state.rows[position - state.start];
    return values && { values };
  }

  return (
    <>
      {example && (
        <FilterBox
          label={label}
          example={example}
          note={`${whole(size)} ${size === 1 ? 'row' : 'rows'}`}
          error={trial.error?.message}
          onChange={setTyped}
        />
      )}
      <div className="fill">
        <Grid {...{ label, columns, size, scroll, rowAt, sort }} onSort={setSort} />
        <StateNotice {...state} />
      </div>
    </>
  );
}
