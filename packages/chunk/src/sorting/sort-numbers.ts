import type { Chunk } from '../chunk.js';
import type { ChunkTag } from '../lanes.js';
import { type RadixArrays, radixSort } from './radix.js';

// Each sorts items `start` up to `end` of the positions. `flip` is −1 for descending order, and otherwise 0.

export function sortInts(values: Int32Array, arrays: RadixArrays, start: number, end: number, flip: number): void {
  const { keys, positions } = arrays;
  for (let i = start; i < end; i++) keys[i] = values[positions[i]] ^ (1 << 31) ^ flip;
  radixSort(arrays, start, end);
}

/**
 * For doubles and int64s. It sorts by 32 bits, from the first in which the values differ. That settles most rows, and all
 * of them for whole numbers and times of ordinary range, so the low word is read again only within runs that tie.
 */
export function sortWords(chunk: Chunk<ChunkTag>, arrays: RadixArrays, start: number, end: number, flip: number): void {
  const { keys, spareKeys: lows } = arrays;
  const write = chunk.lane === 'float64' ? wordsOfDoubles : wordsOfLongs;
  write(chunk, arrays, start, end, flip);
  const highBits = differingBits(keys, start, end);
  const lowBits = differingBits(lows, start, end);
  const shared = Math.clz32(highBits);
  const isSettled = shared === 32 || lowBits << shared === 0;
  if (shared === 32) keys.set(lows.subarray(start, end), start);
  else if (shared > 0 && lowBits !== 0) joinWords(keys, lows, start, end, shared);
  radixSort(arrays, start, end);
  if (isSettled) return;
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
    write(chunk, arrays, from, at, flip);
    for (let i = from; i < at; i++) keys[i] = lows[i];
    radixSort(arrays, from, at);
    // The run's keys are now low words, which the next run must not take for its own.
    start = at;
  }
}

// These write a high word to `keys` and a low one to `spareKeys`, whose unsigned order is that of the values.

function wordsOfDoubles(chunk: Chunk<ChunkTag>, arrays: RadixArrays, start: number, end: number, flip: number): void {
  const { float64, halves } = chunk;
  const { keys, spareKeys: lows, positions } = arrays;
  for (let i = start; i < end; i++) {
    const position = positions[i];
    const value = float64[position];
    const high = halves[(position << 1) | 1];
    const low = halves[position << 1];
    const isPlain = Math.abs(value) > 0;
    keys[i] = (isPlain ? high ^ ((high >> 31) | (1 << 31)) : value === 0 ? 1 << 31 : -1) ^ flip;
    lows[i] = (isPlain ? low ^ (high >> 31) : 0) ^ flip;
  }
}

function wordsOfLongs(
  { halves }: Chunk<ChunkTag>,
  arrays: RadixArrays,
  start: number,
  end: number,
  flip: number,
): void {
  const { keys, spareKeys: lows, positions } = arrays;
  for (let i = start; i < end; i++) {
    keys[i] = halves[(positions[i] << 1) | 1] ^ (1 << 31) ^ flip;
    lows[i] = halves[positions[i] << 1] ^ flip;
  }
}

function differingBits(words: Int32Array, start: number, end: number): number {
  const first = words[start];
  let bits = 0;
  let i = start;
  for (; i < end - 3; i += 4)
    bits |= (words[i] ^ first) | (words[i + 1] ^ first) | (words[i + 2] ^ first) | (words[i + 3] ^ first);
  for (; i < end; i++) bits |= words[i] ^ first;
  return bits;
}

function joinWords(highs: Int32Array, lows: Int32Array, start: number, end: number, shift: number): void {
  for (let i = start; i < end; i++) highs[i] = (highs[i] << shift) | (lows[i] >>> (32 - shift));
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

/** The first item from `at` on that has the key of the one before it but another low word, or `end`. */
function nextNearTie(keys: Int32Array, lows: Int32Array, at: number, end: number): number {
  while (at < end && (+(keys[at] === keys[at - 1]) & +(lows[at] !== lows[at - 1])) === 0) at++;
  return at;
}
