import { constants, openAsBlob } from 'node:fs';
import { access, open, stat } from 'node:fs/promises';
import type { CsvOptions } from '@tickframe/csv';
import type { FileInput, FileRow } from '@tickframe/file-io';
import { detectFormat, READER_OPTIONS } from '@tickframe/file-io/internal';
import type { JsonOptions } from '@tickframe/json';
import type { Schema } from '@tickframe/table';
import { checkOptions } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { Table, takeNode } from '../chain-table.js';
import { type FileFormat, formatNamed, formatOfPath } from './formats.js';
import { ioError, pathOf } from './paths.js';

/** The options of every format. Those that do not concern the file's are ignored. */
export interface ReadTableOptions<S extends Schema = Schema> extends CsvOptions<S>, JsonOptions<S> {
  /** The default goes by the extension, or failing that by the first bytes. */
  readonly format?: FileFormat;
}

/** Each read wakes another thread, so they are few. A piece is small enough to stay in the cache while it is parsed. */
const READ_BYTES = 2 ** 20;
const PIECE_BYTES = 2 ** 18;

/** Reads a file, or a stream of one, into a static table. */
export async function readTable<const S extends Schema = Record<never, never>>(
  source: string | URL | AsyncIterable<Uint8Array | string>,
  options: ReadTableOptions<S> = {},
): Promise<Table<FileRow<S>>> {
  checkArguments('readTable', arguments, 2);
  checkOptions(options, 'readTable', ['format', ...READER_OPTIONS]);
  const { format, ...readerOptions } = options;
  const path = pathOf(source);
  try {
    const size = path === undefined ? undefined : (await stat(path)).size;
    const named = format ?? formatOfPath(path ?? '');
    const blob = path !== undefined && named !== undefined && formatNamed(named).seeks ? await blobOf(path) : undefined;
    const input = blob ?? (path === undefined ? (source as FileInput) : piecesOf(path));
    const settings = { name: path, size, ...readerOptions };
    if (named !== undefined) return new Table(takeNode(await formatNamed(named).read(input, settings)));
    const [detected, bytes] = await detectFormat(input, settings);
    return new Table(takeNode(await formatNamed(detected).read(bytes, { ...settings, onProgress: undefined })));
  } catch (error) {
    throw ioError(error, 'read', options.name ?? path ?? 'the stream');
  }
}

/** Nothing for a pipe, or for a file longer than this version of Node allows a Blob to be. */
async function blobOf(path: string): Promise<Blob | undefined> {
  const stats = await stat(path);
  if (!stats.isFile()) return undefined;
  // A Blob would not say why it cannot be read.
  await access(path, constants.R_OK);
  const blob = await openAsBlob(path);
  return blob.size === stats.size ? blob : undefined;
}

/** Two buffers take turns, so that one is filled while the other is parsed. */
async function* piecesOf(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  const buffers = [Buffer.allocUnsafeSlow(READ_BYTES), Buffer.allocUnsafeSlow(READ_BYTES)];
  try {
    for (let turn = 0, reading = file.read(buffers[0]); ;) {
      const { buffer, bytesRead } = await reading;
      if (bytesRead === 0) return;
      reading = file.read(buffers[++turn % 2]);
      // A failure is thrown by the next turn, and is of no interest if there is none.
      reading.catch(() => {});
      for (let at = 0; at < bytesRead; at += PIECE_BYTES)
        yield buffer.subarray(at, Math.min(at + PIECE_BYTES, bytesRead));
    }
  } finally {
    await file.close();
  }
}
