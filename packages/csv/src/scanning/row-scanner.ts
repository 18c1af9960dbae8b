import { fileError, type FileField, MAX_CELL_BYTES } from '@tickframe/file-io';
import { emptyLayout, type Layout } from '../layout/layout.js';
import { type Ending, OddRows, PADDED_CELLS_PER_BYTE, Verdict } from '../odd-rows/odd-rows.js';
import type { CsvOptions } from '../options.js';
import { afterLineEnd, Byte, nextLine } from './ascii.js';
import { type CellCursor, OPEN_QUOTE } from './cell-cursor.js';
import { dialectOf, startsComment } from './dialect.js';
import { RawColumn } from './raw-column.js';
import { SimdScanner } from './simd-scanner.js';

/** SIMD takes this many bytes left, and this many rows taken at a try, to pay. */
const MIN_SIMD_BYTES = 4096;
const MIN_SIMD_ROWS = 16;

/** Scans rows into raw columns. */
export class RowScanner {
  private static idle: RowScanner | undefined;

  size = 0;
  /** A column for each cell of the header, or null where it is left out. */
  readonly columns: (RawColumn | null)[];
  /** Rows expected in all, so that the columns can grow once. */
  expectedSize = 0;
  private capacity = 0;
  private readonly delimiter: number;

  private readonly leastCells: number;
  private readonly quotesAll: boolean;
  private cursor!: CellCursor;
  /** A cell that starts with a byte up to this one needs the cursor. */
  private lastSpecial = 0;
  /** Pairs of a row and its line, wherever the row is not on the line after the one before. */
  private readonly lineMarks: number[] = [];
  private lineOffset = -1;
  private readonly identity = Symbol();
  /** SIMD is next tried at this row. Each try that does not pay doubles the pause before the next. */
  private simdRow = 0;
  private simdPause = 1;
  /** The most rows for the next try. A ragged or blank row is found only after the rest were searched, which is then wasted. */
  private simdReach = 2 * MIN_SIMD_ROWS;
  /** The part of this scan's bytes that the SIMD scanner holds. */
  private loadedStart = 0;
  private loadedEnd = 0;
  private ending: Ending = 'more';
  /** A field is cheaper to read in the loop than an import. */
  private readonly maxCellBytes = MAX_CELL_BYTES;

  /** `line` is that of the next byte to be scanned. */
  constructor(
    { dialect, names, namedCount, quotesAll }: Layout,
    fields: readonly FileField[],
    public line: number,
    private readonly oddRows: OddRows,
    private readonly options: CsvOptions,
  ) {
    this.delimiter = dialect.delimiter;

    this.leastCells = Math.max(namedCount, names.length - PADDED_CELLS_PER_BYTE);
    this.quotesAll = quotesAll;
    this.takeDialect();
    this.columns = Array.from(names, () => null);
    for (const { index } of fields) this.columns[index] = new RawColumn();
  }

  /**
   * V8 drops the code that it compiled for a class when the last instance is collected, and each file would be begun
   * uncompiled. So one empty scanner stays.
   */
  static keepCompiled(): void {
    if (RowScanner.idle !== undefined) return;
    const layout = { ...emptyLayout(dialectOf(',', {}), 0, 1), names: [''] };
    RowScanner.idle = new RowScanner(layout, [{ name: '', index: 0, nullable: true }], 1, new OddRows(layout, {}), {});
  }

  /**
   * Scans bytes that end with a line end, and have `SLACK` more in their buffer. Gives how many it used: all, unless a row
   * cannot be read without what follows them.
   */
  scan(bytes: Uint8Array, ending: Ending): number {
    const words = new DataView(bytes.buffer, bytes.byteOffset);
    const { dialect } = this.cursor;
    const hasComments = dialect.comment !== '';
    let at = 0;
    this.loadedEnd = 0;
    this.ending = ending;
    while (at < bytes.length) {
      if (hasComments && startsComment(bytes, at, dialect)) {
        at = this.skipLine(bytes, at);
        continue;
      }
      if (this.size === this.capacity) this.grow();
      const triesSimd = this.size >= this.simdRow && (at < this.loadedEnd || bytes.length - at >= MIN_SIMD_BYTES);
      const end =
        triesSimd && this.line !== this.oddRows.lineAfterBlank
          ? this.scanPlainRows(bytes, at)
          : this.scanRow(bytes, words, at);
      if (end < 0) break;
      at = end;
    }
    return at;
  }

