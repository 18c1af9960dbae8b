import { TickframeError } from '@tickframe/values';
import type { JsonRows } from './json-rows.js';
import { guessOrient } from './layouts/guess-orient.js';
import { LayoutParser } from './layouts/layout-parser.js';
import type { JsonOptions } from './options.js';
import { ByteBuffer } from './scanning/byte-buffer.js';
import { NEEDS_MORE } from './scanning/scanner.js';
import { MAX_ROW_BYTES } from './scanning/walker.js';

const REPLAYED_BYTES = 2 ** 20;

/**
 * Turns pieces of JSON into rows. Two readings are only tried at first: a layout of pandas that the first bytes suggest, and a
 * `rowsKey` with dots as a path. The input is kept meanwhile, and if the trial fails it is read again in the plain way: as
 * rows, or with `rowsKey` as one key. Past the limit of a row the plain way could not work, so no more than that is kept.
 */
export class JsonParser {
  private parser: LayoutParser;
  /** The input so far, until the reading is settled. */
  private kept: ByteBuffer | null;
  private awaitsHead: boolean;
  /** Why `rowsKey` failed as a path, which is the error to give unless it works as one key. */
  private pathError: TickframeError | null = null;

  constructor(private readonly options: JsonOptions) {
    const { rowsKey, orient } = options;
    this.parser = new LayoutParser(options);
    this.awaitsHead = rowsKey === undefined && orient === undefined;
    this.kept = this.awaitsHead || (typeof rowsKey === 'string' && rowsKey.includes('.')) ? new ByteBuffer() : null;
  }

  get rows(): JsonRows {
    return this.parser.reading.rows;
  }

  /** Whether there has been nothing but white space. */
  get isBlank(): boolean {
    return this.parser.reading.walker.count === 0;
  }

  /** Whether there are rows that nothing further on can change. */
  get hasBatch(): boolean {
    return this.kept === null && !this.parser.reading.isInFrame && this.rows.size > 0;
  }

  push(piece: Uint8Array): void {
    const { kept } = this;
    kept?.append(piece);
    if (kept === null || !this.awaitsHead) return this.run(() => this.parser.push(piece), false);
    const guess = guessOrient(kept.bytes, this.options);
    if (guess === NEEDS_MORE) return;
    this.awaitsHead = false;
    if (guess === undefined) this.kept = null;
    else this.parser = new LayoutParser(this.options, guess);
    this.run(() => this.replay(kept), false);
  }

  end(): void {
    if (this.awaitsHead) this.readPlainly(this.kept!, true);
    else this.run(() => this.parser.end(), true);
    this.kept = null;
    this.parser.reading.warnings.flush();
  }

  private run(work: () => void, isLast: boolean): void {
    const { kept } = this;
    try {
      work();
    } catch (error) {
      if (kept === null) throw this.parser.path?.isOneKey ? error : (this.pathError ?? error);
      if (!(error instanceof TickframeError) || this.isSettled()) throw error;
      if (this.parser.path !== undefined) this.pathError = error;
      return this.readPlainly(kept, isLast);
    }
    if (kept !== null && this.isSettled()) this.kept = null;
  }

  private isSettled(): boolean {
    const { path, reading } = this.parser;
    return reading.scanner.offset > MAX_ROW_BYTES || path?.isOneKey === true || path?.hasReadPage === true;
  }

  private readPlainly(kept: ByteBuffer, isLast: boolean): void {
    const { rowsKey } = this.options;
    this.kept = null;
    this.parser = new LayoutParser(
      typeof rowsKey === 'string' ? { ...this.options, rowsKey: [rowsKey] } : this.options,
    );
    this.run(() => {
      this.replay(kept);
      if (isLast) this.parser.end();
    }, isLast);
  }

  private replay({ bytes }: ByteBuffer): void {
    for (let at = 0; at < bytes.length; at += REPLAYED_BYTES) this.parser.push(bytes.subarray(at, at + REPLAYED_BYTES));
  }
}
