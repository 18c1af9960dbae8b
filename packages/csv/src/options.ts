import type { TextFileOptions } from '@tickframe/file-io';
import type { Schema } from '@tickframe/table';
import { invalidArgument, wholeNumber } from '@tickframe/table/internal';

/** Each of these is worked out from the file when it is left out. */
export interface CsvOptions<S extends Schema = Schema> extends TextFileOptions<S> {
  /** The character between cells. Comma, semicolon, tab and bar are detected. */
  readonly delimiter?: string;
  /** False when there is no header. The columns are then `Column1`, `Column2`… */
  readonly header?: boolean;
  /** How many lines stand above the header. */
  readonly skipLines?: number;
  /** What comes before the fraction of a number. The other mark then separates thousands. */
  readonly decimalMark?: '.' | ',';
  /** Whether 03/04/2024 starts with its day or its month. */
  readonly dateOrder?: 'dmy' | 'mdy';
  /** Told of what may surprise, such as skipped title lines, or one odd cell that made a column text. */
  readonly onWarning?: (message: string) => void;
}

export function checkOptions({ delimiter, header, skipLines, decimalMark, dateOrder }: CsvOptions): void {
  if (delimiter !== undefined) checkDelimiter(delimiter);
  if (skipLines !== undefined) wholeNumber(skipLines, 'skipLines');
  if (![undefined, true, false].includes(header)) throw invalidArgument('header', 'true or false', header);
  if (![undefined, '.', ','].includes(decimalMark)) throw invalidArgument('decimalMark', '"." or ","', decimalMark);
  if (![undefined, 'dmy', 'mdy'].includes(dateOrder)) throw invalidArgument('dateOrder', 'dmy or mdy', dateOrder);
}

export function isDelimiter(text: unknown): boolean {
  return typeof text === 'string' && /^[^\w"\r\n.\-\x80-\uffff]$/.test(text);
}

export function checkDelimiter(delimiter: string): void {
  if (!isDelimiter(delimiter)) throw invalidArgument('delimiter', 'one ASCII separator, such as ";"', delimiter);
}
