import { useQuery } from '@tickframe/react';
import { useRef, useState } from 'react';
import airportsUrl from 'vega-datasets/data/airports.csv?url';
import { download } from '../../download.js';
import type { ReadingChoices } from '../../messages.js';
import { startEngine } from '../engine.js';
import { Notice } from '../panels/notice.js';
import { FilePanels } from './file-panels.js';
import { ChoiceControls, optionsNamedIn } from './reading-choices.js';

interface Chosen {
  readonly name: string;
  read(): Promise<Blob> | Blob;
  readonly choices?: ReadingChoices;
}

export function OwnFile() {
  const picker = useRef<HTMLInputElement>(null);
  const [chosen, setChosen] = useState<Chosen>();
  const { value, error } = useQuery(
    async (own) => {
      if (!chosen) return undefined;
      const engine = own(await startEngine());
      const file = new File([await chosen.read()], chosen.name);
      return { engine, file: await engine.call('openFile', file, chosen.choices ?? {}) };
    },
    [chosen],
  );

  const warnings = error ? [] : (value?.file.warnings ?? []);
  const asked = optionsNamedIn(error ? [error.message] : warnings);
  const controls = chosen && (
    <ChoiceControls
      asked={asked}
      choices={chosen.choices ?? {}}
      onChange={(choices) => setChosen({ ...chosen, choices })}
    />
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
        {!error && controls}
        {warnings.length > 0 && (
          <ul className="warnings" aria-label="Warnings">
            {warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        )}
      </div>
      {error ? (
        <Notice kind="error">
          <strong>Could not open {chosen?.name}</strong>
          {error.message}
          {controls}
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
