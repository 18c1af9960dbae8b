import { placedMessage, settleWith } from '@tickframe/file-io/internal';
import { describeValue } from '@tickframe/values/internal';
import { type CsvOptions, isDelimiter } from '../options.js';
import { afterLineEnd, isLineEnd, utf8 } from '../scanning/ascii.js';
import { detectDelimiter } from './delimiter.js';
import { findHeader } from './header.js';
import { sampleRows, usedWidth } from './sample.js';

/** How a file is laid out. */
export interface Layout {
  readonly delimiter: number;
  /** The cells of the header. */
  readonly names: readonly string[];
  /** How many there are up to the last name. The others may be no more than trailing separators. */
  readonly namedCount: number;
  /** Whether every cell is in quotes, so that `""` is the only way to leave one empty. */
  readonly quotesAll: boolean;
  /** The offset and the line at which the rows start. */
  readonly start: number;
  readonly line: number;
}

/** The layout that some whole lines at the top of a file show. Null when they are too few, unless they are all. */
export function detectLayout(bytes: Uint8Array, isAll: boolean, options: CsvOptions): Layout | null {
  let top = 0;
  for (let line = 0; line < (options.skipLines ?? 0) && top < bytes.length; line++) top = nextLine(bytes, top);
  const declared = /^"?sep=(.)"?[,;\t| ]*[\r\n]/i.exec(utf8.decode(bytes.subarray(top, top + 1000)))?.[1];
  if (isDelimiter(declared)) top = nextLine(bytes, top);
  const character = options.delimiter ?? (isDelimiter(declared) ? declared! : detectDelimiter(bytes, top, options));
  const delimiter = character.charCodeAt(0);
  const rows = sampleRows(bytes, top, delimiter);
  if (rows.length < 2 && !isAll) return null;
  // With no row, the scanner finds either nothing or the faulty quote.
  if (rows.length === 0)
    return { delimiter, names: [], namedCount: 0, quotesAll: false, start: top, line: lineAt(bytes, top) };

  const hasHeader = options.header ?? true;
  const index = hasHeader && options.skipLines === undefined ? findHeader(rows) : 0;
  const first = rows[index];
  if (index > 0) {
    const skipped = `Taken as the header, skipping what is above it (${describeValue(rows[0].cells.join(' ').trim())}).`;
    const remedy = `If that is wrong: ${settleWith('skipLines', 'the number of lines above the header')}`;
    options.onWarning?.(placedMessage(options, `${skipped} ${remedy}`, `line ${lineAt(bytes, first.start)}`));
  }
  const start = hasHeader ? first.end : first.start;
  return {
    delimiter,
    names: hasHeader ? first.cells : first.cells.map(() => ''),
    namedCount: usedWidth(first.cells),
    quotesAll: first.cells.length > 1 && rows.slice(index).every((row) => row.isAllQuoted),
    start,
    line: lineAt(bytes, start),
  };
}

function nextLine(bytes: Uint8Array, at: number): number {
  while (!isLineEnd(bytes[at])) at++;
  return afterLineEnd(bytes, at);
}

function lineAt(bytes: Uint8Array, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at = nextLine(bytes, at)) line++;
  return line;
}
