import { type FileInput, type FileRow, utf8Of } from '@tickframe/file-io';
import { checkReaderOptions } from '@tickframe/file-io/internal';
import type { Schema, Table } from '@tickframe/table';
import { checkArguments } from '@tickframe/values/internal';
import { CsvParser } from './csv-parser.js';
import type { CsvOptions } from './options.js';

/** Reads CSV into a static table. The dialect and the type of each column are worked out from the file. */
export async function readCsv<const S extends Schema = Record<never, never>>(
  input: FileInput,
  options: CsvOptions<S> = {},
): Promise<Table<FileRow<S>>> {
  checkArguments('readCsv', arguments, 2);
  checkReaderOptions(options, 'readCsv');
  const parser = new CsvParser(options, options.size ?? sizeOf(input));
  for await (const piece of utf8Of(input, options)) parser.push(piece);
  parser.end();
  return parser.take();
}

/**
 * Reads a stream that may never end, as a table for each piece that completes some rows. A column keeps the kind of its
 * first values (numbers, times, booleans or text), but its type may differ between tables unless `schema` gives it.
 */
export async function* readCsvBatches<const S extends Schema = Record<never, never>>(
  input: FileInput,
  options: CsvOptions<S> = {},
): AsyncGenerator<Table<FileRow<S>>, void, undefined> {
  checkArguments('readCsvBatches', arguments, 2);
  checkReaderOptions(options, 'readCsvBatches');
  const parser = new CsvParser(options);
  for await (const piece of utf8Of(input, options)) {
    parser.push(piece);
    parser.scan('wait');
    if (parser.size > 0) yield parser.take();
  }
  parser.end();
  if (parser.size > 0) yield parser.take();
}

function sizeOf(input: FileInput): number {
  if (typeof input === 'string') return input.length;
  if (input instanceof Blob) return input.size;
  return input instanceof ArrayBuffer || ArrayBuffer.isView(input) ? input.byteLength : 0;
}
