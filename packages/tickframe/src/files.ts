import { readArrow as readPlainArrow } from '@tickframe/arrow';
import { type CsvOptions, readCsv as readPlainCsv } from '@tickframe/csv';
import type { FileInput, FileOptions, FileRow } from '@tickframe/file-io';
import { type JsonOptions, readJson as readPlainJson } from '@tickframe/json';
import { readParquet as readPlainParquet } from '@tickframe/parquet';
import type { Schema } from '@tickframe/table';
import { checkArguments } from '@tickframe/values/internal';
import { rechain, type Table } from './chain-table.js';

export { writeArrow, type WriteArrowOptions } from '@tickframe/arrow';
export { type CsvOptions, writeCsv, type WriteCsvOptions } from '@tickframe/csv';
export type { FileInput, FileOptions } from '@tickframe/file-io';
export { type JsonOptions, writeJson, type WriteJsonOptions } from '@tickframe/json';
export { writeParquet, type WriteParquetOptions } from '@tickframe/parquet';

type NoSchema = Record<never, never>;

/** Reads CSV from text, bytes, a Blob or a stream. */
export async function readCsv<const S extends Schema = NoSchema>(
  input: FileInput,
  options?: CsvOptions<S>,
): Promise<Table<FileRow<S>>> {
  checkArguments('readCsv', arguments, 2);
  return rechain(await readPlainCsv(input, options));
}

/** Reads a JSON array of objects, or JSON Lines, from text, bytes, a Blob or a stream. */
export async function readJson<const S extends Schema = NoSchema>(
  input: FileInput,
  options?: JsonOptions<S>,
): Promise<Table<FileRow<S>>> {
  checkArguments('readJson', arguments, 2);
  return rechain(await readPlainJson(input, options));
}

/** Reads Arrow IPC from bytes, a Blob or a stream. */
export async function readArrow<const S extends Schema = NoSchema>(
  input: FileInput,
  options?: FileOptions<S>,
): Promise<Table<FileRow<S>>> {
  checkArguments('readArrow', arguments, 2);
  return rechain(await readPlainArrow(input, options));
}

/** Reads Parquet from bytes, a Blob or a stream. */
export async function readParquet<const S extends Schema = NoSchema>(
  input: FileInput,
  options?: FileOptions<S>,
): Promise<Table<FileRow<S>>> {
  checkArguments('readParquet', arguments, 2);
  return rechain(await readPlainParquet(input, options));
}
