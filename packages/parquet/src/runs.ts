import { damaged } from '@tickframe/file-io/internal';

/**
 * Fills `out` from Parquet's mix of repeated and bit-packed runs, which holds levels and dictionary indexes. Most of a
 * file's values pass through here, and hyparquet's reader takes a byte at a time into arrays of its own.
 */
export function readRuns(bytes: Uint8Array, width: number, out: Int32Array): Int32Array {
  if (width > 31) throw damaged(`a page has indexes of ${width} bits`);
  if (width === 0) return out.fill(0);
  for (let at = 0, size = 0; size < out.length;) {
    let header = 0;
    for (let scale = 1, byte = 0x80; byte & 0x80; scale *= 128) header += ((byte = bytes[at++]) & 0x7f) * scale;
    const isPacked = header % 2 === 1;
    const count = Math.min(out.length - size, isPacked ? 4 * (header - 1) : header / 2);
    const length = Math.ceil(((isPacked ? count : 1) * width) / 8);
    if (!(at + length <= bytes.length)) throw damaged('a page ends before its values do');
    unpack(bytes, at, width, out, size, isPacked ? size + count : size + 1);
    if (!isPacked) out.fill(out[size], size + 1, size + count);
    at += length;
    size += count;
  }
  return out;
}

function unpack(bytes: Uint8Array, at: number, width: number, out: Int32Array, start: number, end: number): void {
  const mask = ~(-1 << width);
  // The low `held` bits of `bits` are those of the last byte that are not yet used.
  let bits = 0;
  let held = 0;
  for (let i = start; i < end; i++) {
    let value = bits;
    let byte = 0;
    if (held >= width) {
      bits >>= width;
      held -= width;
    } else {
      for (; held < width; held += 8) value |= (byte = bytes[at++]) << held;
      held -= width;
      bits = byte >> (8 - held);
    }
    out[i] = value & mask;
  }
}
