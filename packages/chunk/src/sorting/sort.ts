import type { Chunk, WritableChunk } from '../chunk.js';
import { compareByOperator, type OrderOptions } from '../kernels/order.js';
import { atPositions } from '../kernels/pairing.js';
import type { ChunkTag } from '../lanes.js';
import { chunkPool } from '../pool.js';
import { type RadixArrays, radixSort } from './radix.js';
import { sortInts, sortWords } from './sort-numbers.js';
import { sortTexts } from './sort-texts.js';

/**
 * Stably reorders `positions`, which point into `chunk`, by the values there. Ties keep their order in both
 * directions, so sorting by the last column first and the first column last sorts whole rows.
 */
export function sortPositions(chunk: Chunk<ChunkTag>, positions: Int32Array, options: OrderOptions = {}): void {
  withArrays(positions, (arrays) => {
    const flip = options.descending ? -1 : 0;
    const nullCount = chunk.nulls === null ? 0 : setNullsAside(chunk.nulls, arrays, flip);
    const start = options.descending ? 0 : nullCount;
    const end = start + positions.length - nullCount;
    if (end - start < 2) return;
    if (chunk.lane === 'object') sortObjects(chunk.objects, arrays, start, end, flip, options.compare);
    else if (chunk.lane !== 'int32') sortWords(chunk, arrays, start, end, flip);
    else if (chunk.dictionary === null) sortInts(chunk.int32, arrays, start, end, flip);
    else sortCodes(chunk, arrays, start, end, flip, options.compare);
  });
}

/** Stably sorts a chunk in place, and returns the position that each row had. */
export function sortChunk(chunk: WritableChunk<ChunkTag>, options: OrderOptions = {}): Int32Array {
  const positions = countTo(chunk.size);
  sortPositions(chunk, positions, options);
  atPositions(chunk, positions, (sorted) => chunk.copyFrom(sorted));
  return positions;
}

/** 0, 1, 2 and so on. */
export function countTo(size: number): Int32Array {
  const positions = new Int32Array(size);
  for (let i = 0; i < size; i++) positions[i] = i;
  return positions;
}

function withArrays(positions: Int32Array, use: (arrays: RadixArrays) => void): void {
  const scratch = [0, 1, 2].map(() => chunkPool.take('int32', positions.length));
  const [keys, spareKeys, sparePositions] = scratch.map(({ int32 }) => int32);
  try {
    use({ keys, positions, spareKeys, sparePositions });
  } finally {
    for (const borrowed of scratch) chunkPool.give(borrowed);
  }
}

function setNullsAside(nulls: Uint8Array, { positions, sparePositions: aside }: RadixArrays, flip: number): number {
  let [count, kept] = [0, 0];
  for (let i = 0; i < positions.length; i++) {
    const position = positions[i];
    aside[count] = positions[kept] = position;
    count += nulls[position];
    kept += 1 - nulls[position];
  }
  if (flip === 0) positions.copyWithin(count, 0, kept);
  positions.set(aside.subarray(0, count), flip === 0 ? 0 : kept);
  return count;
}

function sortObjects(
  objects: readonly unknown[],
  arrays: RadixArrays,
  start: number,
  end: number,
  flip: number,
  compare: OrderOptions['compare'],
): void {
  const positions = arrays.positions.subarray(start, end);
  if (compare === undefined && areTexts(objects, positions)) {
    return sortTexts(objects as string[], arrays, start, end, flip);
  }
  const order = compare ?? compareByOperator;
  positions.set(Array.from(positions).sort((a, b) => (flip | 1) * order(objects[a], objects[b])));
}

function areTexts(objects: readonly unknown[], positions: Int32Array): boolean {
  for (let i = 0; i < positions.length; i++) if (typeof objects[positions[i]] !== 'string') return false;
  return true;
}

/** The entries in use are sorted once, and the rows then go by their ranks. */
function sortCodes(
  { int32: codes, dictionary }: Chunk<ChunkTag>,
  arrays: RadixArrays,
  start: number,
  end: number,
  flip: number,
  compare: OrderOptions['compare'],
): void {
  const { entries } = dictionary!;
  const { keys, positions } = arrays;
  // A small chunk must cost little however large its dictionary is, so it sorts each row's entry as if none repeated.
  const isSmall = 8 * (end - start) < entries.length;
  const ranks = new Int32Array(isSmall ? end - start : entries.length);
  const texts = isSmall ? Array.from(positions.subarray(start, end), (at) => entries[codes[at]]) : entries;
  let used = countTo(ranks.length);
  if (!isSmall) {
    for (let i = start; i < end; i++) ranks[codes[positions[i]]] = 1;
    used = used.filter((code) => ranks[code] === 1);
  }
  withArrays(used, (own) => sortObjects(texts, own, 0, used.length, 0, compare));
  const canTie = isSmall || compare !== undefined;
  for (let at = 0; at < used.length; at++) {
    const ties = canTie && at > 0 && (compare ?? compareByOperator)(texts[used[at - 1]], texts[used[at]]) === 0;
    ranks[used[at]] = ties ? ranks[used[at - 1]] : at;
  }
  for (let i = start; i < end; i++) keys[i] = ranks[isSmall ? i - start : codes[positions[i]]] ^ flip;
  radixSort(arrays, start, end);
}
