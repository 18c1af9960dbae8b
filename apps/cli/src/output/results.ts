import { closeSync, openSync, statSync } from 'node:fs';
import { Writable } from 'node:stream';
import { isatty } from 'node:tty';
import type { Table } from 'tickframe';
import { type FileFormat, formatOfPath, writeTable, type WriteTableOptions } from 'tickframe/node';
import { type Arguments, type Flags, UsageError } from '../arguments.js';
import { forTerminal } from './messages.js';

export const FILE_FORMATS: readonly FileFormat[] = ['csv', 'tsv', 'json', 'jsonl', 'arrow', 'parquet'];
const BINARY_FORMATS: readonly string[] = ['arrow', 'parquet'];
/** Standard output may be a file that is being added to, which must not be replaced. */
const STANDARD_OUTPUT: readonly unknown[] = ['-', '/dev/stdout', '/dev/fd/1'];
const GRID_ROWS = 100;

export const OUTPUT_FLAGS: Flags = {
  format: { value: 'FORMAT', help: `table (the default), ${FILE_FORMATS.join(', ')}.` },
  output: { value: 'FILE', help: 'Write to a file, in the format of its extension.' },
  'no-guard-formulas': { help: 'In CSV, put no apostrophe before text like =A1.' },
};

/** Where results go, and in what format. */
export class Output {
  readonly path: string | undefined;
  readonly format: FileFormat | 'table';
  private readonly guardFormulas: boolean;

  constructor(
    args: Arguments,
    private readonly gridRows = GRID_ROWS,
  ) {
    const path = (this.path = STANDARD_OUTPUT.includes(args.text('output')) ? undefined : args.text('output'));
    const named = args.choice('format', ['table', ...FILE_FORMATS]);
    this.format = named ?? formatOfPath(path ?? '') ?? 'table';
    this.guardFormulas = !args.has('no-guard-formulas');
    if (path !== undefined && this.format === 'table') {
      throw new UsageError(`--output needs an extension or a --format that is one of ${FILE_FORMATS.join(', ')}.`);
    }
    if (path !== undefined && isTerminal(path)) {
      throw new UsageError(`${path} is a terminal. Leave out --output to show the result.`);
    }
    if (path === undefined && this.isBinary && process.stdout.isTTY) {
      throw new UsageError(`A terminal cannot show ${this.format}. Use --output FILE, or a pipe.`);
    }
  }

  get isBinary(): boolean {
    return BINARY_FORMATS.includes(this.format);
  }

  /** Whether a result can be drawn over the one before it. */
  get canRedraw(): boolean {
    return this.format === 'table' && process.stdout.isTTY && process.env.TERM !== 'dumb';
  }

  async write(table: Table, header = true): Promise<void> {
    const { format, path, guardFormulas } = this;
    if (format === 'table') return void process.stdout.write(`${table.toString({ maxRows: this.gridRows })}\n`);
    const options = { format, header, guardFormulas };
    await (path === undefined ? writeTable(table, standardOutput(), options) : writeFile(table, path, options));
  }
}

function isTerminal(path: string): boolean {
  try {
    if (!statSync(path).isCharacterDevice()) return false;
    const descriptor = openSync(path, 'w');
    const result = isatty(descriptor);
    closeSync(descriptor);
    return result;
  } catch {
    // Writing will say what is wrong with the path.
    return false;
  }
}

/** A new stream each time, since writing leaves listeners on it. Failures are handled on `process.stdout` itself. */
function standardOutput(): Writable {
  return new Writable({
    write(piece: Buffer, _, done) {
      process.stdout.write(process.stdout.isTTY ? forTerminal(piece.toString()) : piece, (error) => error || done());
    },
  });
}

/** On a signal, the temporary file is removed before the process ends. */
async function writeFile(table: Table, path: string, options: WriteTableOptions): Promise<void> {
  const stopping = new AbortController();
  const stop = (signal: NodeJS.Signals): void => stopping.abort(signal);
  process.once('SIGINT', stop).once('SIGTERM', stop);
  try {
    await writeTable(table, path, { ...options, signal: stopping.signal });
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
    if (stopping.signal.aborted) process.kill(process.pid, stopping.signal.reason as NodeJS.Signals);
  }
}
