import { type Arena, damaged, PADDING } from '@tickframe/file-io/internal';

/** A place in the bytes of a page. Its `view` goes on a little past them, so that a load of 32 bits is always allowed. */
export class Cursor {
  readonly view: DataView;
  at = 0;
  /** The upper 32 bits of the last varint. */
  high = 0;

  constructor(
    readonly bytes: Uint8Array,
    arena: Arena,
  ) {
    const isPadded = bytes.byteOffset + bytes.length + PADDING <= bytes.buffer.byteLength;
    const { buffer, byteOffset } = isPadded ? bytes : arena.copyOf(bytes);
    this.view = new DataView(buffer, byteOffset, bytes.length + PADDING);
  }

  /** Moves past `length` bytes, and gives where they start. */
  skip(length: number): number {
    const { at } = this;
    if (!(length >= 0 && length <= this.bytes.length - at)) throw cutShort();
    this.at = at + length;
    return at;
  }

  /** The lower 32 bits of the next varint. */
  varint(): number {
    let low = 0;
    this.high = 0;
    for (let shift = 0; shift < 70; shift += 7) {
      const byte = this.bytes[this.skip(1)];
      if (shift < 32) low |= (byte & 0x7f) << shift;
      if (shift >= 28) this.high |= shift === 28 ? (byte & 0x7f) >> 4 : (byte & 0x7f) << (shift - 32);
      if (byte < 0x80) return low;
    }
    throw damaged('a number in a page has no end');
  }

  /** Like `varint`, for a signed number. */
  zigzag(): number {
    const low = this.varint();
    const { high } = this;
    this.high = (high >>> 1) ^ -(low & 1);
    return ((low >>> 1) | (high << 31)) ^ -(low & 1);
  }
}

export function cutShort(): Error {
  return damaged('a page ends before its values do');
}
