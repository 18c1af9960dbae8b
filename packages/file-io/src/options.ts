import type { RowOf, Schema, UnknownRow } from '@tickframe/table';
import { checkOptions } from '@tickframe/table/internal';

/** The options of every reader. */
export interface FileOptions<S extends Schema = Schema> {
  /** Types for some or all of the columns, in place of those that would be inferred. */
  readonly schema?: S;
  /** Columns to leave out. Their values are not read. */
  readonly dropColumns?: readonly string[];
  /** What messages call the input, such as its path. */
  readonly name?: string;
  /** The length of a stream in bytes, where it is known. A reader can then size its columns once. */
  readonly size?: number;
  /** Called now and then with the bytes of input taken so far, before any decompression. */
  readonly onProgress?: (bytes: number) => void;
}

export interface TextFileOptions<S extends Schema = Schema> extends FileOptions<S> {
  /** A label that `TextDecoder` knows. Without it, UTF-8, UTF-16 and Windows-1252 are told apart. */
  readonly encoding?: string;
}

/** A row of a file: the columns in the schema have their types, and there may be others. */
export type FileRow<S> = RowOf<S> & UnknownRow;

/** Those of all the formats, so that one object of options can serve whichever reader a file needs. */
export const READER_OPTIONS: readonly string[] = [
  'schema',
  'dropColumns',
  'delimiter',
  'header',
  'skipLines',
  'skipFooter',
  'comment',
  'quote',
  'escape',
  'decimalMark',
  'dateOrder',
  'encoding',
  'rowsKey',
  'orient',
  'name',
  'size',
  'onProgress',
  'onWarning',
];

export function checkReaderOptions(options: unknown, reader: string): void {
  checkOptions(options, reader, READER_OPTIONS);
}
