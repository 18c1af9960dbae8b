import type { Chunk, WritableChunk } from '../chunk.js';
import type { ChunkTag } from '../lanes.js';
import { chunkPool } from '../pool.js';
import { compareByOperator, type OrderOptions } from './order.js';
import { atPositions } from './pairing.js';
import { type RadixArrays, radixSort } from './radix.js';

const SIGN = 1 << 31;

/** Writes, for items `start` up to `end`, keys whose unsigned order is that of the rows at their positions. */
type KeyWriter = (chunk: Chunk<ChunkTag>, arrays: RadixArrays, start: number, end: number, flip: number) => void;

/**
 * Stably reorders `positions`, which point into `chunk`, by the values there. Ties keep their order in both
 * directions, so sorting by the last column first and the first column last sorts whole rows.
 */
export function sortPositions(chunk: Chunk<ChunkTag>, positions: Int32Array, options: OrderOptions = {}): void {
  const size = positions.length;
  const scratch = [0, 1, 2].map(() => chunkPool.take('int32', size));
  const [keys, spareKeys, sparePositions] = scratch.map(({ int32 }) => int32);
  const arrays = { keys, positions, spareKeys, sparePositions };
  const flip = options.descending ? -1 : 0;
  const nullCount = chunk.nulls === null ? 0 : setNullsAside(chunk.nulls, arrays, flip);
  const start = options.descending ? 0 : nullCount;
  const end = start + size - nullCount;
  try {
    if (chunk.lane === 'object') sortObjects(chunk.objects, positions.subarray(start, end), options);
    else if (chunk.lane === 'float64') sortByWords(chunk, arrays, start, end, flip, highOfDouble, lowOfDouble);
    else if (chunk.lane === 'int64') sortByWords(chunk, arrays, start, end, flip, highOfLong, lowOfLong);
    else sortByWords(chunk, arrays, start, end, flip, chunk.dictionary === null ? keyOfInt : rankOfCode(options));
  } finally {
    for (const borrowed of scratch) chunkPool.give(borrowed);
  }
}

/** Stably sorts a chunk in place, and returns the position that each row had. */
export function sortChunk(chunk: WritableChunk<ChunkTag>, options: OrderOptions = {}): Int32Array {
  const positions = new Int32Array(chunk.size).map((_, i) => i);
  sortPositions(chunk, positions, options);
  atPositions(chunk, positions, (sorted) => chunk.copyFrom(sorted));
  return positions;
}

function setNullsAside(nulls: Uint8Array, arrays: RadixArrays, flip: number): number {
  const { keys, positions } = arrays;
  let count = 0;
  for (let i = 0; i < positions.length; i++) {
    count += nulls[positions[i]];
    keys[i] = (1 - nulls[positions[i]]) ^ flip;
  }
  radixSort(arrays, 0, positions.length);
  return count;
}

/** The high word settles most rows, so the low word is read only within runs that tie on it. */
function sortByWords(
  chunk: Chunk<ChunkTag>,
  arrays: RadixArrays,
  start: number,
  end: number,
  flip: number,
  high: KeyWriter,
  low?: KeyWriter,
): void {
  high(chunk, arrays, start, end, flip);
  radixSort(arrays, start, end);
  if (low === undefined) return;
  const { keys } = arrays;
  for (let from = start, to = start + 1; from < end; from = to++) {
    while (to < end && keys[to] === keys[from]) to++;
    if (to - from === 1) continue;
    low(chunk, arrays, from, to, flip);
    radixSort(arrays, from, to);
  }
}

const highOfDouble: KeyWriter = ({ float64, halves }, { keys, positions }, start, end, flip) => {
  for (let i = start; i < end; i++) {
    const value = float64[positions[i]];
    const word = halves[2 * positions[i] + 1];
    keys[i] = (value === 0 ? SIGN : value !== value ? -1 : word ^ ((word >> 31) | SIGN)) ^ flip;
  }
};

const lowOfDouble: KeyWriter = ({ float64, halves }, { keys, positions }, start, end, flip) => {
  for (let i = start; i < end; i++) {
    const value = float64[positions[i]];
    const word = halves[2 * positions[i]];
    keys[i] = (value < 0 ? ~word : value !== value ? 0 : word) ^ flip;
  }
};

const highOfLong: KeyWriter = ({ halves }, { keys, positions }, start, end, flip) => {
  for (let i = start; i < end; i++) keys[i] = halves[2 * positions[i] + 1] ^ SIGN ^ flip;
};

const lowOfLong: KeyWriter = ({ halves }, { keys, positions }, start, end, flip) => {
  for (let i = start; i < end; i++) keys[i] = halves[2 * positions[i]] ^ flip;
};

const keyOfInt: KeyWriter = ({ int32 }, { keys, positions }, start, end, flip) => {
  for (let i = start; i < end; i++) keys[i] = int32[positions[i]] ^ SIGN ^ flip;
};

/** Only the entries in use are ranked, so a small chunk costs little however large its dictionary is. */
function rankOfCode({ compare = compareByOperator }: OrderOptions): KeyWriter {
  return ({ int32: codes, dictionary }, { keys, positions }, start, end, flip) => {
    const { entries } = dictionary!;
    const ranks: number[] = end - start > entries.length / 8 ? new Array<number>(entries.length) : [];
    const used: number[] = [];
    for (let i = start; i < end; i++) ranks[codes[positions[i]]] ??= used.push(codes[positions[i]]);
    const compareCodes = (a: number, b: number): number => compare(entries[a], entries[b]);
    used.sort(compareCodes).forEach((code, at) => {
      ranks[code] = at > 0 && compareCodes(used[at - 1], code) === 0 ? ranks[used[at - 1]] : at;
    });
    for (let i = start; i < end; i++) keys[i] = ranks[codes[positions[i]]] ^ flip;
  };
}

function sortObjects(objects: unknown[], positions: Int32Array, options: OrderOptions): void {
  const { compare = compareByOperator } = options;
  const sign = options.descending ? -1 : 1;
  positions.set(Array.from(positions).sort((a, b) => sign * compare(objects[a], objects[b])));
}
