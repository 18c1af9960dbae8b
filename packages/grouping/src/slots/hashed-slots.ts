import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { Buckets, grown, HASH_SEED, type IdPool } from '@tickframe/chunk/internal';
import { KeyWords, type Shape } from './key-words.js';
import { BATCH_SIZE, type NewRows, type SlotTable } from './slot-table.js';

/** The hashes of the batch. No other code runs while they are in use, so all tables share them. */
let batchHashes: Int32Array | undefined;

/**
 * Slots in a hash table, for any keys. A whole key is hashed once, however many columns it has. Hashing, probing and
 * comparing are each a pass over the batch, so that their cache misses overlap.
 */
export class HashedSlots implements SlotTable {
  readonly layout: KeyWords;
  /** Each slot's key. */
  private keys = new Int32Array(0);
  private readonly buckets = new Buckets();

  constructor(
    shapes: readonly Shape[],
    private readonly pool: IdPool,
  ) {
    this.layout = new KeyWords(shapes);
    this.keys = new Int32Array(this.layout.width * pool.limit);
    this.buckets.reset(pool.limit);
  }

  lookUp(columns: readonly Chunk[], size: number, slots: Int32Array, created: NewRows | null): boolean {
    const words = this.layout.encode(columns, size);
    if (words === null) return false;
    if (created !== null) this.makeRoom(this.pool.limitAfter(size));
    const { keys } = this;
    const { width } = this.layout;
    const hashes = hashAll(words, width, size);
    this.buckets.guess(hashes, 0, size, slots);
    const nextWrong = width === 1 ? nextWrongOfOne : width === 2 ? nextWrongOfTwo : nextWrongOfMany;
    for (let i = 0; (i = nextWrong(words, keys, slots, i, size, width)) < size; i++) {
      slots[i] = this.probe(words, i, hashes[i], null);
    }
    if (created === null) return true;
    for (let i = 0; i < size; i++) if (slots[i] < 0) slots[i] = this.probe(words, i, hashes[i], created);
    return true;
  }

  restore(columns: readonly Chunk[], size: number, slots: Int32Array): void {
    const { keys } = this;
    const { width } = this.layout;
    const words = this.layout.encode(columns, size)!;
    for (let i = 0; i < size; i++) {
      for (let word = 0; word < width; word++) keys[slots[i] * width + word] = words[i * width + word];
      this.buckets.add(hashOfRow(words, i * width, width), slots[i]);
    }
  }

  read(column: number, slots: Int32Array, out: WritableChunk): void {
    this.layout.decode(this.keys, column, slots, out);
  }

  delete(slot: number): void {
    this.buckets.remove(slot, this);
  }

  seal(): void {
    this.buckets.reset(0);
  }

  hashAt(slot: number): number {
    const { width } = this.layout;
    return hashOfRow(this.keys, slot * width, width);
  }

  private makeRoom(slotLimit: number): void {
    const { buckets, pool } = this;
    const { width } = this.layout;
    if (width * slotLimit <= this.keys.length && buckets.holds(slotLimit)) return;
    const room = slotLimit + (pool.likelyLimit() - pool.limit);
    const keys = (this.keys = grown(this.keys, width * room));
    if (buckets.holds(room)) return;
    buckets.reset(room);
    const used = pool.inUse();
    for (let i = 0; i < used.length; i++) buckets.add(hashOfRow(keys, used[i] * width, width), used[i]);
  }

  private probe(words: Int32Array, row: number, hash: number, created: NewRows | null): number {
    const { keys } = this;
    const { width } = this.layout;
    const { entries } = this.buckets;
    const mask = entries.length - 1;
    const from = row * width;
    let at = hash & mask;
    for (let entry = entries[at]; entry !== 0; entry = entries[(at = (at + 1) & mask)]) {
      const slot = (entry & mask) - 1;
      if (((entry ^ hash) & ~mask) === 0 && difference(words, from, keys, slot * width, width) === 0) return slot;
    }
    if (created === null) return -1;
    const slot = this.pool.take();
    for (let word = 0, to = slot * width; word < width; word++) keys[to + word] = words[from + word];
    entries[at] = (hash & ~mask) | (slot + 1);
    created.rows[created.count++] = row;
    return slot;
  }
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function finish(hash: number): number {
  const product = Math.imul(hash, 0x2c1b3c6d);
  return product ^ (product >>> 15);
}

function hashOfRow(words: Int32Array, at: number, width: number): number {
  let hash = HASH_SEED | 0;
  for (const end = at + width; at < end; at++) hash = mix(hash, words[at]);
  return finish(hash);
}

// Most keys have one word or two, and a loop over so few words would cost more than they do.

function hashAll(words: Int32Array, width: number, size: number): Int32Array {
  const hashes = (batchHashes ??= new Int32Array(BATCH_SIZE));
  (width === 1 ? hashOnes : width === 2 ? hashTwos : hashMany)(words, hashes, size, width);
  return hashes;
}

function hashOnes(words: Int32Array, hashes: Int32Array, size: number): void {
  for (let i = 0, seed = HASH_SEED | 0; i < size; i++) hashes[i] = finish(mix(seed, words[i]));
}

function hashTwos(words: Int32Array, hashes: Int32Array, size: number): void {
  for (let i = 0, seed = HASH_SEED | 0; i < size; i++)
    hashes[i] = finish(mix(mix(seed, words[i << 1]), words[(i << 1) | 1]));
}

function hashMany(words: Int32Array, hashes: Int32Array, size: number, width: number): void {
  for (let i = 0; i < size; i++) hashes[i] = hashOfRow(words, i * width, width);
}

// Each gives the first row from `start` on whose guessed slot has another key, or `size`. A row that has no guess is
// compared with slot 0 and the outcome dropped, since a branch on it would often be a coin toss.

function nextWrongOfOne(words: Int32Array, keys: Int32Array, slots: Int32Array, start: number, size: number): number {
  for (let i = start; i < size; i++) {
    const present = ~(slots[i] >> 31);
    if (((words[i] ^ keys[slots[i] & present]) & present) !== 0) return i;
  }
  return size;
}

function nextWrongOfTwo(words: Int32Array, keys: Int32Array, slots: Int32Array, start: number, size: number): number {
  for (let i = start; i < size; i++) {
    const present = ~(slots[i] >> 31);
    const at = (slots[i] & present) << 1;
    if ((((words[i << 1] ^ keys[at]) | (words[(i << 1) | 1] ^ keys[at | 1])) & present) !== 0) return i;
  }
  return size;
}

function nextWrongOfMany(
  words: Int32Array,
  keys: Int32Array,
  slots: Int32Array,
  start: number,
  size: number,
  width: number,
): number {
  for (let i = start; i < size; i++)
    if (slots[i] >= 0 && difference(words, i * width, keys, slots[i] * width, width) !== 0) return i;
  return size;
}

function difference(a: Int32Array, atA: number, b: Int32Array, atB: number, width: number): number {
  let bits = 0;
  for (let word = 0; word < width; word++) bits |= a[atA + word] ^ b[atB + word];
  return bits;
}
