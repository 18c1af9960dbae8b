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
  const { keys, spareKeys: lows } = arrays;
  // Many ties are mostly equal values. Reading all the low words in one go, to find the few runs in which they differ,
  // lets the cache misses overlap.
  const readsAll = countTies(keys, start, end) > (end - start) / 8;
  if (readsAll) gatherLowWords(chunk.halves, arrays.positions, lows, start, end);
  for (let at = start + 1; at < end; at++) {
    if (readsAll) at = nextNearTie(keys, lows, at, end);
    if (at === end || keys[at] !== keys[at - 1]) continue;
    let from = at - 1;
    while (from > start && keys[from - 1] === keys[at]) from--;
    while (at < end && keys[at] === keys[from]) at++;
    low(chunk, arrays, from, at, flip);
    radixSort(arrays, from, at);
    // The run's keys are now low words, which the next run must not take for its own.
    start = at;
  }
}

function countTies(keys: Int32Array, start: number, end: number): number {
  let ties = 0;
  for (let i = start + 1; i < end; i++) ties += +(keys[i] === keys[i - 1]);
  return ties;
}

function gatherLowWords(halves: Int32Array, positions: Int32Array, lows: Int32Array, start: number, end: number): void {
  let i = start;
  for (; i < end - 3; i += 4) {
    const a = halves[2 * positions[i]];
    const b = halves[2 * positions[i + 1]];
    const c = halves[2 * positions[i + 2]];
    const d = halves[2 * positions[i + 3]];
    lows[i] = a;
    lows[i + 1] = b;
    lows[i + 2] = c;
    lows[i + 3] = d;
  }
  for (; i < end; i++) lows[i] = halves[2 * positions[i]];
}

/** The first item from `at` on that has the high word of the one before it but another low word, or `end`. */
function nextNearTie(keys: Int32Array, lows: Int32Array, at: number, end: number): number {
  while (at < end && (+(keys[at] === keys[at - 1]) & +(lows[at] !== lows[at - 1])) === 0) at++;
  return at;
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