  lineOf(row: number): number {
    const marks = this.lineMarks;
    let mark = marks.length - 2;
    while (marks[mark] > row) mark -= 2;
    return marks[mark + 1] + row - marks[mark];
  }

  /** Gives the end of the rows that it took, which may be none. */
  private scanPlainRows(bytes: Uint8Array, at: number): number {
    const { columns, delimiter, size } = this;
    const simd = SimdScanner.suiting(delimiter, columns.length);
    if (simd === null) {
      this.simdRow = Infinity;
      return at;
    }
    if (at >= this.loadedEnd) {
      this.loadedStart = at;
      this.loadedEnd = at + simd.load(this.identity, bytes.subarray(at), this.cursor.dialect);
    }
    const maxRows = Math.min(this.capacity - size, this.simdReach);
    const end = at + simd.scan(at - this.loadedStart, delimiter, columns, size, maxRows);
    const { rows } = simd;
    if (rows > 0) this.markLine();
    this.size += rows;
    this.line += rows;
    if (rows > 0 && end === this.loadedEnd) return end;
    this.simdReach = Math.max(2 * MIN_SIMD_ROWS, 2 * rows, this.simdReach >> 1);
    this.simdPause = rows >= MIN_SIMD_ROWS ? 0 : Math.min(4096, 2 * this.simdPause + 1);
    this.simdRow = this.size + this.simdPause;
    return end;
  }

  private markLine(): void {
    if (this.line - this.size !== this.lineOffset) this.lineMarks.push(this.size, this.line);
    this.lineOffset = this.line - this.size;
  }

  private scanRow(bytes: Uint8Array, words: DataView, rowStart: number): number {
    const { columns, delimiter, lastSpecial, size: row } = this;
    let { line } = this;
    let isBlank = true;
    let hasExtras = false;
    let mayHideRows = false;
    let mayBeNote = false;
    let cells = 0;
    let at = rowStart - 1;
    let stop: number;
    do {
      const start = at + 1;
      const column = cells < columns.length ? columns[cells] : null;
      cells++;
      const word = words.getInt32(start, true);
      const first = word & 0xff;
      if (column !== null && first > lastSpecial && first !== delimiter) {
        // Most cells have no quotes and no padding.
        isBlank = false;
        at = first < Byte.Colon ? column.putPlain(row, words, start, word) : -1;
        if (at >= 0 && endsCell((stop = words.getUint8(at)), delimiter)) continue;
        at = nextStop(words, start, word, delimiter);
        stop = words.getUint8(at);
        if (endsCell(stop, delimiter) && words.getUint8(at - 1) !== Byte.Space && at - start <= this.maxCellBytes) {
          column.putText(row, words, start, at);
          continue;
        }
      }
      const { cursor } = this;
      at = cursor.read(bytes, start);
      if (at < 0 || cursor.end - cursor.start > this.maxCellBytes) return this.atFault(bytes, rowStart, at, line);
      stop = bytes[at];
      // A note as wide as the table has empty cells, or spaces after its commas.
      mayBeNote = this.line === this.oddRows.lineAfterBlank;
      if (cursor.lineBreaks > 0) {
        line += cursor.lineBreaks;
        mayHideRows ||= this.oddRows.mayHideRows();
      }
      if (!this.putCell(column, row, bytes, words)) continue;
      isBlank = false;
      hasExtras ||= cells > columns.length && this.cursor.end > this.cursor.start;
    } while (stop === delimiter);

    const end = stop === Byte.Lf ? at + 1 : afterLineEnd(bytes, at);
    if (isBlank) {
      this.oddRows.noteBlank(line);
    } else {
      if (hasExtras || mayHideRows || mayBeNote || cells < this.leastCells) {
        const place = { bytes, start: rowStart, end, line: this.line, ending: this.ending };
        const verdict = this.oddRows.judge(place, cells, hasExtras, mayHideRows);
        if (verdict !== Verdict.Keep) return this.leaveRow(verdict, bytes, rowStart);
      }
      for (; cells < columns.length; cells++) columns[cells]?.putNull(row);
      this.markLine();
      this.size++;
    }
    this.line = line + 1;
    return end;
  }

