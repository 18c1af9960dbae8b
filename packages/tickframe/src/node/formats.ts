import { extname } from 'node:path';
import { type CsvOptions, csvPieces, readCsv, type WriteCsvOptions } from '@tickframe/csv';
import type { FileInput } from '@tickframe/file-io';
import type { Table } from '@tickframe/table';
import { describeValue, suggest, TickframeError } from '@tickframe/values';

export type FileFormat = 'csv' | 'tsv';

type Pieces = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

interface Format {
  readonly extensions: readonly string[];
  read(input: FileInput, options: CsvOptions): Promise<Table>;
  write(table: Table, options: WriteCsvOptions): Pieces;
}

const FORMATS: Record<FileFormat, Format> = {
  csv: { extensions: ['.csv'], read: readCsv, write: csvPieces },
  tsv: {
    extensions: ['.tsv', '.tab'],
    read: readCsv,
    write: (table, options) => csvPieces(table, { ...options, delimiter: options.delimiter ?? '\t' }),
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
