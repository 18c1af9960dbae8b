import { type FileInput, type FileRow, fileError, utf8Of } from '@tickframe/file-io';
import { checkReaderOptions, placedMessage } from '@tickframe/file-io/internal';
import type { Schema, Table } from '@tickframe/table';
import { describeValue } from '@tickframe/values/internal';
import { JsonRows } from './json-rows.js';
import type { JsonOptions } from './options.js';
import { RowParser, SETTLE_ROWS_KEY } from './row-parser.js';

/** Reads an array of objects, or JSON Lines, into a static table. Each column's type is worked out from all its values. */
export async function readJson<const S extends Schema = Record<never, never>>(
  input: FileInput,
  options: JsonOptions<S> = {},
): Promise<Table<FileRow<S>>> {
  checkReaderOptions(options, 'readJson');
  const rows = new JsonRows(options);
  const parser = new RowParser(rows, options);
  for await (const piece of utf8Of(input, options)) parser.push(piece);
  parser.end();
  const table = rows.take<FileRow<S>>(rows.size > 0);
  if (parser.isBlank && table.columns.length === 0) throw fileError('MALFORMED_INPUT', options, 'The file is empty');
  if (table.size === 1 && !parser.hasArray) warnOfWrapper(table.toRows()[0], options);
  return table;
}

function warnOfWrapper(row: object, options: JsonOptions): void {
  const isRow = (item: unknown): boolean => typeof item === 'object' && item !== null && !Array.isArray(item);
  const [key] = Object.entries(row).find(([, value]) => Array.isArray(value) && isRow(value[0])) ?? [];
  if (key === undefined) return;
  const remark = `The file is read as one row, with a list of objects under ${describeValue(key)}.`;
  options.onWarning?.(placedMessage(options, `${remark} ${SETTLE_ROWS_KEY}`));
}

/**
 * Reads a stream that may never end, as a table for each piece that completes some rows. Each table has every column
 * seen so far, and those of `schema`. A column's type may differ between tables unless `schema` gives it.
 */
export async function* readJsonBatches<const S extends Schema = Record<never, never>>(
  input: FileInput,
  options: JsonOptions<S> = {},
): AsyncGenerator<Table<FileRow<S>>, void, undefined> {
  checkReaderOptions(options, 'readJsonBatches');
  const rows = new JsonRows(options);
  const parser = new RowParser(rows, options);
  for await (const piece of utf8Of(input, options)) {
    parser.push(piece);
    if (rows.size > 0) yield rows.take(false);
  }
  parser.end();
  if (rows.size > 0) yield rows.take(false);
}
