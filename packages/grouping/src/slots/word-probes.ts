// The passes of a lookup of keys that are rows of words. Most keys have one word or two, and a loop over so few would cost
// more than they do, so those have passes of their own.

import { addId, HASH_SEED } from '@tickframe/chunk/internal';

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function finish(hash: number): number {
  const product = Math.imul(hash, 0x2c1b3c6d);
  return product ^ (product >>> 15);
}

export function hashOfRow(words: Int32Array, row: number, width: number): number {
  let hash = HASH_SEED | 0;
  for (let at = row * width, end = at + width; at < end; at++) hash = mix(hash, words[at]);
  return finish(hash);
}

export function hashKeys(words: Int32Array, width: number, hashes: Int32Array, size: number): void {
  if (width === 1) hashOnes(words, hashes, size);
  else if (width === 2) hashTwos(words, hashes, size);
  else for (let i = 0; i < size; i++) hashes[i] = hashOfRow(words, i, width);
}

function hashOnes(words: Int32Array, hashes: Int32Array, size: number): void {
  for (let i = 0, seed = HASH_SEED | 0; i < size; i++) hashes[i] = finish(mix(seed, words[i]));
}

function hashTwos(words: Int32Array, hashes: Int32Array, size: number): void {
  for (let i = 0, seed = HASH_SEED | 0; i < size; i++)
    hashes[i] = finish(mix(mix(seed, words[i << 1]), words[(i << 1) | 1]));
}

/** Adds the keys of some slots to buckets that lack them. */
export function addSlots(entries: Int32Array, keys: Int32Array, width: number, slots: Int32Array): void {
  for (let i = 0; i < slots.length; i++) addId(entries, hashOfRow(keys, slots[i], width), slots[i]);
}

/** The first row from `start` on whose guessed slot has another key, or `end`. */
export function nextWrong(
  words: Int32Array,
  keys: Int32Array,
  width: number,
  slots: Int32Array,
  start: number,
  end: number,
): number {
  if (width === 1) return nextWrongOfOne(words, keys, slots, start, end);
  if (width === 2) return nextWrongOfTwo(words, keys, slots, start, end);
  for (let i = start; i < end; i++) if (slots[i] >= 0 && differ(words, i, keys, slots[i], width)) return i;
  return end;
}

// A row that has no guess is compared with slot 0 and the outcome dropped, since a branch on it is often a coin toss.

function nextWrongOfOne(words: Int32Array, keys: Int32Array, slots: Int32Array, start: number, end: number): number {
  for (let i = start; i < end; i++) {
    const slot = slots[i];
    const present = ~(slot >> 31);
    if (((words[i] ^ keys[slot & present]) & present) !== 0) return i;
  }
  return end;
}

function nextWrongOfTwo(words: Int32Array, keys: Int32Array, slots: Int32Array, start: number, end: number): number {
  for (let i = start; i < end; i++) {
    const slot = slots[i];
    const present = ~(slot >> 31);
    const at = (slot & present) << 1;
    if ((((words[i << 1] ^ keys[at]) | (words[(i << 1) | 1] ^ keys[at | 1])) & present) !== 0) return i;
  }
  return end;
}

function differ(words: Int32Array, row: number, keys: Int32Array, slot: number, width: number): boolean {
  let bits = 0;
  for (let word = 0; word < width; word++) bits |= words[row * width + word] ^ keys[slot * width + word];
  return bits !== 0;
}

/** The bucket that has a row's key, or else the empty one where it belongs. */
export function bucketOf(
  entries: Int32Array,
  keys: Int32Array,
  words: Int32Array,
  width: number,
  row: number,
  hash: number,
): number {
  const mask = entries.length - 1;
  let at = hash & mask;
  for (let entry = entries[at]; entry !== 0; entry = entries[(at = (at + 1) & mask)]) {
    if (((entry ^ hash) & ~mask) === 0 && !differ(words, row, keys, (entry & mask) - 1, width)) break;
  }
  return at;
}

/**
 * Gives the `count` rows listed in `rows` from `listed` on their slots. The nth new key gets `fresh[n]`, and its row stays
 * in the list. Returns where the list then ends.
 */
export function addRows(
  entries: Int32Array,
  keys: Int32Array,
  words: Int32Array,
  width: number,
  hashes: Int32Array,
  slots: Int32Array,
  fresh: Int32Array,
  rows: Int32Array,
  listed: number,
  count: number,
): number {
  const mask = entries.length - 1;
  for (let i = listed, first = listed, end = listed + count; i < end; i++) {
    const row = rows[i];
    const at = bucketOf(entries, keys, words, width, row, hashes[row]);
    if (entries[at] === 0) {
      const slot = fresh[listed - first];
      for (let word = 0; word < width; word++) keys[slot * width + word] = words[row * width + word];
      entries[at] = (hashes[row] & ~mask) | (slot + 1);
      rows[listed++] = row;
    }
    slots[row] = (entries[at] & mask) - 1;
  }
  return listed;
}
