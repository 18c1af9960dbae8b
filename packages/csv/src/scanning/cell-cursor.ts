import { afterLineEnd, Byte, isLineEnd, SLACK, utf8 } from './ascii.js';
import type { Dialect } from './dialect.js';

/** The bytes ended inside quotes, or with an escaped line end. */
export const OPEN_QUOTE = -1;
/** Something other than a delimiter follows a closing quote. */
export const STRAY_QUOTE = -2;

/** What databases mean by `\t`, `\n` and `\r`. */
const CONTROLS: Readonly<Record<number, number | undefined>> = { 116: Byte.Tab, 110: Byte.Lf, 114: Byte.Cr };

/** Finds the content of any cell, in bytes that end with a line end and have `SLACK` more in their buffer. */
export class CellCursor {
  /** The content, without its quotes or the spaces around it. */
  start = 0;
  end = 0;
  isQuoted = false;
  /** Whether the content has doubled quotes or backslash escapes. */
  hasEscapes = false;
  lineBreaks = 0;
  /** The delimiters inside its quotes, and how many of them no space or line end follows. */
  innerDelimiters = 0;
  tightDelimiters = 0;
  /** The result of `unescape`, with `SLACK` after it. */
  unescaped = new DataView(new ArrayBuffer(0));
  private readonly delimiter: number;
  private readonly quote: number;
  /** The bytes that were last read, and the same as words. */
  private bytes: Uint8Array | null = null;
  private words = this.unescaped as DataView;
  private readonly escapesInQuotes: boolean;
  private readonly escapesEverywhere: boolean;

  constructor(readonly dialect: Dialect) {
    this.delimiter = dialect.delimiter;
    this.quote = dialect.quote;
    this.escapesInQuotes = dialect.escapes !== 'nowhere';
    this.escapesEverywhere = dialect.escapes === 'everywhere';
  }

  /** Reads the cell at `at`. Gives the place of the delimiter or line end after it, or one of the faults above. */
  read(bytes: Uint8Array, at: number): number {
    while (this.isPadding(bytes[at])) at++;
    this.isQuoted = bytes[at] === this.quote;
    this.hasEscapes = false;
    this.lineBreaks = 0;
    if (this.isQuoted) return this.readQuoted(bytes, at + 1);
    this.start = at;
    if (this.escapesEverywhere) at = this.skipEscaped(bytes, at);
    else while (!this.endsCell(bytes[at])) at++;
    let end = at;
    while (end > this.start && this.isPadding(bytes[end - 1])) end--;
    // A database writes null as \N.
    const isNull = this.hasEscapes && end === this.start + 2 && bytes[end - 1] === Byte.N;
    this.end = isNull ? this.start : end;
    return at < bytes.length ? at : OPEN_QUOTE;
  }

  text(bytes: Uint8Array): string {
    if (!this.hasEscapes) return utf8.decode(bytes.subarray(this.start, this.end));
    const length = this.unescape(bytes);
    return utf8.decode(new Uint8Array(this.unescaped.buffer, 0, length));
  }

  /** Copies the cell to `unescaped` as the text that it stands for, and gives its length. */
  unescape(bytes: Uint8Array): number {
    const { start, end, quote, isQuoted } = this;
    if (this.unescaped.byteLength < end - start + SLACK)
      this.unescaped = new DataView(new ArrayBuffer(2 * (end - start) + SLACK));
    const { unescaped } = this;
    let length = 0;
    for (let at = start; at < end; at++) {
      let byte = bytes[at];
      if (byte === quote && isQuoted) at++;
      else if (byte === Byte.Backslash && this.escapedByte(bytes[at + 1]) >= 0) byte = this.escapedByte(bytes[++at]);
      unescaped.setUint8(length++, byte);
    }
    return length;
  }

  /** What a byte stands for after a backslash, or −1 when the backslash is text, as in a Windows path. */
  private escapedByte(byte: number): number {
    if (!this.escapesInQuotes) return -1;
    if (byte === this.quote || byte === Byte.Quote || byte === Byte.Backslash || this.endsCell(byte)) return byte;
    return this.escapesEverywhere ? (CONTROLS[byte] ?? -1) : -1;
  }

  private skipEscaped(bytes: Uint8Array, at: number): number {
    while (at < bytes.length && !this.endsCell(bytes[at])) {
      if (bytes[at++] !== Byte.Backslash) continue;
      this.hasEscapes = true;
      if (isLineEnd(bytes[at])) this.lineBreaks++;
      at = afterLineEnd(bytes, at);
    }
    return at;
  }

  private readQuoted(bytes: Uint8Array, at: number): number {
    if (bytes !== this.bytes) this.words = new DataView((this.bytes = bytes).buffer, bytes.byteOffset);
    const { quote, delimiter, words } = this;
    const { length } = bytes;
    const quotes = Math.imul(quote, 0x01010101);
    const delimiters = Math.imul(delimiter, 0x01010101);
    const escapes = this.escapesInQuotes ? Math.imul(Byte.Backslash, 0x01010101) : quotes;
    this.innerDelimiters = this.tightDelimiters = 0;
    for (this.start = at; at < length; at++) {
      // Four bytes at a time, up to the next that may matter. The last line end stops it at the latest.
      for (; ; at += 4) {
        const word = words.getInt32(at, true);
        const equal =
          ((word ^ quotes) - 0x01010101) | ((word ^ delimiters) - 0x01010101) | ((word ^ escapes) - 0x01010101);
        const stops = (equal | (word - 0x0e0e0e0e)) & ~word & 0x80808080;
        if (stops === 0) continue;
        at += 3 - (Math.clz32(stops & -stops) >> 3);
        break;
      }
      const byte = bytes[at];
      if (byte === quote) {
        if (bytes[at + 1] !== quote) break;
        this.hasEscapes = true;
        at++;
      } else if (byte === delimiter) {
        this.innerDelimiters++;
        if (bytes[at + 1] !== Byte.Space && !isLineEnd(bytes[at + 1])) this.tightDelimiters++;
      } else if (byte === Byte.Backslash && this.escapesInQuotes) {
        this.hasEscapes = true;
        if (!isLineEnd(bytes[at + 1])) at++;
      } else if (byte === Byte.Cr || (byte === Byte.Lf && bytes[at - 1] !== Byte.Cr)) {
        this.lineBreaks++;
      }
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
