import type { Layout } from '../layout/layout.js';
import { filledCount, readRow, type TextRow, usedWidth } from '../layout/rows.js';
import { isValue, wordCount } from '../layout/shape.js';
import { isLineEnd, lineText, nextLine } from '../scanning/ascii.js';
import { type CellCursor, OPEN_QUOTE } from '../scanning/cell-cursor.js';

/** Anything longer is no footer, which bounds how much a stream holds back. */
export const MAX_FOOTER_BYTES = 2 ** 15;

const NOTE_WORDS =
  'sources?|notes?|disclaimer|copyright|generated|exported|downloaded|created|printed|prepared|retrieved|updated|report|data|quelle|stand';
/** How notes start, and how the lines look that a database prints below its results. */
const NOTE = /* @__PURE__ */ new RegExp(
  `^(?:\\*|©|\\(c\\)|#+ |-{3}|={3})|^(?:${NOTE_WORDS})(?::| (?:on|at|by|from|as|in|is|are|provided|generated)\\b)|^(?:date|last) (?:${NOTE_WORDS})|` +
    '^(?:eof|end|end of .*|trailer)$|^\\(?\\d+ (?:rows?|records?|row\\(s\\))(?: \\w+)?[).]?$|^[^:]{2,30}:(?: |$)',
  'i',
);
const SUMMARY = /\b(?:totals?|balance|saldo|count|rows|records|generated|exported|downloaded)\b/i;
const BLANK_BYTES = /* @__PURE__ */ new Set([9, 32, 44, 59, 124]);

export function looksLikeNote(text: string): boolean {
  return NOTE.test(text.slice(0, 200));
}

/** Some whole lines without the last `count` of them that have more than spaces and separators. */
export function withoutLastLines(bytes: Uint8Array, count: number): Uint8Array {
  let end = bytes.length;
  while (count > 0 && end > 0) {
    let isBlank = true;
    for (end--; end > 0 && !isLineEnd(bytes[end - 1]); end--) isBlank &&= BLANK_BYTES.has(bytes[end - 1]);
    if (!isBlank) count--;
  }
  return bytes.subarray(0, end);
}

/** The lines from `start` on that are notes: how many rows they make, and where they end. */
export interface Notes {
  readonly count: number;
  readonly end: number;
  /** Whether the first is set off from the table by an empty line, or by its wording. */
  readonly isSetOff: boolean;
  /** Whether a quote that is still open stopped the search. */
  readonly isOpen: boolean;
}

export function notesAt(
  bytes: Uint8Array,
  start: number,
  followsBlank: boolean,
  cursor: CellCursor,
  layout: Layout,
): Notes {
  let [count, end, isSetOff] = [0, start, followsBlank];
  while (end < bytes.length) {
    const read = readRow(bytes, end, cursor);
    if (read === OPEN_QUOTE) return { count, end, isSetOff, isOpen: true };
    const row = typeof read === 'number' ? lineWithStrayQuote(bytes, end, cursor) : read;
    if (row === undefined) break;
    if (usedWidth(row.cells) > 0) {
      if (!isNote(row, followsBlank, count > 0, layout)) break;
      if (count++ === 0) isSetOff ||= looksLikeNote(row.cells[0]);
    }
    end = row.end;
  }
  return { count, end, isSetOff, isOpen: false };
}

/** A sentence may start with a quoted word. A line that has separators in it is a faulty row. */
function lineWithStrayQuote(bytes: Uint8Array, start: number, { dialect }: CellCursor): TextRow | undefined {
  const text = lineText(bytes, start);
  const parts = text.split(String.fromCharCode(dialect.delimiter));
  if (!/^"[^"]+" /.test(text) || parts.slice(1).some((part) => !part.startsWith(' '))) return undefined;
  return {
    cells: [text],
    quotedCount: 0,
    isSpaced: false,
    hasSpace: false,
    followsBlank: false,
    start,
    end: nextLine(bytes, start),
  };
}

/** To drop a row is worse than to keep a note, so a line that could be a row of the table is one. */
function isNote(
  row: TextRow,
  followsBlank: boolean,
  followsNote: boolean,
  { shape, names, namedCount }: Layout,
): boolean {
  const { cells } = row;
  const [label] = cells;
  const isApart = followsBlank || followsNote;
  const isProse = filledCount(row) === 1 || (row.isSpaced && !shape.isSpaced);
  const { matches, clashes } = shape.compare(cells);
  const clashesFirst = shape.compare([label]).clashes > 0;
  if (isValue(shape.lookAt(0)) && !clashesFirst && label !== '') return false;
  if (usedWidth(cells) > names.length)
    return isProse && wordCount(cells.join(' ')) > cells.length && (isApart || looksLikeNote(label));
  const words = wordCount(cells.join(' ').trim());
  const isSentence = isProse && words > Math.max(2, shape.longestLabel + 1) && / \p{Ll}/u.test(cells.join(' '));
  if (cells.length >= namedCount) {
    if (label === '' && !followsNote) return false;
    if (!isProse) return followsNote && (clashesFirst || looksLikeNote(label));
    return followsNote || looksLikeNote(label) || (isSentence && (clashesFirst || words > 3));
  }
  if (looksLikeNote(label) || clashesFirst || (isApart && SUMMARY.test(label))) return true;
  if (matches > 0 && !isProse) return false;
  return isSentence || followsNote || (followsBlank && (isProse || clashes > 0));
}
