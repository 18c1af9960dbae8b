import { grown } from '@tickframe/chunk/internal';
import { fieldsOfFile, fileError, type FileField, MAX_CELL_BYTES, tableOfFile } from '@tickframe/file-io';
import type { Table } from '@tickframe/table';
import { Inference } from './inference/inference.js';
import { ScannedColumn } from './inference/scanned-column.js';
import { detectLayout, type Layout } from './layout/layout.js';
import { withoutLastLines } from './odd-rows/footer.js';
import { OddRows } from './odd-rows/odd-rows.js';
import { checkOptions, type CsvOptions } from './options.js';
import { Byte, isLineEnd, SLACK, wholeLines } from './scanning/ascii.js';
import { RowScanner } from './scanning/row-scanner.js';

const SAMPLE_BYTES = 2 ** 16;
/** The first rows may be much shorter than the rest, so they are trusted only so far. */
const MAX_FIRST_ESTIMATE = 2 ** 23;
const MAX_ROW_BYTES = 4 * MAX_CELL_BYTES;

/** What follows the bytes so far: more at once, perhaps a long wait, or nothing. */
type Next = 'more' | 'wait' | 'end';

interface Body {
  readonly layout: Layout;
  readonly fields: readonly FileField[];
  readonly inference: Inference;
  readonly oddRows: OddRows;
  scanner: RowScanner;
}

/** Takes UTF-8 in pieces, and gives the rows that are complete as a table. */
export class CsvParser {
  /** The first `length` bytes are yet to be scanned. */
  private buffer = new Uint8Array(0);
  private length = 0;
  /** Scanning waits for this many, so that a long row is not tried again for every small piece. */
  private wanted = SAMPLE_BYTES;
  private sampleSize = SAMPLE_BYTES;
  private scannedBytes = 0;
  private endedOnCr = false;
  /** Whether the input ended without a line end. */
  private endsInMidLine = false;
  private body: Body | null = null;

  constructor(
    private readonly options: CsvOptions,
    private readonly expectedBytes = 0,
  ) {
    checkOptions(options);
    RowScanner.keepCompiled();
  }

  /** The rows that `take` would give. */
  get size(): number {
    return this.body?.scanner.size ?? 0;
  }

  push(piece: Uint8Array): void {
    this.append(piece);
    if (this.length >= this.wanted) this.scan('more');
  }

  /** Scans every row that is complete. */
  scan(next: Next): void {
    const body = (this.body ??= this.start(next));
    if (body !== null) {
      const { scanner } = body;
      if (this.endedOnCr && this.length > 0) this.consume(this.buffer[0] === Byte.Lf ? 1 : 0);
      const ending = next !== 'end' ? 'more' : this.endsInMidLine ? 'midLine' : 'lineEnd';
      const used = scanner.scan(this.tableLines(this.length), ending);
      if (used > 0) this.consume(used);
      const estimate = Math.ceil((1.05 * scanner.size * this.expectedBytes) / (this.scannedBytes + 1));
      scanner.expectedSize = Math.min(estimate, Math.max(MAX_FIRST_ESTIMATE, 4 * scanner.size));
    }
    this.wanted = Math.min(MAX_ROW_BYTES + 1, Math.max(SAMPLE_BYTES, 2 * this.length));
    if (this.length > MAX_ROW_BYTES) {
      const problem = `A row is over the limit of ${MAX_ROW_BYTES / 2 ** 20} MiB`;
      throw fileError('LIMIT_EXCEEDED', this.options, problem, `line ${body?.scanner.line ?? 1}`);
    }
  }

  end(): void {
    this.endsInMidLine = this.length > 0 && !isLineEnd(this.buffer[this.length - 1]) && !this.options.skipFooter;
    this.append(Uint8Array.of(Byte.Lf));
    this.scan('end');
  }

  /** The rows since the last call. */
  take<Row extends object>(): Table<Row> {
    const body = this.body!;
    const { layout, fields, inference, oddRows, scanner } = body;
    body.scanner = new RowScanner(layout, fields, scanner.line, oddRows, this.options);
    const columns = fields.map((field) => new ScannedColumn(field, scanner.columns[field.index]!, scanner.size));
    const isTrailingSeparator = ({ field, texts }: ScannedColumn): boolean =>
      field.index >= layout.namedCount && field.type === undefined && texts.length === 0;
    columns.length = columns.findLastIndex((column) => !isTrailingSeparator(column)) + 1;
    const sources = inference.build(columns, (row) => scanner.lineOf(row));
    return tableOfFile(scanner.size, fields.slice(0, columns.length), sources);
  }

  /** The layout is read from a sample of a fixed size, so that it does not depend on how the input was split. */
  private start(next: Next): Body | null {
    const { options } = this;
    for (; ; this.sampleSize *= 2) {
      if (next === 'more' && this.length < this.sampleSize) return null;
      const isAll = next === 'end' && this.length <= this.sampleSize;
      const bytes = this.tableLines(Math.min(this.length, this.sampleSize));
      const layout = detectLayout({ bytes, isAll: isAll || this.sampleSize >= MAX_ROW_BYTES }, options);
      if (layout === null) {
        if (this.length <= this.sampleSize) return null;
        continue;
      }
      const fields = fieldsOfFile(layout.names, options);
      this.consume(layout.start);
      const inference = new Inference(options, layout);
      const oddRows = new OddRows(layout, options);
      const scanner = new RowScanner(layout, fields, layout.line, oddRows, options);
      return { layout, fields, inference, oddRows, scanner };
    }
  }

  /** The whole lines among the first bytes, less those that may turn out to be the footer to skip. */
  private tableLines(length: number): Uint8Array {
    return withoutLastLines(wholeLines(this.buffer.subarray(0, length)), this.options.skipFooter ?? 0);
  }

  private append(piece: Uint8Array): void {
    this.buffer = grown(this.buffer, this.length + piece.length + SLACK);
    this.buffer.set(piece, this.length);
    this.length += piece.length;
  }

  private consume(count: number): void {
    this.endedOnCr = count > 0 && this.buffer[count - 1] === Byte.Cr;
    this.buffer.copyWithin(0, count, this.length);
    this.length -= count;
    this.scannedBytes += count;
  }
}
