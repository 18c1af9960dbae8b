import {
  agg,
  type CsvOptions,
  readArrow,
  readCsv,
  readJson,
  readParquet,
  type Table,
  type UnknownRow,
  writeArrow,
  writeCsv,
  writeJson,
  writeParquet,
} from 'tickframe';
import { jsonText } from '../json-text.js';
import type { Format, Summary } from '../messages.js';
import { aggregatesOf, COUNT_COLUMN } from '../summary.js';

const READERS = [
  { extension: /\.(csv|tsv|txt)(\.gz)?$/i, read: readCsv },
  { extension: /\.(jsonl?|ndjson)(\.gz)?$/i, read: readJson },
  { extension: /\.(arrows?|feather)$/i, read: readArrow },
  { extension: /\.parquet$/i, read: readParquet },
];
const WRITERS = { csv: writeCsv, json: writeJson, arrow: writeArrow, parquet: writeParquet };

export async function readFile(file: File, options: CsvOptions): Promise<Table> {
  const read = READERS.find(({ extension }) => extension.test(file.name))?.read;
  if (!read) throw new Error(`Cannot tell the format of ${file.name}: use .csv, .json, .jsonl, .arrow or .parquet`);
  return withNestedAsText(await read(file, options));
}

/** Objects cannot travel to the page. As text they can be seen, filtered and grouped. */
function withNestedAsText(table: Table): Table {
  const nested = table.columns.filter(({ type }) => type === 'list' || type === 'object');
  const formulas = nested.map(({ name }) => {
    const compute = (row: UnknownRow) => (row[name] === null ? null : jsonText(row[name]));
    return [name, { type: 'string', compute }] as const;
  });
  return nested.length === 0 ? table : (table.update(formulas) as Table);
}

export async function writeFile(table: Table, format: Format): Promise<Blob> {
  return new Blob([(await WRITERS[format](table)) as BlobPart]);
}

export function specsOf(summary: Summary) {
  const chosen = aggregatesOf(summary).map(([name, { operation, column }]) => [name, agg[operation](column)] as const);
  return { [COUNT_COLUMN]: agg.count(), ...Object.fromEntries(chosen) };
}
