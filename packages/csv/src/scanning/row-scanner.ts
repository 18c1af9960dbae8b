import { fileError, type FileField, MAX_CELL_BYTES } from '@tickframe/file-io';
import { settleWith } from '@tickframe/file-io/internal';
import type { ErrorCode, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { Layout } from '../layout/layout.js';
import type { CsvOptions } from '../options.js';
import { afterLineEnd, Byte, SLACK, utf8 } from './ascii.js';
import { CellCursor, OPEN_QUOTE, STRAY_QUOTE } from './cell-cursor.js';
import { RawColumn } from './raw-column.js';
import { SimdScanner } from './simd-scanner.js';

/** Without a limit, a header of bare separators would make each byte of a row cost thousands of nulls. */
const MAX_CELLS_LEFT_OFF = 32;
/** SIMD takes this many bytes left, and this many rows taken at a try, to pay. */
const MIN_SIMD_BYTES = 4096;
const MIN_SIMD_ROWS = 16;

/** Scans rows into raw columns. */
export class RowScanner {
  private static idle: RowScanner | undefined;

  size = 0;
  /** A column for each cell of the header, or null where it is left out. */
  readonly columns: (RawColumn | null)[];
  /** The line on which the last scan met a quote that did not close. */
  openQuoteLine = 0;
  /** Rows expected in all, so that the columns can grow once. */
  expectedSize = 0;
  private capacity = 0;
  private readonly delimiter: number;
  private readonly leastCells: number;
  private readonly quotesAll: boolean;
  private readonly cursor: CellCursor;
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
  private unescaped = new DataView(new ArrayBuffer(0));
  /** A field is cheaper to read in the loop than an import. */
  private readonly maxCellBytes = MAX_CELL_BYTES;

  /** `line` is that of the next byte to be scanned. */
  constructor(
    { delimiter, names, namedCount, quotesAll }: Pick<Layout, 'delimiter' | 'names' | 'namedCount' | 'quotesAll'>,
    fields: readonly FileField[],
    public line: number,
    private readonly options: CsvOptions,
  ) {
    this.delimiter = delimiter;
    this.leastCells = Math.max(namedCount, names.length - MAX_CELLS_LEFT_OFF);
    this.quotesAll = quotesAll;
    this.cursor = new CellCursor(delimiter);
    this.columns = Array.from(names, () => null);
    for (const { index } of fields) this.columns[index] = new RawColumn();
  }

  /**
   * V8 drops the code that it compiled for a class when the last instance is collected, and each file would be begun
   * uncompiled. So one empty scanner stays.
   */
  static keepCompiled(): void {
    const layout = { delimiter: 0, names: [''], namedCount: 1, quotesAll: false };
    RowScanner.idle ??= new RowScanner(layout, [{ name: '', index: 0, nullable: true }], 1, {});
  }

  /**
   * Scans bytes that end with a line end, and have `SLACK` more in their buffer. Gives how many it used: all but a row whose
   * quote is still open.
   */
  scan(bytes: Uint8Array): number {
    const words = new DataView(bytes.buffer, bytes.byteOffset);
    let at = 0;
    this.loadedEnd = 0;
    while (at < bytes.length) {
      if (this.size === this.capacity) this.grow();
      const triesSimd = this.size >= this.simdRow && (at < this.loadedEnd || bytes.length - at >= MIN_SIMD_BYTES);
      const end = triesSimd ? this.scanPlainRows(bytes, at) : this.scanRow(bytes, words, at);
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
      this.loadedEnd = at + simd.load(this.identity, bytes.subarray(at));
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
    const { columns, delimiter, size: row } = this;
    let { line } = this;
    let isBlank = true;
    let hasExtras = false;
    let cells = 0;
    let at = rowStart - 1;
    let stop: number;
    do {
      const start = at + 1;
      const column = cells < columns.length ? columns[cells] : null;
      cells++;
      const word = words.getInt32(start, true);
      const first = word & 0xff;
      if (column !== null && first > Byte.Quote && first !== delimiter) {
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
      at = this.readCell(bytes, start, line);
      if (at === OPEN_QUOTE) return -1;
      stop = bytes[at];
      line += this.cursor.lineBreaks;
      if (!this.putCell(column, row, bytes, words)) continue;
      isBlank = false;
      hasExtras ||= cells > columns.length && this.cursor.end > this.cursor.start;
    } while (stop === delimiter);

    if (!isBlank) {
      if (hasExtras || cells < this.leastCells) throw this.raggedRow(cells, bytes.subarray(rowStart, at));
      for (; cells < columns.length; cells++) columns[cells]?.putNull(row);
      this.markLine();
      this.size++;
    }
    this.line = line + 1;
    return stop === Byte.Lf ? at + 1 : afterLineEnd(bytes, at);
  }

  private readCell(bytes: Uint8Array, start: number, line: number): number {
    const { cursor } = this;
    const at = cursor.read(bytes, start);
    if (cursor.end - cursor.start > MAX_CELL_BYTES) {
      const hint = cursor.isQuoted ? ' Its quote may never close.' : '';
      throw this.error('LIMIT_EXCEEDED', line, `A cell is over the limit of ${MAX_CELL_BYTES / 2 ** 20} MiB.${hint}`);
    }
    if (at === STRAY_QUOTE) {
      const where = cursor.lineBreaks > 0 ? `, on line ${line + cursor.lineBreaks}` : '';
      const rule = 'Either a quote is left open, or one inside the cell is not doubled.';
      throw this.error('MALFORMED_INPUT', line, `A quoted cell goes on after its closing quote${where}. ${rule}`);
    }
    if (at === OPEN_QUOTE) this.openQuoteLine = line;
    return at;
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
      const length = this.unescape(bytes, start, end);
      column.putText(row, this.unescaped, 0, length);
    } else {
      column.putText(row, words, start, end);
    }
    return true;
  }

  /** Copies a cell to `unescaped` with one quote for each two, and gives its length. */
  private unescape(bytes: Uint8Array, start: number, end: number): number {
    if (this.unescaped.byteLength < end - start + SLACK)
      this.unescaped = new DataView(new ArrayBuffer(2 * (end - start) + SLACK));
    let length = 0;
    for (let at = start; at < end; at += bytes[at] === Byte.Quote ? 2 : 1) this.unescaped.setUint8(length++, bytes[at]);
    return length;
  }

  private grow(): void {
    this.capacity =
      this.expectedSize > this.size ? Math.max(this.expectedSize, this.size + (this.size >> 3)) : 2 * this.size + 16;
    for (const column of this.columns) column?.reserve(this.capacity);
  }

  private raggedRow(cells: number, row: Uint8Array): TickframeError {
    const counts = `${cells} ${cells === 1 ? 'cell' : 'cells'} where ${this.leastCells} ${this.leastCells === 1 ? 'is' : 'are'} expected`;
    const hint =
      this.size > 0
        ? ''
        : ` If the header is further down: ${settleWith('skipLines', 'the number of lines above it')}` +
          ` If ${describeValue(String.fromCharCode(this.delimiter))} does not separate the cells: ${settleWith('delimiter', 'what does')}`;
    const text = describeValue(utf8.decode(row.subarray(0, 200)));
    return this.error('MALFORMED_INPUT', this.line, `The row has ${counts}: ${text}.${hint}`);
  }

  private error(code: ErrorCode, line: number, problem: string): TickframeError {
    return fileError(code, this.options, problem, `line ${line}`);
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
