// Zstandard, as RFC 8878 defines it, without dictionaries. It is written here because the libraries in JavaScript take two
// or three times as long, and those in WebAssembly grow their memory or detach a buffer as they load: see `Workspace`.

import { TickframeError } from '@tickframe/values';
import { damaged } from '../explain.js';
import { type Heap, Place, type Workspace } from './workspace.js';
import { need } from './zstd-bits.js';
import { MAX_BLOCK, readLiterals } from './zstd-literals.js';
import { type Frame, readSequences } from './zstd-sequences.js';

const MAGIC = 0xfd2fb528;
const SKIPPABLE = 0x184d2a5;
const HAS_CHECKSUM = 0x04;
const HAS_NO_WINDOW = 0x20;
/** A block of four bytes can repeat one for its whole length. */
const MAX_RATIO = MAX_BLOCK / 4;
/** Addresses are signed 32-bit integers. */
const MAX_LENGTH = 2 ** 31 - 2 ** 20;

const enum BlockKind {
  Raw,
  Repeated,
  Compressed,
}

/** Unpacks frames that come to at most `length` bytes, into the workspace. */
export function unpackZstd(packed: Uint8Array, length: number, workspace: Workspace): Uint8Array {
  if (!(length >= 0 && length <= MAX_RATIO * packed.length))
    throw damaged('Zstandard data is too short for its length');
  if (length > MAX_LENGTH) throw new TickframeError('LIMIT_EXCEEDED', 'A compressed buffer is over the limit of 2 GiB');
  const heap = workspace.heapFor(length);
  let out: number = Place.Output;
  let at = 0;
  while (at < packed.length) {
    const magic = numberAt(packed, at, 4);
    if (magic >>> 4 === SKIPPABLE) {
      at += 8 + numberAt(packed, at + 4, 4);
    } else {
      need(magic === MAGIC);
      const frame = { first: out, out, end: Place.Output + length, hasCodes: false, logs: [] };
      at = readFrame(heap, frame, packed, at + 4);
      ({ out } = frame);
    }
  }
  need(at === packed.length);
  return heap.bytes.subarray(Place.Output, out);
}

/** Gives where the frame ends. All the output is at hand, so the size of its window does not matter. */
function readFrame(heap: Heap, frame: Frame, packed: Uint8Array, at: number): number {
  const flags = numberAt(packed, at, 1);
  at += flags & HAS_NO_WINDOW ? 1 : 2;
  const dictionaryBytes = [0, 1, 2, 4][flags & 3];
  if (numberAt(packed, at, dictionaryBytes) !== 0) throw damaged('Zstandard data needs a dictionary');
  at += dictionaryBytes + [flags & HAS_NO_WINDOW ? 1 : 0, 2, 4, 8][flags >> 6];
  for (const [i, distance] of [1, 4, 8].entries()) heap.view.setInt32(Place.Distances + 4 * i, distance, true);
  for (let isLast = false; !isLast;) {
    const head = numberAt(packed, at, 3);
    const kind: BlockKind = (head >> 1) & 3;
    const size = head >> 3;
    const start = at + 3;
    at = start + (kind === BlockKind.Repeated ? 1 : size);
    need(at <= packed.length && size <= MAX_BLOCK && kind <= BlockKind.Compressed);
    readBlock(heap, frame, kind, packed.subarray(start, at), size);
    isLast = head % 2 === 1;
  }
  return flags & HAS_CHECKSUM ? at + 4 : at;
}

function readBlock(heap: Heap, frame: Frame, kind: BlockKind, block: Uint8Array, size: number): void {
  if (kind === BlockKind.Compressed) {
    heap.bytes.set(block, Place.Block);
    const { count, end } = readLiterals(heap, frame, Place.Block + size);
    return readSequences(heap, frame, count, end, Place.Block + size);
  }
  need(frame.out + size <= frame.end);
  if (kind === BlockKind.Raw) heap.bytes.set(block, frame.out);
  else heap.bytes.fill(block[0], frame.out, frame.out + size);
  frame.out += size;
}

function numberAt(bytes: Uint8Array, at: number, length: number): number {
  need(at + length <= bytes.length);
  let number = 0;
  for (let i = length - 1; i >= 0; i--) number = 256 * number + bytes[at + i];
  return number;
}
