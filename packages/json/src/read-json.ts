import { type FileInput, type FileRow, fileError, utf8Of } from '@tickframe/file-io';
import type { Schema, Table } from '@tickframe/table';
import { checkArguments } from '@tickframe/values/internal';
import { JsonParser } from './json-parser.js';
import { checkJsonOptions, type JsonOptions } from './options.js';

/**
 * Reads an array of rows, JSON Lines or a layout of pandas into a static table. Each column's type is worked out from all
 * its values.
 */
export async function readJson<const S extends Schema = Record<never, never>>(
  input: FileInput,
  options: JsonOptions<S> = {},
): Promise<Table<FileRow<S>>> {
  checkArguments('readJson', arguments, 2);
  checkJsonOptions(options, 'readJson');
  const parser = new JsonParser(options);
  for await (const piece of utf8Of(input, options)) parser.push(piece);
  parser.end();
  const table = parser.rows.take<FileRow<S>>(parser.rows.size > 0);
  if (parser.isBlank && table.columns.length === 0) throw fileError('MALFORMED_INPUT', options, 'The file is empty');
  return table;
}

/**
 * Reads a stream that may never end, as a table for each piece that completes some rows. Each table has every column
 * seen so far, and those of `schema`. A column's type may differ between tables unless `schema` gives it.
 */
export async function* readJsonBatches<const S extends Schema = Record<never, never>>(
  input: FileInput,
  options: JsonOptions<S> = {},
): AsyncGenerator<Table<FileRow<S>>, void, undefined> {
  checkArguments('readJsonBatches', arguments, 2);
  checkJsonOptions(options, 'readJsonBatches');
  const parser = new JsonParser(options);
  for await (const piece of utf8Of(input, options)) {
    parser.push(piece);
    if (parser.hasBatch) yield parser.rows.take(false);
  }
  parser.end();
  if (parser.hasBatch) yield parser.rows.take(false);
}
