import { Byte, isLineEnd, utf8 } from './ascii.js';

/** The bytes ended inside quotes. */
export const OPEN_QUOTE = -1;
/** Something other than a delimiter follows a closing quote. */
export const STRAY_QUOTE = -2;

/** Finds the content of any cell, in bytes that end with a line end. */
export class CellCursor {
  /** The content, without its quotes or the spaces around it. */
  start = 0;
  end = 0;
  isQuoted = false;
  /** Whether the content has doubled quotes. */
  hasEscapes = false;
  lineBreaks = 0;

  constructor(private readonly delimiter: number) {}

  /** Reads the cell at `at`. Gives the place of the delimiter or line end after it, or one of the faults above. */
  read(bytes: Uint8Array, at: number): number {
    while (this.isPadding(bytes[at])) at++;
    this.isQuoted = bytes[at] === Byte.Quote;
    this.hasEscapes = false;
    this.lineBreaks = 0;
    if (this.isQuoted) return this.readQuoted(bytes, at + 1);
    this.start = at;
    while (!this.endsCell(bytes[at])) at++;
    let end = at;
    while (end > this.start && this.isPadding(bytes[end - 1])) end--;
    this.end = end;
    return at;
  }

  text(bytes: Uint8Array): string {
    const text = utf8.decode(bytes.subarray(this.start, this.end));
    return this.hasEscapes ? text.replaceAll('""', '"') : text;
  }

  private readQuoted(bytes: Uint8Array, at: number): number {
    for (this.start = at; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > Byte.Quote) continue;
      if (byte === Byte.Cr || (byte === Byte.Lf && bytes[at - 1] !== Byte.Cr)) this.lineBreaks++;
      if (byte !== Byte.Quote) continue;
      if (bytes[at + 1] !== Byte.Quote) break;
      this.hasEscapes = true;
      at++;
    }
    this.end = at;
    if (at++ === bytes.length) return OPEN_QUOTE;
    while (this.isPadding(bytes[at])) at++;
    return this.endsCell(bytes[at]) ? at : STRAY_QUOTE;
  }

  private isPadding(byte: number): boolean {
    return (byte === Byte.Space || byte === Byte.Tab) && byte !== this.delimiter;
  }

  private endsCell(byte: number): boolean {
    return byte === this.delimiter || isLineEnd(byte);
  }
}
