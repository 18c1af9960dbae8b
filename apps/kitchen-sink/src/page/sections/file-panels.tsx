import { useQuery } from '@tickframe/react';
import { useMemo, useState } from 'react';
import type { FileInfo, Format, Summary } from '../../messages.js';
import { aggregatesOf, COUNT_COLUMN } from '../../summary.js';
import type { Engine } from '../engine.js';
import { messageOf } from '../format.js';
import { defaultColumns, exampleFilter, headingWidth } from '../grid/columns.js';
import { TableGrid } from '../grid/table-grid.js';
import { TreeGrid } from '../grid/tree-grid.js';
import { Panel } from '../panels/panel.js';
import { StateNotice } from '../panels/state-notice.js';
import { SummaryForm } from './summary-form.js';

const FORMATS: Record<Format, string> = { csv: 'CSV', json: 'JSON', arrow: 'Arrow', parquet: 'Parquet' };
const LARGEST = { name: COUNT_COLUMN, direction: 'desc' } as const;

function queryOf(summary: Summary): string {
  const quote = JSON.stringify;
  const specs = aggregatesOf(summary).map(
    ([name, { operation, column }]) => `    ${quote(name)}: agg.${operation}(${quote(column)}),\n`,
  );
  return `file.rollup(\n  {\n    ${quote(COUNT_COLUMN)}: agg.count(),\n${specs.join('')}  },\n  ${quote(summary.groups)},\n);`;
}

function save(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // Some browsers start the download only after this task has ended.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function FilePanels({ engine, file }: { readonly engine: Engine; readonly file: FileInfo }) {
  const { client } = engine;
  const [summary, setSummary] = useState(file.firstSummary);
  const [filter, setFilter] = useState('');
  const [exportError, setExportError] = useState<string>();
  const served = useQuery(() => engine.call('summarize', summary).then(() => summary), [engine, summary]);
  const rowColumns = useMemo(() => defaultColumns(file.columns), [file]);
  const summaryColumns = useMemo(
    () => [
      { name: summary.groups[0] ?? '', label: summary.groups.join(' › ') || 'All', isText: true, width: 120 },
      ...[COUNT_COLUMN, ...aggregatesOf(summary).map(([name]) => name)].map((name) => ({
        name,
        width: name === COUNT_COLUMN ? 82 : Math.max(150, headingWidth(name)),
      })),
    ],
    [summary],
  );
  const example = exampleFilter(file.columns);

  function exportAs(format: Format): void {
    setExportError(undefined);
    engine.call('exportSummary', summary, filter, format).then(
      (blob) => save(blob, `summary.${format}`),
      (error) => setExportError(messageOf(error)),
    );
  }

  return (
    <>
      <Panel title="Groups and aggregates" hint="What the summary shows" span={5}>
        <SummaryForm columns={file.columns} summary={summary} onChange={setSummary} />
        <div className="export" role="group" aria-label="Export the groups">
          <div className="controls">
            Export
            {Object.entries(FORMATS).map(([format, label]) => (
              <button key={format} onClick={() => exportAs(format as Format)}>
                {label}
              </button>
            ))}
          </div>
          {exportError && (
            <pre role="alert" className="problem">
              {exportError}
            </pre>
          )}
        </div>
      </Panel>
      <Panel title="Summary" hint="A rollup of your file" query={queryOf(summary)} span={7}>
        {served.value ? (
          <TreeGrid
            client={client}
            name="summary"
            label="summary"
            columns={summaryColumns}
            keys={summary.groups}
            initialSort={LARGEST}
            example={example}
            initialFilter={filter}
            onFilter={setFilter}
          />
        ) : (
          <StateNotice {...served} size={0} />
        )}
      </Panel>
      <Panel title={file.name} hint={'The rows, as they were read'} span={12}>
        <TableGrid client={client} name="file" label="rows" columns={rowColumns} example={example} />
      </Panel>
    </>
  );
}
