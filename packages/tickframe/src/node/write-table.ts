import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { chmod, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { WriteCsvOptions } from '@tickframe/csv';
import type { WriteParquetOptions } from '@tickframe/parquet';
import { table as copyOf, Table } from '@tickframe/table';
import { checkOptions, invalidArgument } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { type FileFormat, FORMAT_NAMES, formatNamed, formatOfPath } from './formats.js';
import { ioError, pathOf } from './paths.js';

/** The options of every format. Those that do not concern the file's are ignored. */
export interface WriteTableOptions extends WriteCsvOptions, WriteParquetOptions {
  /** The default goes by the extension. */
  readonly format?: FileFormat;
  /** Stops the writing, and leaves the file as it was. */
  readonly signal?: AbortSignal;
}

/**
 * Writes the table as it stands at the call. A file is replaced whole or not at all, and is compressed if its name ends
 * in `.gz`. A stream is left open.
 */
export async function writeTable<Row extends object>(
  table: Table<Row>,
  target: string | URL | Writable,
  options: WriteTableOptions = {},
): Promise<void> {
  checkArguments('writeTable', arguments, 3);
  if (!(table instanceof Table)) throw invalidArgument('The first argument of writeTable', 'a table', table);
  checkOptions(options, 'writeTable', ['format', 'signal', 'delimiter', 'header', 'guardFormulas', 'rowGroupSize']);
  const path = pathOf(target);
  const name = path ?? 'the stream';
  const format = options.format ?? formatOfPath(path ?? '');
  if (format === undefined) {
    const remedy = `Set format (--format) to one of ${FORMAT_NAMES.join(', ')}.`;
    throw new TickframeError('INVALID_ARGUMENT', `Cannot tell the format of ${name} from an extension. ${remedy}`);
  }
  const { write } = formatNamed(format);
  const { signal } = options;
  const copy = table.isLive ? copyOf(table) : null;
  const pieces = (): Readable => Readable.from(write((copy ?? table) as Table, options), { highWaterMark: 1 });
  try {
    if (path === undefined) return await pipeline(pieces(), target as Writable, { end: false, signal });
    await replaceFile(path, (file) =>
      /\.gz$/i.test(path) ? pipeline(pieces(), createGzip(), file, { signal }) : pipeline(pieces(), file, { signal }),
    );
  } catch (error) {
    throw ioError(error, 'write', name);
  } finally {
    copy?.close();
  }
}

async function replaceFile(path: string, fill: (file: Writable) => Promise<void>): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  // A device or a pipe must be written to, not replaced.
  if (existing?.isFile() === false) return fill(createWriteStream(path));
  const destination = existing === undefined ? path : await realpath(path);
  const temporary = join(dirname(destination), `.tickframe-${randomUUID()}.tmp`);
  const file = createWriteStream(temporary, { flags: 'wx', mode: existing?.mode, flush: true });
  const closed = new Promise<void>((resolve) => file.once('close', resolve));
  try {
    await fill(file);
    if (existing !== undefined) await chmod(temporary, existing.mode);
    await rename(temporary, destination);
  } catch (error) {
    file.on('error', () => {}).destroy();
    await closed;
    await rm(temporary, { force: true }).catch(() => {});
    throw error;
  }
}
