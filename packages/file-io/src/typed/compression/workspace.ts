import { compile, instanceWith } from '@tickframe/chunk/internal';
import { UNPACK_LOOPS_BASE64 } from './unpack-loops.js';

/** The memory in which data is unpacked, by byte. The files in unpack-loops/ use the same numbers. */
export const enum Place {
  /**
   * For each distance below 16: at that byte, the length of the whole repeats that fit in a vector, and at 16 times it, the
   * shuffle that makes them.
   */
  Patterns = 0,
  /** Where each of four Huffman streams has got to, in bits. */
  Cursors = 272,
  /** The last three distances of Zstandard's matches. */
  Distances = 288,
  /** The first literal that a block's sequences have not used. */
  NextLiteral = 300,
  HuffmanTable = 1024,
  /** Tables of states, of 4 KiB each. */
  LiteralLengthTable = 5120,
  DistanceTable = 9216,
  MatchLengthTable = 13312,
  WeightTable = 17408,
  /** One block's literals, and the block itself, of up to 128 KiB each. */
  Literals = 21504,
  Block = 153600,
  Output = 286720,
}

/** What a copy may write or read past its end. */
export const SLACK = 64;
/** Up to this many bytes do not repay starting WebAssembly. */
const SMALL = 16384;

export interface Loops {
  snappy(at: number, last: number, out: number, end: number): number;
  literals(out: number, end: number, stride: number): void;
  sequences(...cursors: number[]): number;
}

export interface Heap {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Null without WebAssembly. */
  readonly loops: Loops | null;
}

let module: object | null | undefined;

/**
 * The memory that one file's pages are unpacked in, each over the one before. It is replaced when it is too small, and
 * never grown: growing detaches a buffer, after which V8 runs all code on typed arrays more slowly.
 */
export class Workspace {
  private heap: Heap | undefined;

  /** A heap with at least `length` bytes from `Place.Output` on. */
  heapFor(length: number): Heap {
    if (this.heap !== undefined && Place.Output + length + SLACK <= this.heap.bytes.length) return this.heap;
    const isSmall = length <= SMALL;
    const size = Place.Output + (isSmall ? SMALL : length + Math.min(Math.max(length, 2 ** 22), 2 ** 26)) + SLACK;
    if (!isSmall && module === undefined) module = compile(UNPACK_LOOPS_BASE64);
    const instance = isSmall ? null : instanceWith<Loops>(module!, size);
    const buffer = instance?.buffer ?? new ArrayBuffer(size);
    const bytes = new Uint8Array(buffer);
    for (let distance = 1; distance < 16; distance++) {
      bytes[Place.Patterns + distance] = 16 - (16 % distance);
      for (let i = 0; i < 16; i++) bytes[Place.Patterns + 16 * distance + i] = i % distance;
    }
    return (this.heap = { bytes, view: new DataView(buffer), loops: instance?.exports ?? null });
  }
}
