import { damaged } from '@tickframe/file-io/internal';

const MAGIC = 0x184d2204;
const HAS_BLOCK_CHECKSUMS = 0x10;
const HAS_CONTENT_SIZE = 0x08;
const IS_STORED = 0x80000000;
const MIN_MATCH = 4;

/** Unpacks an LZ4 frame of at most `length` bytes. A block may refer to those before it. */
export function decodeLz4Frame(frame: Uint8Array, length: number): Uint8Array {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  if (view.getUint32(0, true) !== MAGIC || length > 255 * frame.length) throw damaged('an LZ4 frame is not valid');
  const flags = frame[4];
  const plain = new Uint8Array(length);
  let size = 0;
  let at = flags & HAS_CONTENT_SIZE ? 15 : 7;
  for (let header; (header = view.getUint32(at, true)) !== 0;) {
    const block = frame.subarray(at + 4, at + 4 + (header & ~IS_STORED));
    if (header & IS_STORED) plain.set(block, size);
    size = header & IS_STORED ? size + block.length : decodeBlock(block, plain, size);
    at += 4 + block.length + (flags & HAS_BLOCK_CHECKSUMS ? 4 : 0);
  }
  return plain.subarray(0, size);
}

function decodeBlock(block: Uint8Array, plain: Uint8Array, size: number): number {
  let at = 0;
  const extended = (length: number): number => {
    if (length === 15) for (let byte = 255; byte === 255;) length += byte = block[at++];
    return length;
  };
  for (;;) {
    const token = block[at++];
    const literals = extended(token >> 4);
    if (!(at + literals <= block.length && size + literals <= plain.length)) break;
    for (const end = at + literals; at < end;) plain[size++] = block[at++];
    if (at === block.length) return size;
    const distance = block[at++] | (block[at++] << 8);
    const end = size + extended(token & 15) + MIN_MATCH;
    if (!(distance > 0 && distance <= size && end <= plain.length)) break;
    for (; size < end; size++) plain[size] = plain[size - distance];
  }
  throw damaged('an LZ4 block is not valid');
}
