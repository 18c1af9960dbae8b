import { BitmapContainer } from '../containers/bitmap-container.js';
import { popCount } from '../containers/bits.js';
import { BLOCK_WORDS } from '../containers/container.js';
import { rangeError, typeError } from '../errors.js';

export const BITMAP_BYTES = 8192;

/** Writes little-endian numbers to a buffer that grows. */
export class ByteWriter {
  length = 0;
  private view = new DataView(new ArrayBuffer(64));

  uint8(value: number): void {
    const at = this.reserve(1);
    this.view.setUint8(at, value);
  }

  uint16(value: number): void {
    const at = this.reserve(2);
    this.view.setUint16(at, value, true);
  }

  uint32(value: number): void {
    this.setUint32(this.reserve(4), value);
  }

  setUint32(at: number, value: number): void {
    this.view.setUint32(at, value, true);
  }

  /** Seven bits a byte, lowest first, with the top bit set on all but the last. */
  varint(value: number): void {
    for (; value > 0x7f; value = Math.floor(value / 0x80)) this.uint8(value | 0x80);
    this.uint8(value);
  }

  bitmap(words: Int32Array): void {
    for (let i = 0; i < BLOCK_WORDS; i++) this.uint32(words[i]);
  }

  /** Adds `count` zero bytes, and returns where they start. */
  reserve(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.view.byteLength) {
      const grown = new Uint8Array(2 * this.length);
      grown.set(new Uint8Array(this.view.buffer));
      this.view = new DataView(grown.buffer);
    }
    return at;
  }

  finish(): Uint8Array {
    return new Uint8Array(this.view.buffer.slice(0, this.length));
  }
}

/** Reads what {@link ByteWriter} writes, and refuses to pass the end. */
export class ByteReader {
  at = 0;
  readonly view: DataView;

  constructor(
    bytes: Uint8Array,
    private readonly format: string,
  ) {
    if (!ArrayBuffer.isView(bytes)) throw typeError(`A ${format} must be given as a Uint8Array`);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get remaining(): number {
    return this.view.byteLength - this.at;
  }

  uint8(): number {
    return this.view.getUint8(this.skip(1));
  }

  uint16(): number {
    return this.view.getUint16(this.skip(2), true);
  }

  uint32(): number {
    return this.view.getUint32(this.skip(4), true);
  }

  /** A number from 0 to 2⁵³. */
  varint(): number {
    for (let value = 0, scale = 1; ; scale *= 0x80) {
      const byte = this.uint8();
      const part = (byte & 0x7f) * scale;
      this.ensure(scale < 2 ** 53 && part <= 2 ** 53 - value, 'a number is too large');
      value += part;
      if (byte < 0x80) return value;
    }
  }

  bitmap(): BitmapContainer {
    const start = this.skip(BITMAP_BYTES);
    const words = new Int32Array(BLOCK_WORDS);
    let size = 0;
    for (let i = 0; i < BLOCK_WORDS; i++) size += popCount((words[i] = this.view.getInt32(start + 4 * i, true)));
    return new BitmapContainer(words, size);
  }

  /** Passes `count` bytes, and returns where they start. */
  skip(count: number): number {
    this.ensure(count <= this.remaining, 'it is cut short');
    return (this.at += count) - count;
  }

  ensure(holds: boolean, fault: string): void {
    if (!holds) throw rangeError('MALFORMED_INPUT', `Not a valid ${this.format}: ${fault}, at byte ${this.at}`);
  }
}
