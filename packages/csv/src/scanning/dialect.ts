import type { CsvOptions } from '../options.js';
import { Byte } from './ascii.js';

export const NO_QUOTE = -1;

/** How the bytes of a file are split into rows and cells. */
export interface Dialect {
  readonly delimiter: number;
  /** The byte around a quoted cell, or `NO_QUOTE`. */
  readonly quote: number;
  /** Where a backslash escapes what follows it. */
  readonly escapes: 'nowhere' | 'inQuotes' | 'everywhere';
  /** What a comment line starts with. Empty when there are none. */
  readonly comment: string;
}

/** The dialect that the options give, with the usual rules for the rest. */
export function dialectOf(delimiter: string, { quote = '"', escape, comment = 'none' }: CsvOptions): Dialect {
  return {
    delimiter: delimiter.charCodeAt(0),
    quote: quote === 'none' ? NO_QUOTE : quote.charCodeAt(0),
    escapes: escape === 'backslash' ? 'everywhere' : 'nowhere',
    comment: comment === 'none' ? '' : comment,
  };
}

export function startsComment(bytes: Uint8Array, at: number, { comment }: Dialect): boolean {
  for (let i = 0; i < comment.length; i++) if (bytes[at + i] !== comment.charCodeAt(i)) return false;
  return comment !== '';
}

/** How many of the first bytes mean the same in this dialect as under the usual rules. */
export function usualLength(bytes: Uint8Array, { quote, escapes, comment }: Dialect): number {
  if (quote === Byte.Quote && escapes === 'nowhere' && comment === '') return bytes.length;
  const isSpecial = new Uint8Array(256);
  if (quote !== Byte.Quote) isSpecial[Byte.Quote] = isSpecial[quote === NO_QUOTE ? Byte.Quote : quote] = 1;
  if (escapes !== 'nowhere') isSpecial[Byte.Backslash] = 1;
  if (comment !== '') isSpecial[comment.charCodeAt(0)] = 1;
  let at = 0;
  while (at < bytes.length && isSpecial[bytes[at]] === 0) at++;
  return at;
}
