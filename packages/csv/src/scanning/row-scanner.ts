import { fileError, type FileField, MAX_CELL_BYTES, settleWith } from '@tickframe/file-io';
import { describeValue, type ErrorCode, type TickframeError } from '@tickframe/values';
import type { Layout } from '../layout/layout.js';
import type { CsvOptions } from '../options.js';
import { afterLineEnd, CR, LF, QUOTE, SPACE, utf8 } from './ascii.js';
import { CellCursor, OPEN_QUOTE, STRAY_QUOTE } from './cell-cursor.js';
import { RawColumn } from './raw-column.js';
import { HASH_SEED, hashStep } from './text-table.js';

const encoder = /* @__PURE__ */ new TextEncoder();

/** Scans rows into raw columns. */
export class RowScanner {
  size = 0;
  /** A column for each cell of the header, or null where it is left out. */
  readonly columns: (RawColumn | null)[];
  /** The line on which the last scan met a quote that did not close. */
  openQuoteLine = 0;
  /** Rows expected in all, so that the columns can grow once. */
  expectedSize = 0;
  private capacity = 0;
  private readonly cursor: CellCursor;
  /** Pairs of a row and its line, wherever the row is not on the line after the one before. */
  private readonly lineMarks: number[] = [];
  private lineOffset = -1;

  /** `line` is that of the next byte to be scanned. */
  constructor(
    private readonly layout: Layout,
    fields: readonly FileField[],
    public line: number,
    private readonly options: CsvOptions,
  ) {
    this.cursor = new CellCursor(layout.delimiter);
    this.columns = layout.names.map(() => null);
    for (const { index } of fields) this.columns[index] = new RawColumn();
  }

  /** Scans bytes that end with a line end. Gives how many it used: all but a row whose quote is still open. */
  scan(bytes: Uint8Array): number {
    let at = 0;
    while (at < bytes.length) {
      if (this.size === this.capacity) this.grow();
      const end = this.scanRow(bytes, at);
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

  private scanRow(bytes: Uint8Array, rowStart: number): number {
    const { columns, size: row } = this;
    const { delimiter } = this.layout;
    let { line } = this;
    let isBlank = true;
    let hasExtras = false;
    let cells = 0;
    let at = rowStart - 1;
    do {
      const start = at + 1;
      const column = cells < columns.length ? columns[cells] : null;
      cells++;
      const first = bytes[start];
      if (column !== null && first > QUOTE && first !== delimiter) {
        isBlank = false;
        at = column.putPlain(row, bytes, start);
        if (at >= 0 && (bytes[at] === delimiter || bytes[at] === LF || bytes[at] === CR)) continue;
        let hash = HASH_SEED;
        at = start;
        for (let byte = first; byte !== delimiter && byte !== LF && byte !== CR; byte = bytes[++at]) {
          hash = hashStep(hash, byte);
        }
        if (bytes[at - 1] > SPACE && at - start <= MAX_CELL_BYTES) {
          column.putText(row, bytes, start, at, hash);
          continue;
        }
      }
      at = this.readCell(bytes, start, line);
      if (at === OPEN_QUOTE) return -1;
      line += this.cursor.lineBreaks;
      if (!this.putCell(column, row, bytes)) continue;
      isBlank = false;
      hasExtras ||= cells > columns.length && this.cursor.end > this.cursor.start;
    } while (bytes[at] === delimiter);

    if (!isBlank) {
      if (hasExtras || cells < this.layout.namedCount) throw this.raggedRow(cells, bytes.subarray(rowStart, at));
      for (; cells < columns.length; cells++) columns[cells]?.putNull(row);
      if (this.line - row !== this.lineOffset) this.lineMarks.push(row, this.line);
      this.lineOffset = this.line - row;
      this.size++;
    }
    this.line = line + 1;
    return afterLineEnd(bytes, at);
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
  private putCell(column: RawColumn | null, row: number, bytes: Uint8Array): boolean {
    const { cursor } = this;
    let { start, end } = cursor;
    if (start === end && (!cursor.isQuoted || this.layout.quotesAll)) {
      column?.putNull(row);
      return false;
    }
    if (column === null || column.putPlain(row, bytes, start) === end) return true;
    if (cursor.hasEscapes) {
      bytes = encoder.encode(cursor.text(bytes));
      [start, end] = [0, bytes.length];
    }
    let hash = HASH_SEED;
    for (let at = start; at < end; at++) hash = hashStep(hash, bytes[at]);
    column.putText(row, bytes, start, end, hash);
    return true;
  }

  private grow(): void {
    this.capacity =
      this.expectedSize > this.size ? Math.max(this.expectedSize, this.size + (this.size >> 3)) : 2 * this.size + 16;
    for (const column of this.columns) column?.reserve(this.capacity);
  }

  private raggedRow(cells: number, row: Uint8Array): TickframeError {
    const counts = `${cells} ${cells === 1 ? 'cell' : 'cells'} where ${this.layout.namedCount} are expected`;
    const hint =
      this.size > 0
        ? ''
        : ` If the header is further down: ${settleWith('skipLines', 'the number of lines above it')}` +
          ` If ${describeValue(String.fromCharCode(this.layout.delimiter))} does not separate the cells: ${settleWith('delimiter', 'what does')}`;
    const text = describeValue(utf8.decode(row.subarray(0, 200)));
    return this.error('MALFORMED_INPUT', this.line, `The row has ${counts}: ${text}.${hint}`);
  }

  private error(code: ErrorCode, line: number, problem: string): TickframeError {
    return fileError(code, this.options, problem, `line ${line}`);
  }
}