  /** The cursor gave `fault` for a cell on `line`, or found it too long. */
  private atFault(bytes: Uint8Array, start: number, fault: number, line: number): number {
    const { cursor, oddRows } = this;
    const row = { bytes, start, end: bytes.length, line: this.line, ending: this.ending };
    if (cursor.end - cursor.start <= MAX_CELL_BYTES)
      return this.leaveRow(oddRows.judgeQuote(row, fault, line), bytes, start);
    if (fault === OPEN_QUOTE && oddRows.changeDialect(row) === Verdict.Retry)
      return this.leaveRow(Verdict.Retry, bytes, start);
    const hint = cursor.isQuoted ? ' Its quote may never close.' : '';
    const problem = `A cell is over the limit of ${MAX_CELL_BYTES / 2 ** 20} MiB.${hint}`;
    throw fileError('LIMIT_EXCEEDED', this.options, problem, `line ${line}`);
  }

  /** Takes back the cells of a row that is not kept. Gives the place to go on from, or −1 to wait. */
  private leaveRow(verdict: Verdict, bytes: Uint8Array, start: number): number {
    for (const column of this.columns) column?.texts.forget(this.size);
    if (verdict === Verdict.SkipLine) return this.skipLine(bytes, start);
    if (verdict === Verdict.SkipRest) return bytes.length;
    if (verdict === Verdict.Wait) return -1;
    this.takeDialect();
    return start;
  }

  private skipLine(bytes: Uint8Array, at: number): number {
    this.line++;
    return nextLine(bytes, at);
  }

  private takeDialect(): void {
    const { quote, escapes } = (this.cursor = this.oddRows.cursor).dialect;
    this.lastSpecial = escapes === 'everywhere' ? 0xff : Math.max(quote, Byte.Quote);
    this.loadedEnd = 0;
  }

  /** Stores the cursor's cell, and says whether it has a value. */
  private putCell(column: RawColumn | null, row: number, bytes: Uint8Array, words: DataView): boolean {
    const { cursor } = this;
    const { start, end } = cursor;
    if (start === end && (!cursor.isQuoted || this.quotesAll)) {
      column?.putNull(row);
      return false;
    }
    if (column === null || column.putPlain(row, words, start, words.getInt32(start, true)) === end) return true;
    if (cursor.hasEscapes) {
      const length = cursor.unescape(bytes);
      column.putText(row, cursor.unescaped, 0, length);
    } else {
      column.putText(row, words, start, end);
    }
    return true;
  }

  private grow(): void {
    this.capacity =
      this.expectedSize > this.size ? Math.max(this.expectedSize, this.size + (this.size >> 3)) : 2 * this.size + 16;
    for (const column of this.columns) column?.reserve(this.capacity);
  }
}

function endsCell(byte: number, delimiter: number): boolean {
  return byte === delimiter || byte === Byte.Lf || byte === Byte.Cr;
}

/** The place of the next delimiter, or byte up to a carriage return. It looks at four at a time, from `word` on. */
function nextStop(words: DataView, at: number, word: number, delimiter: number): number {
  const delimiters = Math.imul(delimiter, 0x01010101);
  for (; ; word = words.getInt32((at += 4), true)) {
    const stops = (((word ^ delimiters) - 0x01010101) | (word - 0x0e0e0e0e)) & ~word & 0x80808080;
    if (stops !== 0) return at + 3 - (Math.clz32(stops & -stops) >> 3);
  }
}
