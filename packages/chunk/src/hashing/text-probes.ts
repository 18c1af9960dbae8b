// The passes of a lookup of texts. `own` has the text of each id. A value whose hash is 0 gets the id −1 from them.

import { HASH_SEED, PROBE_BATCH } from './buckets.js';

/** A `Map` does better with longer text, whose hash the runtime keeps. */
const MAX_LENGTH = 64;

/** The hash of short text, which is never 0. Everything else has 0. */
export function hashOf(value: unknown): number {
  if (typeof value !== 'string' || value.length > MAX_LENGTH) return 0;
  const seed = HASH_SEED | 0;
  const { length } = value;
  let hash = (seed + Math.imul(length, 0x632be5ab)) | 0;
  let i = 0;
  for (; i < length - 1; i += 2) {
    hash = (Math.imul(hash ^ value.charCodeAt(i), 0x9e3779b1) + Math.imul(value.charCodeAt(i + 1), seed)) | 0;
    hash ^= hash >>> 15;
  }
  hash = Math.imul(i < length ? hash ^ value.charCodeAt(i) : hash, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0x2c1b3c6d);
  return hash ^ (hash >>> 16) || 1;
}

export function hashAll(values: readonly unknown[], hashes: Int32Array, start: number, end: number): void {
  // This pass only fetches each text, which the next would wait for at every turn.
  for (let i = start; i < end; i++) hashes[i] = +(typeof values[i] === 'string');
  for (let i = start; i < end; i++) if (hashes[i] !== 0) hashes[i] = hashOf(values[i]);
}

/** The bucket that has a text, or else the empty one where it belongs. */
export function bucketOf(entries: Int32Array, own: readonly unknown[], text: unknown, hash: number): number {
  const mask = entries.length - 1;
  let at = hash & mask;
  for (let entry = entries[at]; entry !== 0; entry = entries[(at = (at + 1) & mask)]) {
    if (((entry ^ hash) & ~mask) === 0 && own[(entry & mask) - 1] === text) break;
  }
  return at;
}

/** Looks up one value after another, and says whether each has an id. Unless the hashes are known, it writes them too. */
export function findEach(
  entries: Int32Array,
  own: readonly unknown[],
  values: readonly unknown[],
  hashes: Int32Array,
  areKnown: boolean,
  start: number,
  end: number,
  ids: Int32Array,
): boolean {
  let signs = 0;
  for (let i = start, mask = entries.length - 1; i < end; i++) {
    const value = values[i];
    const hash = areKnown ? hashes[i] : (hashes[i] = hashOf(value));
    signs |= ids[i] = hash === 0 ? -1 : (entries[bucketOf(entries, own, value, hash)] & mask) - 1;
  }
  return signs >= 0;
}

/** No other code runs while it is in use, so all tables share it. */
let guessedRows: Int32Array | undefined;

/** Puts right the ids that `guessIds` gave, and says whether each value has one. */
export function checkGuesses(
  entries: Int32Array,
  own: readonly unknown[],
  values: readonly unknown[],
  hashes: Int32Array,
  start: number,
  end: number,
  ids: Int32Array,
): boolean {
  const rows = (guessedRows ??= new Int32Array(PROBE_BATCH + 1));
  let count = 0;
  for (let i = start; i < end; i++) {
    rows[count] = i;
    count += ((ids[i] |= 0 - +(hashes[i] === 0)) >>> 31) ^ 1;
  }
  // These two loops only fetch, so that the cache misses overlap: first each string, and then the characters of one that was
  // joined or cut from others.
  let sum = 0;
  for (let i = 0; i < count; i++) sum += (own[ids[rows[i]]] as string).length;
  for (let i = 0; i < count; i++) sum += firstUnit(own[ids[rows[i]]] as string);
  rows[PROBE_BATCH] = sum;
  let isComplete = count === end - start;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    if (own[ids[row]] === values[row]) continue;
    ids[row] = (entries[bucketOf(entries, own, values[row], hashes[row])] & (entries.length - 1)) - 1;
    isComplete = false;
  }
  return isComplete;
}

function firstUnit(text: string): number {
  return text.length > 0 ? text.charCodeAt(0) : 0;
}
