import { extname } from 'node:path';
import { readArrow, writeArrow } from '@tickframe/arrow';
import { type CsvOptions, csvPieces, readCsv, type WriteCsvOptions } from '@tickframe/csv';
import type { FileInput } from '@tickframe/file-io';
import { type JsonOptions, jsonPieces, readJson } from '@tickframe/json';
import { parquetPieces, readParquet, type WriteParquetOptions } from '@tickframe/parquet';
import type { Table } from '@tickframe/table';
import { TickframeError } from '@tickframe/values';
import { describeValue, suggest } from '@tickframe/values/internal';

export type FileFormat = 'csv' | 'tsv' | 'json' | 'jsonl' | 'arrow' | 'parquet';

type Pieces = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

interface Format {
  readonly extensions: readonly string[];
  /** Whether it is read in ranges, and not from start to end. */
  readonly seeks?: boolean;
  read(input: FileInput, options: CsvOptions & JsonOptions): Promise<Table>;
  write(table: Table, options: WriteCsvOptions & WriteParquetOptions): Pieces;
}

const FORMATS: Record<FileFormat, Format> = {
  csv: {
    extensions: ['.csv'],
    read: readCsv,
    write: (table, { delimiter, header, guardFormulas }) => csvPieces(table, { delimiter, header, guardFormulas }),
  },
  tsv: {
    extensions: ['.tsv', '.tab'],
    read: readCsv,
    write: (table, { delimiter = '\t', header, guardFormulas }) =>
      csvPieces(table, { delimiter, header, guardFormulas }),
  },
  json: { extensions: ['.json'], read: readJson, write: (table) => jsonPieces(table) },
  jsonl: { extensions: ['.jsonl', '.ndjson'], read: readJson, write: (table) => jsonPieces(table, { lines: true }) },
  arrow: { extensions: ['.arrow', '.feather', '.ipc'], read: readArrow, write: (table) => [writeArrow(table)] },
  parquet: {
    extensions: ['.parquet', '.pq'],
    seeks: true,
    read: readParquet,
    write: (table, { rowGroupSize }) => parquetPieces(table, { rowGroupSize }),
  },
};

export const FORMAT_NAMES = /* @__PURE__ */ Object.keys(FORMATS) as FileFormat[];

/** The format that a path's extension stands for, in either case and before any `.gz`. */
export function formatOfPath(path: string): FileFormat | undefined {
  const extension = extname(path.toLowerCase().replace(/\.gz$/, ''));
  return FORMAT_NAMES.find((name) => FORMATS[name].extensions.includes(extension));
}

export function formatNamed(name: FileFormat): Format {
  if (FORMAT_NAMES.includes(name)) return FORMATS[name];
  const problem = `Unknown format ${describeValue(name)}. ${suggest(String(name), FORMAT_NAMES)}`;
  throw new TickframeError('INVALID_ARGUMENT', problem);
}
