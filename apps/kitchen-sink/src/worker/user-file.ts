import {
  agg,
  readArrow,
  readCsv,
  readJson,
  readParquet,
  type Table,
  writeArrow,
  writeCsv,
  writeJson,
  writeParquet,
} from 'tickframe';
import type { Format, Summary } from '../messages.js';
import { aggregatesOf, COUNT_COLUMN } from '../summary.js';

const READERS = [
  { extension: /\.(csv|tsv|txt)(\.gz)?$/i, read: readCsv },
  { extension: /\.(jsonl?|ndjson)(\.gz)?$/i, read: readJson },
  { extension: /\.(arrows?|feather)$/i, read: readArrow },
  { extension: /\.parquet$/i, read: readParquet },
];
const WRITERS = { csv: writeCsv, json: writeJson, arrow: writeArrow, parquet: writeParquet };

export async function readFile(file: File): Promise<Table> {
  const read = READERS.find(({ extension }) => extension.test(file.name))?.read;
  if (!read) throw new Error(`Cannot tell the format of ${file.name}: use .csv, .json, .jsonl, .arrow or .parquet`);
  return read(file);
}

export async function writeFile(table: Table, format: Format): Promise<Blob> {
  return new Blob([(await WRITERS[format](table)) as BlobPart]);
}

export function specsOf(summary: Summary) {
  const chosen = aggregatesOf(summary).map(([name, { operation, column }]) => [name, agg[operation](column)] as const);
  return { [COUNT_COLUMN]: agg.count(), ...Object.fromEntries(chosen) };
}
