import type { Client } from '@tickframe/remote';
import { useCallback, useMemo, useState, useSyncExternalStore } from 'react';
import { defaultColumns, exampleFilter } from '../grid/columns.js';
import { TableGrid } from '../grid/table-grid.js';
import { TreeGrid } from '../grid/tree-grid.js';
import { Notice } from '../panels/notice.js';
import { Panel } from '../panels/panel.js';

const EVENTS = ['served', 'disconnect', 'reconnect', 'reconnectfailed'] as const;
const STATUS = {
  connected: 'Connected',
  disconnected: 'Connection lost. Trying again…',
  closed: 'The server did not come back. Connect again when it is up.',
};

function hintOf({ isLive, kind, columns }: Client['served'][number]): string {
  const objects = columns.filter(({ type }) => type === 'object').map(({ name }) => name);
  const leftOut = objects.length > 0 ? `. Objects cannot be sent, so it is shown without ${objects.join(', ')}` : '';
  return `A ${isLive ? 'live' : 'static'} ${kind} on the server${leftOut}`;
}

/** What a server offers, one table at a time. */
export function ServedPanel({ client }: { readonly client: Client }) {
  const subscribe = useCallback(
    (onChange: () => void) => {
      const removers = EVENTS.map((event) => client.addEventListener(event, onChange));
      return () => removers.forEach((remove) => remove());
    },
    [client],
  );
  const status = useSyncExternalStore(subscribe, () => client.status);
  const served = useSyncExternalStore(subscribe, () => client.served);
  const [chosen, setChosen] = useState<string>();
  const shown = served.find(({ name }) => name === chosen) ?? served.at(0);
  const columns = useMemo(() => {
    const all = defaultColumns(shown?.columns.filter(({ type }) => type !== 'object') ?? []);
    return shown?.kind === 'hierarchy' ? [{ ...all[0], label: 'Node', isText: true, width: 200 }, ...all] : all;
  }, [shown]);
  const AnyGrid = shown?.kind === 'hierarchy' ? TreeGrid : TableGrid;

  return (
    <>
      <div className="controls">
        {served.map(({ name }) => (
          <button key={name} aria-pressed={name === shown?.name} onClick={() => setChosen(name)}>
            {name}
          </button>
        ))}
        <span role="status" className={`link ${status}`}>
          {STATUS[status]}
        </span>
      </div>
      {shown ? (
        <Panel title={shown.name} hint={hintOf(shown)} span={12}>
          <AnyGrid
            key={shown.name}
            client={client}
            name={shown.name}
            label={shown.name}
            columns={columns}
            example={exampleFilter(shown.columns)}
          />
        </Panel>
      ) : (
        <Notice kind="empty">This server offers no tables.</Notice>
      )}
    </>
  );
}
