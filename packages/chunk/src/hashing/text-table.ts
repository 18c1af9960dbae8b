import { grown } from '../grow.js';
import { Buckets, HASH_SEED } from './buckets.js';
import { IdPool } from './id-pool.js';

/** A `Map` does better with longer text, whose hash the runtime keeps. */
const MAX_LENGTH = 64;
/** Up to this many texts stay in the processor's cache, and are looked up one at a time. */
const MAX_CACHED = 8192;
/** Few enough that what one pass fetches is still in the cache for the next. */
const BATCH_SIZE = 256;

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

/**
 * Gives texts ids that count up from 0 and are reused once deleted. It is the one table behind dictionaries and keys, and
 * takes any other value too, by identity. A large `Map` waits for several cache misses a text, one after another. Here each
 * step is a pass over a batch, so that the misses overlap, and a hash that a column has kept is not worked out again.
 */
export class TextTable {
  readonly ids = new IdPool();
  /** By id. A deleted one has null, and the hash 0. */
  readonly values: unknown[] = [];
  hashes = new Int32Array(8);
  private readonly buckets = new Buckets();
  /** The values whose hash is 0. */
  private others: Map<unknown, number> | null = null;
  /** Whether `append` has added values that the buckets lack. */
  private isBehind = false;

  /** A value's id. One that has none gets a new one if `create` is set, and −1 otherwise. */
  idOf(value: unknown, create: boolean): number {
    this.prepare(create ? 1 : 0);
    return this.probe(value, hashOf(value), create);
  }

  /** Like `idOf`, for the first `size` values. Where `nulls` holds 1 the value is null. */
  lookUp(
    values: readonly unknown[],
    nulls: Uint8Array | null,
    knownHashes: Int32Array | null,
    size: number,
    ids: Int32Array,
    create: boolean,
  ): void {
    let hashes = knownHashes;
    for (let start = 0; start < size; start += BATCH_SIZE) {
      const end = Math.min(size, start + BATCH_SIZE);
      this.prepare(create ? end - start : 0);
      if (this.ids.limit <= MAX_CACHED) {
        this.probeEach(values, nulls, knownHashes, start, end, ids, create);
      } else {
        if (knownHashes === null) hashAll(values, (hashes ??= new Int32Array(size)), start, end);
        this.buckets.guess(hashes!, start, end, ids);
        this.checkGuesses(values, nulls, hashes!, start, end, ids, create);
      }
      if (create) this.ids.noteRows(end - start);
    }
  }

  delete(id: number): void {
    this.prepare(0);
    if (this.hashes[id] === 0) this.others!.delete(this.values[id]);
    else this.buckets.remove(id, this);
    this.values[id] = null;
    this.hashes[id] = 0;
    this.ids.give(id);
  }

  /** Frees the buckets until the next lookup. */
  dropBuckets(): void {
    this.isBehind = true;
    this.buckets.reset(0);
  }

  hashAt(id: number): number {
    return this.hashes[id];
  }

  /** Makes room to `append` ids below `idLimit`. */
  protected reserve(idLimit: number): void {
    this.isBehind = true;
    this.hashes = grown(this.hashes, idLimit);
  }

  /** Adds a value that is known to be new. After `reserve`, its hash may be 0, and the buckets wait for a lookup. */
  protected append(value: unknown, hash: number): number {
    const id = this.ids.take();
    this.values[id] = value;
    this.hashes[id] = hash;
    return id;
  }

  /** Makes the buckets complete, with room for `count` more values. */
  private prepare(count: number): void {
    const needed = this.ids.limitAfter(count);
    if (this.isBehind || needed > this.hashes.length || !this.buckets.holds(needed)) this.grow(needed);
  }

  private grow(needed: number): void {
    const { ids, buckets, values } = this;
    const room = Math.max(needed, ids.likelyLimit());
    const hashes = (this.hashes = grown(this.hashes, room));
    if (this.isBehind) {
      for (const id of ids.inUse())
        if ((hashes[id] ||= hashOf(values[id])) === 0) (this.others ??= new Map()).set(values[id], id);
    } else if (buckets.holds(needed)) {
      return;
    }
    this.isBehind = false;
    buckets.reset(room);
    for (let id = 0; id < ids.limit; id++) if (hashes[id] !== 0) buckets.add(hashes[id], id);
  }

  private probeEach(
    values: readonly unknown[],
    nulls: Uint8Array | null,
    hashes: Int32Array | null,
    start: number,
    end: number,
    ids: Int32Array,
    create: boolean,
  ): void {
    for (let i = start; i < end; i++) {
      if (nulls !== null && nulls[i] !== 0) ids[i] = this.probeOthers(null, create);
      else ids[i] = this.probe(values[i], hashes === null ? hashOf(values[i]) : hashes[i], create);
    }
  }

  private checkGuesses(
    values: readonly unknown[],
    nulls: Uint8Array | null,
    hashes: Int32Array,
    start: number,
    end: number,
    ids: Int32Array,
    create: boolean,
  ): void {
    const own = this.values;
    // This pass is there to fetch the texts that the next compares. It drops those that another length gives away.
    for (let i = start; i < end; i++) {
      if (ids[i] >= 0 && hashes[i] !== 0 && (own[ids[i]] as string).length !== (values[i] as string).length)
        ids[i] = -2;
    }
    for (let i = start; i < end; i++) {
      const id = ids[i];
      const hash = hashes[i];
      if (nulls !== null && nulls[i] !== 0) ids[i] = this.probeOthers(null, create);
      // A guess of "absent" does not know what earlier rows of the batch have added.
      else if (hash === 0 || (id >= 0 ? own[id] !== values[i] : create || id < -1))
        ids[i] = this.probe(values[i], hash, create);
    }
  }

  private probe(value: unknown, hash: number, create: boolean): number {
    if (hash === 0) return this.probeOthers(value, create);
    const { entries } = this.buckets;
    const mask = entries.length - 1;
    let at = hash & mask;
    for (let entry = entries[at]; entry !== 0; entry = entries[(at = (at + 1) & mask)]) {
      const id = (entry & mask) - 1;
      if (((entry ^ hash) & ~mask) === 0 && this.values[id] === value) return id;
    }
    if (!create) return -1;
    const id = this.append(value, hash);
    entries[at] = (hash & ~mask) | (id + 1);
    return id;
  }

  private probeOthers(value: unknown, create: boolean): number {
    let id = this.others?.get(value);
    if (id === undefined && create) (this.others ??= new Map()).set(value, (id = this.append(value, 0)));
    return id ?? -1;
  }
}

function hashAll(values: readonly unknown[], hashes: Int32Array, start: number, end: number): void {
  // This pass only fetches each text, which the next would wait for at every turn.
  for (let i = start; i < end; i++) hashes[i] = +(typeof values[i] === 'string');
  for (let i = start; i < end; i++) if (hashes[i] !== 0) hashes[i] = hashOf(values[i]);
}
