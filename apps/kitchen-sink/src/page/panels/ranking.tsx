import { useViewport } from '@tickframe/react';
import type { Client } from '@tickframe/remote';
import { useMemo } from 'react';
import { cellText } from '../format.js';
import { StateNotice } from './state-notice.js';

interface Props {
  readonly client: Client;
  readonly name: string;
  readonly label: string;
  readonly value: string;
}

/** The first ten rows of a sorted table, as bars. */
export function Ranking({ client, name, label, value }: Props) {
  const table = useMemo(() => client.table(name), [client, name]);
  const state = useViewport(table, { start: 0, end: 10 });
  const { rows } = state;
  if (state.error || rows.length === 0) return <StateNotice {...state} />;
  return (
    <ol className="ranking">
      {rows.map((row, i) => (
        <li key={i}>
          <b>{cellText(row[label])}</b>
          <i style={{ transform: `scaleX(${Number(row[value]) / Number(rows[0][value])})` }} />
          <span>{cellText(row[value])}</span>
        </li>
      ))}
    </ol>
  );
}
