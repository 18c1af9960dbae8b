import { type CsvOptions, readCsv as readPlainCsv } from '@tickframe/csv';
import type { FileInput, FileRow } from '@tickframe/file-io';
import type { Schema } from '@tickframe/table';
import { rechain, type Table } from './chain-table.js';

export { type CsvOptions, writeCsv, type WriteCsvOptions } from '@tickframe/csv';
export type { FileInput, FileOptions } from '@tickframe/file-io';

type NoSchema = Record<never, never>;

/** Reads CSV from text, bytes, a Blob or a stream. */
export async function readCsv<const S extends Schema = NoSchema>(
  input: FileInput,
  options?: CsvOptions<S>,
): Promise<Table<FileRow<S>>> {
  return rechain(await readPlainCsv(input, options));
}
