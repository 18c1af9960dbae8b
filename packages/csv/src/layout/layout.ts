import { settleWith } from '@tickframe/file-io/internal';
import { entriesOf, namesOf } from '@tickframe/table/internal';
import { describeValue } from '@tickframe/values/internal';
import { HIDDEN_ROWS, hidesRows } from '../odd-rows/hidden-rows.js';
import { type CsvOptions, isDelimiter, warn } from '../options.js';
import { lineText, nextLine, utf8 } from '../scanning/ascii.js';
import type { Dialect } from '../scanning/dialect.js';
import { skipComments } from './comments.js';
import { detectDelimiter } from './delimiter.js';
import { roleOfFirstRow, unnamedColumn } from './first-row.js';
import { findHeader, withoutNotes } from './header.js';
import { guessedQuoting } from './quoting.js';
import { type TextRow, usedWidth, usualWidth } from './rows.js';
import { type Head, type Sample, sampleOf } from './sample.js';
import { isValue, lookOf, Shape } from './shape.js';

/** How a file is laid out. */
export interface Layout {
  readonly dialect: Dialect;
  /** The cells of the header. */
  readonly names: readonly string[];
  /** How many there are up to the last name. The others may be no more than trailing separators. */
  readonly namedCount: number;
  /** Whether every cell is in quotes, so that `""` is the only way to leave one empty. */
  readonly quotesAll: boolean;
  /** Whether the first row has a cell in quotes, so that quotes cannot be mere text. */
  readonly quotesCells: boolean;
  /** Whether comments were found above the header. */
  readonly hasComments: boolean;
  readonly shape: Shape;
  /** The offset and the line at which the rows start. */
  readonly start: number;
  readonly line: number;
}

const SETTLE_HEADER = 'Set header to false (--no-header) or true (--header).';

type Tell = (offset: number, remark: string) => void;

/** The layout that the top of a file shows. Null when there are too few lines to tell, unless they are all. */
export function detectLayout(head: Head, options: CsvOptions): Layout | null {
  const { bytes, isAll } = head;
  let at = 0;
  for (let line = 0; line < (options.skipLines ?? 0) && at < bytes.length; line++) at = nextLine(bytes, at);
  const declared = /^"?sep=(.)"?[,;\t| ]*[\r\n]/i.exec(utf8.decode(bytes.subarray(at, at + 1000)))?.[1];
  if (isDelimiter(declared)) at = nextLine(bytes, at);
  const delimiter = options.delimiter ?? (isDelimiter(declared) ? declared : undefined);
  const sampleAt = (start: number): Sample =>
    delimiter === undefined ? detectDelimiter(head, start, options) : sampleOf(head, start, delimiter, options);
  const findsComments = options.comment === undefined && options.skipLines === undefined;
  const top = findsComments ? skipComments(head, at, options.header !== false, sampleAt) : { at };
  if (top === null) return null;

  const { dialect, guessedAt, isDoubtful, ...sample } = sampleAt(top.at);
  if (sample.rows.length < 2 && !isAll) return null;
  const rows = withoutNotes(sample.rows);
  const index = options.header !== false && options.skipLines === undefined ? findHeader(rows) : 0;
  const [first, ...below] = rows.slice(index);
  // With no row, the scanner finds either nothing or the faulty quote.
  if (first === undefined) return emptyLayout(dialect, top.at, lineAt(bytes, top.at));
  if (!isAll && (below.length === 0 || (below.length === 1 && needsThirdRow(first, below[0])))) return null;

  const tell: Tell = (offset, remark) => warn(options, lineAt(bytes, offset), remark);
  if (top.doubt !== undefined) tell(top.at, top.doubt);
  if (isDoubtful) tell(guessedAt!, guessedQuoting(dialect, 'in this file'));
  if (index > 0) {
    const skipped = `Taken as the header, skipping what is above it (${describeValue(rows[0].cells.join(' ').trim())}).`;
    tell(
      first.start,
      `${skipped} If that is wrong: ${settleWith('skipLines', 'the number of lines above the header')}`,
    );
  }
  const header = headerOf(first, below, bytes, options, tell);
  const shape = new Shape(header === null ? [first, ...below] : below);
  if (header !== null && hidesRows(bytes.subarray(first.start, first.end), dialect, header.length, shape, true))
    tell(first.start, HIDDEN_ROWS);
  const start = header === null ? first.start : first.end;
  const width = Math.max(first.cells.length, usualWidth(below.map(({ cells }) => usedWidth(cells))).width);
  return {
    dialect,
    names: header ?? Array.from({ length: below.length > 1 ? width : first.cells.length }, () => ''),
    namedCount: usedWidth(header ?? first.cells),
    quotesAll: first.cells.length > 1 && [first, ...below].every((row) => row.quotedCount >= row.cells.length),
    quotesCells: first.quotedCount > 0,
    hasComments: top.at > at && lineText(bytes, at).startsWith('#'),
    shape,
    start,
    line: lineAt(bytes, start),
  };
}

/** One long row does not show that the header is short, and a short row of words may be the header below a title. */
function needsThirdRow(first: TextRow, { cells }: TextRow): boolean {
  if (usedWidth(cells) > first.cells.length) return true;
  return cells.length < usedWidth(first.cells) && !cells.some((cell) => isValue(lookOf(cell)));
}

export function emptyLayout(dialect: Dialect, start: number, line: number): Layout {
  const shape = new Shape([]);
  return {
    dialect,
    names: [],
    namedCount: 0,
    quotesAll: false,
    quotesCells: false,
    hasComments: false,
    shape,
    start,
    line,
  };
}

/** The names, or null when the first row is a row like the others. */
function headerOf(
  first: TextRow,
  below: readonly TextRow[],
  bytes: Uint8Array,
  options: CsvOptions,
  tell: Tell,
): readonly string[] | null {
  if (options.header === false) return null;
  const unnamed = unnamedColumn(first, below);
  if (unnamed !== undefined) {
    const remedy = `If this line is a title: ${settleWith('skipLines', 'the number of lines above the header')}`;
    tell(first.start, `The header is one name short, so the ${unnamed} column is taken to have none. ${remedy}`);
    return unnamed === 'first' ? ['', ...first.cells] : [...first.cells, ''];
  }
  const role = options.header || isNamedInOptions(first.cells, options) ? 'names' : roleOfFirstRow(first, below);
  if (role === 'names') return first.cells;
  const text = describeValue(lineText(bytes, first.start));
  if (role === 'values') {
    tell(first.start, `${text} is like the rows below it, so the file is read as having no header. ${SETTLE_HEADER}`);
    return null;
  }
  tell(first.start, `${text} is taken as the header, but may be a row of values. ${SETTLE_HEADER}`);
  return first.cells;
}

function isNamedInOptions(cells: readonly string[], { schema = {}, dropColumns = [] }: CsvOptions): boolean {
  const names = [...entriesOf(schema, 'schema').map(([name]) => name), ...namesOf(dropColumns, 'dropColumns')];
  return names.some((name) => cells.includes(name));
}

function lineAt(bytes: Uint8Array, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at = nextLine(bytes, at)) line++;
  return line;
}
