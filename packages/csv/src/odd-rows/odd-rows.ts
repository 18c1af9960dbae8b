import { fileError } from '@tickframe/file-io';
import { settleWith } from '@tickframe/file-io/internal';
import type { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { looksLikeComment } from '../layout/comments.js';
import type { Layout } from '../layout/layout.js';
import { dialectForRow, guessedQuoting, hasWidth, otherDialects } from '../layout/quoting.js';
import { isValue } from '../layout/shape.js';
import { type CsvOptions, warn } from '../options.js';
import { Byte, lineText, nextLine } from '../scanning/ascii.js';
import { CellCursor, OPEN_QUOTE } from '../scanning/cell-cursor.js';
import { MAX_FOOTER_BYTES, notesAt } from './footer.js';
import { HIDDEN_ROWS, hidesRows } from './hidden-rows.js';

/** Without a limit, a wide header would make each byte of a row cost thousands of nulls. */
export const PADDED_CELLS_PER_BYTE = 32;
const SPARE_PADDED_CELLS = 2 ** 22;

/** Whether more bytes may follow, and otherwise how the input ended. */
export type Ending = 'more' | 'lineEnd' | 'midLine';

export const enum Verdict {
  /** The row counts, with nulls for the cells that it lacks. */
  Keep,
  /** The dialect has changed, and the row must be read again. */
  Retry,
  SkipLine,
  SkipRest,
  /** What follows these bytes decides. */
  Wait,
}

/** Where a row lies in some whole lines. */
export interface RowPlace {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly ending: Ending;
}

/** Decides on the rows of one file that do not fit its layout: short and long rows, faulty quotes, comments and notes. */
export class OddRows {
  /** Reads cells in the dialect that holds now. */
  cursor: CellCursor;
  /** The row on this line follows an empty one, so it may start a footer even if it fits the table. */
  lineAfterBlank = 0;
  private readonly told = new Set<'short' | 'comment' | 'hidden'>();
  private lastBlank = -1;
  private fewestCells = Infinity;
  private paddingLeft = SPARE_PADDED_CELLS;
  /** The lines before this one are known to be no footer, though they may look like notes. */
  private footerFrom = 0;

  constructor(
    private readonly layout: Layout,
    private readonly options: CsvOptions,
  ) {
    this.cursor = new CellCursor(layout.dialect);
  }

  noteBlank(line: number): void {
    if (!this.layout.shape.isDoubleSpaced || line === this.lastBlank + 1) this.lineAfterBlank = line + 1;
    this.lastBlank = line;
  }

  /** A quick test of the cursor's cell, which has line breaks: to hold rows, it must have about as many delimiters as one. */
  mayHideRows(): boolean {
    const { cursor } = this;
    const { namedCount, shape } = this.layout;
    if ((shape.isSpaced ? cursor.innerDelimiters : cursor.tightDelimiters) < namedCount >> 1) return false;
    if (!cursor.isQuoted || this.options.quote !== undefined || this.told.has('hidden')) return false;
    return namedCount > 1 || isValue(shape.lookAt(0));
  }

  /** For a row that was read to its end, and has `cells` cells. */
  judge(row: RowPlace, cells: number, isLong: boolean, mayHideRows: boolean): Verdict {
    const { names, namedCount, shape } = this.layout;
    const isShort = cells < namedCount;
    const hides =
      mayHideRows && hidesRows(row.bytes.subarray(row.start, row.end), this.cursor.dialect, namedCount, shape);
    const isFaulty = isLong || isShort || hides;
    if (isFaulty && this.skipsComment(row)) return Verdict.SkipLine;
    if (isFaulty || (row.line === this.lineAfterBlank && namedCount > 1)) {
      const changed = isLong || (isShort && hides) ? this.changeDialect(row, namedCount) : undefined;
      const verdict = changed ?? (hides ? undefined : this.judgeNotes(row));
      if (verdict !== undefined) return verdict;
    }
    if (isLong) throw this.wrongWidth(row, cells, this.hintsForLongRow(row));
    if (hides && isShort) throw this.malformed(row.line, HIDDEN_ROWS);
    if (hides) this.tellOnce('hidden', row.line, HIDDEN_ROWS);
    if (isShort) this.allowShort(row, cells);
    this.paddingLeft += Math.min(0, PADDED_CELLS_PER_BYTE * (row.end - row.start) - (names.length - cells));
    if (this.paddingLeft >= 0) return Verdict.Keep;
    const problem = `The rows leave out too many of the ${names.length} columns. The limit is ${PADDED_CELLS_PER_BYTE} cells for each byte.`;
    throw fileError('LIMIT_EXCEEDED', this.options, problem, `line ${row.line}`);
  }

  /** For a row in which the cursor has just met `fault`, in a cell that starts on `line`. */
  judgeQuote(row: RowPlace, fault: number, line: number): Verdict {
    const { isQuoted, lineBreaks } = this.cursor;
    if (this.skipsComment(row)) return Verdict.SkipLine;
    if (fault === OPEN_QUOTE && row.ending === 'more') return Verdict.Wait;
    const isCut = fault === OPEN_QUOTE && row.ending === 'midLine' && lineBreaks <= 1;
    const verdict = this.changeDialect(row, 2, isCut) ?? this.judgeNotes(row);
    if (verdict !== undefined) return verdict;
    if (!isQuoted) throw this.malformed(line, 'The last row ends with a backslash. The file may be cut short.');
    const remedy = `If quotes are only text: ${settleWith('quote', 'none')}`;
    if (fault === OPEN_QUOTE)
      throw this.malformed(line, `A quote opens here and never closes. The file may be cut short. ${remedy}`);
    const where = lineBreaks > 0 ? `, on line ${line + lineBreaks}` : '';
    const rule = 'Either a quote is left open, or one inside the cell is not doubled.';
    throw this.malformed(line, `A quoted cell goes on after its closing quote${where}. ${rule} ${remedy}`);
  }

  /** Looks for other quoting under which the row fits, and keeps to it from here on. */
  changeDialect({ bytes, start, line, ending }: RowPlace, leastCells = 2, isCut = false): Verdict | undefined {
    const { names, namedCount, quotesCells } = this.layout;
    const others = otherDialects(this.cursor.dialect, this.options, quotesCells || isCut);
    const dialect = dialectForRow(bytes, start, ending !== 'more', others, (row) =>
      hasWidth(row, Math.min(leastCells, namedCount), names.length),
    );
    if (dialect === undefined) return undefined;
    if (dialect === OPEN_QUOTE) return Verdict.Wait;
    this.cursor = new CellCursor(dialect);
    warn(this.options, line, guessedQuoting(dialect, 'from here on'));
    return Verdict.Retry;
  }

  private skipsComment({ bytes, start, line }: RowPlace): boolean {
    if (
      this.options.comment !== undefined ||
      bytes[start] >= Byte.Zero ||
      !looksLikeComment(lineText(bytes, start), this.layout.hasComments)
    )
      return false;
    const remedy = settleWith('comment', 'what starts one, or none');
    this.tellOnce('comment', line, `Skipped as a comment, as are any others that do not fit the table. ${remedy}`);
    return true;
  }

  /** Notes are a footer only if no row of the table follows them. */
  private judgeNotes({ bytes, start, line, ending }: RowPlace): Verdict | undefined {
    if (this.options.skipFooter !== undefined || bytes.length - start > MAX_FOOTER_BYTES) return undefined;
    if (line < this.footerFrom) return undefined;
    const { count, end, isSetOff, isOpen } = notesAt(
      bytes,
      start,
      line === this.lineAfterBlank,
      this.cursor,
      this.layout,
    );
    if (count === 0) return undefined;
    if (ending === 'more' && (isOpen || end === bytes.length)) return Verdict.Wait;
    if (end < bytes.length) {
      this.footerFrom = line + count;
      return undefined;
    }
    // This could be the start of a row, in a file that was cut.
    if (ending === 'midLine' && count === 1 && !isSetOff) return undefined;
    const skipped = `Taken as notes below the table, and skipped to the end (${describeValue(lineText(bytes, start))}).`;
    warn(this.options, line, `${skipped} If that is wrong: ${settleWith('skipFooter', 'the number of lines to skip')}`);
    return Verdict.SkipRest;
  }

  private allowShort(row: RowPlace, cells: number): void {
    if (row.ending === 'midLine' && row.end === row.bytes.length) {
      const hint = ` The file may be cut short. If this line is a note: ${settleWith('skipFooter', '1')}`;
      if (cells < this.fewestCells) throw this.wrongWidth(row, cells, hint);
      warn(
        this.options,
        row.line,
        'The last row is short like others, but has no line end. The file may be cut short.',
      );
    }
    this.fewestCells = Math.min(this.fewestCells, cells);
    if (this.told.has('short')) return;
    const remedy =
      row.line === this.layout.line
        ? `If the header is further down: ${settleWith('skipLines', 'the number of lines above it')}`
        : `If it is a note below the table: ${settleWith('skipFooter', 'the number of lines to skip')}`;
    const remark = `${this.widthProblem(row, cells)} The missing cells are read as empty, here and in any other short row.`;
    this.tellOnce('short', row.line, `${remark} ${remedy}`);
  }

  private hintsForLongRow({ bytes, start, line, ending }: RowPlace): string {
    const { layout } = this;
    if (line > layout.line + (line === this.lastBlank + 1 ? 1 : 0)) {
      const isLast = ending !== 'more' && nextLine(bytes, start) >= bytes.length - 1;
      const isBelow = isLast || line === this.lineAfterBlank;
      return isBelow ? ` If the table ends above it: ${settleWith('skipFooter', 'the number of lines to skip')}` : '';
    }
    const delimiter = describeValue(String.fromCharCode(layout.dialect.delimiter));
    return (
      ` If the header is further down: ${settleWith('skipLines', 'the number of lines above it')}` +
      ` If ${delimiter} does not separate the cells: ${settleWith('delimiter', 'what does')}`
    );
  }

  private widthProblem({ bytes, start }: RowPlace, cells: number): string {
    const { namedCount } = this.layout;
    const counts = `${cells} ${cells === 1 ? 'cell' : 'cells'} where ${namedCount} ${namedCount === 1 ? 'is' : 'are'} expected`;
    return `The row has ${counts}: ${describeValue(lineText(bytes, start))}.`;
  }

  private wrongWidth(row: RowPlace, cells: number, hint: string): TickframeError {
    return this.malformed(row.line, this.widthProblem(row, cells) + hint);
  }

  private malformed(line: number, problem: string): TickframeError {
    return fileError('MALFORMED_INPUT', this.options, problem, `line ${line}`);
  }

  private tellOnce(topic: 'short' | 'comment' | 'hidden', line: number, remark: string): void {
    if (!this.told.has(topic)) warn(this.options, line, remark);
    this.told.add(topic);
  }
}
