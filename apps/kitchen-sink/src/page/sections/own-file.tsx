import { useQuery } from '@tickframe/react';
import { useRef, useState } from 'react';
import airportsUrl from 'vega-datasets/data/airports.csv?url';
import { download } from '../../download.js';
import { startEngine } from '../engine.js';
import { Notice } from '../panels/notice.js';
import { FilePanels } from './file-panels.js';

export function OwnFile() {
  const picker = useRef<HTMLInputElement>(null);
  const [chosen, setChosen] = useState<{ name: string; read(): Promise<Blob> | Blob }>();
  const { value, error } = useQuery(
    async (own) => {
      if (!chosen) return undefined;
      const engine = own(await startEngine());
      return { engine, file: await engine.call('openFile', new File([await chosen.read()], chosen.name)) };
    },
    [chosen],
  );

  function choose(files: FileList | null): void {
    const file = files?.[0];
    if (file) setChosen({ name: file.name, read: () => file });
    // Otherwise choosing the same file again would not count as a change.
    picker.current!.value = '';
  }

  return (
    <div
      className="board"
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault();
        choose(event.dataTransfer.files);
      }}
    >
      <div className="strip">
        <input ref={picker} type="file" hidden onChange={({ target }) => choose(target.files)} />
        <button className="primary" onClick={() => picker.current!.click()}>
          Open a file
        </button>
        <span className="aside">It is read in this tab, and sent nowhere.</span>
      </div>
      {error ? (
        <Notice kind="error">
          <strong>Could not open {chosen?.name}</strong>
          {error.message}
        </Notice>
      ) : value ? (
        <FilePanels {...value} />
      ) : chosen ? (
        <Notice kind="loading">Reading {chosen.name}</Notice>
      ) : (
        <Notice kind="empty">
          <strong>Drop a CSV, JSON, Arrow or Parquet file here</strong>
          Then choose groups and aggregates, and export the result.
          <button onClick={() => setChosen({ name: 'airports.csv', read: () => download(airportsUrl) })}>
            Try the FAA’s list of airports
          </button>
        </Notice>
      )}
    </div>
  );
}
