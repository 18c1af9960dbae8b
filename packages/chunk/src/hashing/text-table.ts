import { grown } from '../grow.js';
import { addId, Buckets, guessIds, PROBE_BATCH } from './buckets.js';
import { IdPool } from './id-pool.js';
import { bucketOf, checkGuesses, findEach, hashAll, hashOf } from './text-probes.js';

/** Up to this many texts stay in the processor's cache, and are looked up one at a time. */
const MAX_CACHED = 8192;

/** No other code runs while they are in use, so all tables share them. */
let batchHashes: Int32Array | undefined;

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
    const hashes = knownHashes ?? (size > 4096 ? new Int32Array(size) : (batchHashes ??= new Int32Array(4096)));
    for (let start = 0; start < size; start += PROBE_BATCH) {
      const end = Math.min(size, start + PROBE_BATCH);
      this.prepare(create ? end - start : 0);
      const { entries } = this.buckets;
      let isComplete: boolean;
      if (this.ids.limit <= MAX_CACHED) {
        isComplete = findEach(entries, this.values, values, hashes, knownHashes !== null, start, end, ids);
      } else {
        if (knownHashes === null) hashAll(values, hashes, start, end);
        guessIds(entries, hashes, start, end, ids);
        isComplete = checkGuesses(entries, this.values, values, hashes, start, end, ids);
      }
      if (!isComplete || nulls !== null) this.settle(values, nulls, hashes, start, end, ids, create);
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
    addAll(buckets.entries, hashes, ids.limit);
  }

  /** Sees to the rows that the buckets cannot answer: nulls, other values than short text, and new texts. */
  private settle(
    values: readonly unknown[],
    nulls: Uint8Array | null,
    hashes: Int32Array,
    start: number,
    end: number,
    ids: Int32Array,
    create: boolean,
  ): void {
    for (let i = start; i < end; i++) {
      if (nulls !== null && nulls[i] !== 0) ids[i] = this.probeOthers(null, create);
      else if (hashes[i] === 0 || (create && ids[i] < 0)) ids[i] = this.probe(values[i], hashes[i], create);
    }
  }

  private probe(value: unknown, hash: number, create: boolean): number {
    if (hash === 0) return this.probeOthers(value, create);
    const { entries } = this.buckets;
    const mask = entries.length - 1;
    const at = bucketOf(entries, this.values, value, hash);
    if (entries[at] === 0 && create) entries[at] = (hash & ~mask) | (this.append(value, hash) + 1);
    return (entries[at] & mask) - 1;
  }

  private probeOthers(value: unknown, create: boolean): number {
    let id = this.others?.get(value);
    if (id === undefined && create) (this.others ??= new Map()).set(value, (id = this.append(value, 0)));
    return id ?? -1;
  }
}

function addAll(entries: Int32Array, hashes: Int32Array, idLimit: number): void {
  for (let id = 0; id < idLimit; id++) if (hashes[id] !== 0) addId(entries, hashes[id], id);
}
