import { messageOf, TickframeError } from '@tickframe/values';

const VERSION = 1;
/** The third byte of an encoding, after `TF`. */
const KINDS = { batch: 0x42, data: 0x44, update: 0x55 };
type Kind = keyof typeof KINDS;

const LONE_SURROGATE = /\p{Surrogate}/u;
/** Up to this length, a loop over ASCII beats a call of the platform's coder. */
const SHORT_TEXT = 32;
const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function malformed(problem: string): TickframeError {
  return new TickframeError('MALFORMED_INPUT', `These bytes cannot be read: ${problem}`);
}

export class ByteWriter {
  private buffer = new Uint8Array(256);
  private view = new DataView(this.buffer.buffer);
  private size = 0;

  constructor(kind: Kind) {
    this.byte(0x54).byte(0x46).byte(KINDS[kind]).byte(VERSION);
  }

  byte(value: number): this {
    const at = this.claim(1);
    this.buffer[at] = value;
    return this;
  }

  /** Seven bits a byte, low bits first. */
  whole(value: number): this {
    for (; value >= 128; value = Math.floor(value / 128)) this.byte((value % 128) + 128);
    return this.byte(value);
  }

  float(value: number): this {
    const at = this.claim(8);
    this.view.setFloat64(at, value, true);
    return this;
  }

  raw({ buffer, byteOffset, byteLength }: ArrayBufferView): this {
    const at = this.claim(byteLength);
    this.buffer.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    return this;
  }

  block(bytes: Uint8Array): this {
    return this.whole(bytes.length).raw(bytes);
  }

  /** Twice the length, then UTF-8. For text that UTF-8 cannot hold, the length is odd and UTF-16 units follow. */
  text(text: string): this {
    if (text.length <= SHORT_TEXT && isAscii(text)) {
      const at = this.whole(2 * text.length).claim(text.length);
      for (let i = 0; i < text.length; i++) this.buffer[at + i] = text.charCodeAt(i);
      return this;
    }
    if (LONE_SURROGATE.test(text)) {
      this.whole(2 * text.length + 1);
      for (let i = 0; i < text.length; i++) this.whole(text.charCodeAt(i));
      return this;
    }
    const bytes = encoder.encode(text);
    return this.whole(2 * bytes.length).raw(bytes);
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.size);
  }

  private claim(count: number): number {
    const at = this.size;
    this.size += count;
    if (this.size > this.buffer.length) {
      const larger = new Uint8Array(Math.max(this.size, 2 * this.buffer.length));
      larger.set(this.buffer);
      this.buffer = larger;
      this.view = new DataView(larger.buffer);
    }
    return at;
  }
}

function isAscii(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 127) return false;
  return true;
}

export class ByteReader {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private at = 0;

  private constructor({ buffer, byteOffset, byteLength }: Uint8Array) {
    // A plain view, since `slice` of a Node Buffer does not copy.
    this.bytes = new Uint8Array(buffer, byteOffset, byteLength);
    this.view = new DataView(buffer, byteOffset, byteLength);
  }

  /** Checks the header, and that `read` uses up the bytes. */
  static readAll<T>(bytes: Uint8Array, kind: Kind, read: (reader: ByteReader) => T): T {
    if (!ArrayBuffer.isView(bytes)) throw new TickframeError('INVALID_ARGUMENT', 'The bytes must be a Uint8Array');
    const reader = new ByteReader(bytes);
    if (reader.byte() !== 0x54 || reader.byte() !== 0x46 || reader.byte() !== KINDS[kind]) {
      throw malformed(`they lack the ${kind} header`);
    }
    const version = reader.byte();
    if (version !== VERSION) {
      throw new TickframeError('UNSUPPORTED', `These bytes are of version ${version}; this release reads ${VERSION}`);
    }
    try {
      const result = read(reader);
      if (reader.at < reader.bytes.length) throw malformed('they go on past their end');
      return result;
    } catch (error) {
      // Row sets, shifts, bigints and UTF-8 refuse bad input with errors of their own.
      throw error instanceof TickframeError ? error : malformed(messageOf(error));
    }
  }

  /** Call it before allocating for `count` things that each take a byte or more. */
  expect(count: number): number {
    if (count > this.bytes.length - this.at) throw malformed('they are cut short');
    return count;
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  whole(): number {
    for (let value = 0, scale = 1; scale < 2 ** 56; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128 && Number.isSafeInteger(value)) return value;
    }
    throw malformed('a number is too large');
  }

  /** The length of a list. */
  count(): number {
    return this.expect(this.whole());
  }

  float(): number {
    return this.view.getFloat64(this.skip(8), true);
  }

  /** A view of the input. */
  raw(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  block(): Uint8Array {
    return this.raw(this.whole());
  }

  text(): string {
    const header = this.whole();
    const length = this.expect(Math.floor(header / 2));
    let text = '';
    if (header % 2 === 1) {
      for (let i = 0; i < length; i++) text += String.fromCharCode(this.whole());
      return text;
    }
    const { bytes } = this;
    const start = this.skip(length);
    if (length <= SHORT_TEXT) {
      for (let i = start; i < this.at && bytes[i] < 128; i++) text += String.fromCharCode(bytes[i]);
    }
    return text.length === length ? text : decoder.decode(bytes.subarray(start, this.at));
  }

  private skip(count: number): number {
    this.at += this.expect(count);
    return this.at - count;
  }
}
