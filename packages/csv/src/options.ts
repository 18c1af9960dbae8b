import type { TextFileOptions } from '@tickframe/file-io';
import { placedMessage } from '@tickframe/file-io/internal';
import type { Schema } from '@tickframe/table';
import { invalidArgument, wholeNumber } from '@tickframe/table/internal';

/** Each of these is worked out from the file when it is left out. */
export interface CsvOptions<S extends Schema = Schema> extends TextFileOptions<S> {
  /** The character between cells. Comma, semicolon, tab and bar are detected. */
  readonly delimiter?: string;
  /** Whether the first row has the names. Without them, the columns are `Column1`, `Column2`… */
  readonly header?: boolean;
  /** How many lines stand above the header. */
  readonly skipLines?: number;
  /** How many lines below the table are no part of it, not counting empty ones. With 0, every line is a row. */
  readonly skipFooter?: number;
  /** What a comment line starts with, such as `#`, anywhere in the file. Or `none`. */
  readonly comment?: string;
  /** What encloses a cell. With `none`, quotes are text like any other. */
  readonly quote?: '"' | "'" | 'none';
  /** How a quote is written inside quotes: twice, or after a backslash, which then escapes delimiters and line ends too. */
  readonly escape?: 'double' | 'backslash';
  /** What comes before the fraction of a number. The other mark then separates thousands. */
  readonly decimalMark?: '.' | ',';
  /** Whether 03/04/2024 starts with its day or its month. */
  readonly dateOrder?: 'dmy' | 'mdy';
  /** Told of what may surprise, such as skipped title lines, or one odd cell that made a column text. */
  readonly onWarning?: (message: string) => void;
}

export function checkOptions(options: CsvOptions): void {
  const { delimiter, header, skipLines, skipFooter, comment, quote, escape, decimalMark, dateOrder } = options;
  if (delimiter !== undefined) checkDelimiter(delimiter);
  if (skipLines !== undefined) wholeNumber(skipLines, 'skipLines');
  if (skipFooter !== undefined) wholeNumber(skipFooter, 'skipFooter');
  if (![undefined, '"', "'", 'none'].includes(quote)) throw invalidArgument('quote', `'"', "'" or none`, quote);
  if (![undefined, 'double', 'backslash'].includes(escape))
    throw invalidArgument('escape', 'double or backslash', escape);
  if (comment !== undefined && !isCommentStart(comment, delimiter))
    throw invalidArgument('comment', 'ASCII text that starts no ordinary row, such as "#", or none', comment);
  if (delimiter !== undefined && (delimiter === quote || (delimiter === '\\' && escape === 'backslash')))
    throw invalidArgument('delimiter', 'another character than the quote and the escape', delimiter);
  if (![undefined, true, false].includes(header)) throw invalidArgument('header', 'true or false', header);
  if (![undefined, '.', ','].includes(decimalMark)) throw invalidArgument('decimalMark', '"." or ","', decimalMark);
  if (![undefined, 'dmy', 'mdy'].includes(dateOrder)) throw invalidArgument('dateOrder', 'dmy or mdy', dateOrder);
}

function isCommentStart(text: unknown, delimiter: string | undefined): boolean {
  return typeof text === 'string' && /^[!#-~][ -~]{0,15}$/.test(text) && text !== delimiter;
}

/** Tells the caller of something on a line. */
export function warn(options: CsvOptions, line: number, remark: string): void {
  options.onWarning?.(placedMessage(options, remark, `line ${line}`));
}

export function isDelimiter(text: unknown): boolean {
  return typeof text === 'string' && /^[^\w"\r\n.\-\x80-\uffff]$/.test(text);
}

export function checkDelimiter(delimiter: string): void {
  if (!isDelimiter(delimiter)) throw invalidArgument('delimiter', 'one ASCII separator, such as ";"', delimiter);
}
