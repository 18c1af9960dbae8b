import { statSync } from 'node:fs';
import type { Table, TypeSpec } from 'tickframe';
import { readTable, type ReadTableOptions } from 'tickframe/node';
import { type Arguments, type Flags, UsageError } from './arguments.js';
import { say, showProgress } from './output/messages.js';
import { FILE_FORMATS } from './output/results.js';
import { itemsOf, namesOf, splitAssignment } from './query/lists.js';

const ORIENTS = ['records', 'values', 'columns', 'index', 'split', 'table'] as const;

export const INPUT_FLAGS: Flags = {
  'input-format': {
    value: 'FORMAT',
    help: `${FILE_FORMATS.join(', ')}. The default goes by the extension, or else the contents.`,
  },
  schema: { value: 'A=TYPE,B=TYPE', repeats: true, help: 'Types to use in place of the inferred ones.' },
  'drop-columns': { value: 'A,B', repeats: true, help: 'Columns not to read.' },
  encoding: { value: 'NAME', help: 'For text that is not UTF-8, UTF-16 or Windows-1252.' },
  'rows-key': { value: 'PATH', help: 'Where the rows are in JSON: a key, or a path such as data.items.' },
  orient: { value: 'LAYOUT', help: `How JSON is laid out: ${ORIENTS.join(', ')}.` },
  delimiter: { value: 'CHAR', help: 'What separates the cells of CSV: a character, or tab.' },
  'skip-lines': { value: 'N', help: 'How many lines stand above the header.' },
  'skip-footer': { value: 'N', help: 'How many lines stand below the table, not counting empty ones.' },
  header: { help: 'The first row has the names, though it looks like data.' },
  'no-header': { help: 'The first row is data.' },
  comment: { value: 'TEXT|none', help: "What a comment line starts with, such as '#'." },
  quote: { value: 'CHAR|none', help: 'What encloses a cell: a double or a single quote.' },
  escape: { value: 'STYLE', help: 'How a quote is written inside quotes: double or backslash.' },
  'decimal-mark': { value: '.|,', help: 'Settles 1,234.' },
  'date-order': { value: 'dmy|mdy', help: 'Settles 03/04/2024.' },
};

export function readOptionsOf(file: string, args: Arguments): ReadTableOptions {
  const json = { rowsKey: args.text('rows-key'), orient: args.choice('orient', ORIENTS) };
  const types = args.all('schema').flatMap(itemsOf);
  return {
    name: file === '-' ? 'standard input' : file,
    format: args.choice('input-format', FILE_FORMATS),
    schema: types.map((item) => splitAssignment(item, '--schema', 'NAME=TYPE') as [string, TypeSpec]),
    dropColumns: namesOf(args.all('drop-columns')),
    encoding: args.text('encoding'),
    ...json,
    delimiter: args.text('delimiter')?.replace(/^(?:tab|\\t)$/, '\t'),
    skipLines: args.count('skip-lines'),
    skipFooter: args.count('skip-footer'),
    header: headerOf(args),
    comment: commentOf(args),
    quote: args.choice('quote', ['"', "'", 'none']),
    escape: args.choice('escape', ['double', 'backslash']),
    decimalMark: args.choice('decimal-mark', ['.', ',']),
    dateOrder: args.choice('date-order', ['dmy', 'mdy']),
    onWarning: (message) => say(`warning: ${message}`),
  };
}

function commentOf(args: Arguments): string | undefined {
  const comment = args.text('comment');
  if (comment === '') throw new UsageError("--comment is empty. Give what starts a comment, such as '#', or none.");
  return comment;
}

/** Undefined leaves it to the reader, which warns when it is in doubt. */
function headerOf(args: Arguments): boolean | undefined {
  if (!args.has('header')) return args.has('no-header') ? false : undefined;
  if (args.has('no-header')) throw new UsageError('--header and --no-header cannot be used together.');
  return true;
}

export async function readInput(file: string, args: Arguments): Promise<Table> {
  const options = readOptionsOf(file, args);
  if (file === '-' && process.stdin.isTTY) say('Reading standard input. End it with Ctrl-D.');
  const progress = showProgress(() => (file === '-' ? 0 : (statSync(file, { throwIfNoEntry: false })?.size ?? 0)));
  let isEmpty = true;
  const onProgress = (bytes: number): void => {
    isEmpty = false;
    progress.update(bytes);
  };
  try {
    const table = await readTable(file === '-' ? process.stdin : file, { ...options, onProgress });
    if (isEmpty && table.columns.length === 0) throw new Error(`${options.name} is empty.`);
    return table;
  } finally {
    progress.clear();
  }
}
