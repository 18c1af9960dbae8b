const MIN_BUCKETS = 8;

/** Differs from run to run, so that input cannot be chosen to collide. No id or order depends on it. */
export const HASH_SEED = /* @__PURE__ */ (() => (Math.random() * 2 ** 32) | 1)();

/**
 * The most rows to take through the passes of a lookup together. The memory that one pass fetches for so many is still at
 * hand for the next, page table entries included.
 */
export const PROBE_BATCH = 256;

/**
 * The buckets of a hash table with linear probing, for an owner that keeps the keys by id. A bucket is 0 while it is
 * empty. Otherwise its low bits, as many as the length needs, hold an id plus one, and its high bits are those of the
 * key's hash, so a probe passes over other keys without fetching them.
 */
export class Buckets {
  entries: Int32Array = new Int32Array(MIN_BUCKETS);

  /** Whether ids below `idLimit` would leave the table at most half full. */
  holds(idLimit: number): boolean {
    return 2 * idLimit <= this.entries.length;
  }

  /** Empties the table, and makes it large enough for ids below `idLimit`. */
  reset(idLimit: number): void {
    // New memory that is read before it is written costs two page faults, and not one.
    this.entries = new Int32Array(bucketCountFor(idLimit)).fill(0);
  }

  /** Removes an id that the table has. */
  remove(id: number, keys: { hashAt(id: number): number }): void {
    const { entries } = this;
    const mask = entries.length - 1;
    let hole = keys.hashAt(id) & mask;
    while ((entries[hole] & mask) !== id + 1) hole = (hole + 1) & mask;
    // Later entries move back into the hole, so that no tombstones build up under churn.
    for (let at = (hole + 1) & mask; entries[at] !== 0; at = (at + 1) & mask) {
      if (((at - keys.hashAt((entries[at] & mask) - 1)) & mask) < ((at - hole) & mask)) continue;
      entries[hole] = entries[at];
      hole = at;
    }
    entries[hole] = 0;
  }
}

/** A table that is small enough to stay in the cache is kept emptier, since a second probe is a mispredicted branch. */
export function bucketCountFor(idLimit: number): number {
  return 2 ** (32 - Math.clz32(Math.max(MIN_BUCKETS, (idLimit <= 2 ** 16 ? 4 : 2) * idLimit) - 1));
}

/** Adds the id of a key that has none yet. */
export function addId(entries: Int32Array, hash: number, id: number): void {
  const mask = entries.length - 1;
  let at = hash & mask;
  while (entries[at] !== 0) at = (at + 1) & mask;
  entries[at] = (hash & ~mask) | (id + 1);
}

/**
 * Writes the first id whose bucket agrees with each hash, or −1. It is nearly always the key's own. The first buckets are
 * all read before any is checked, so that their cache misses overlap.
 */
export function guessIds(entries: Int32Array, hashes: Int32Array, start: number, end: number, ids: Int32Array): void {
  const mask = (entries.length - 1) | 0;
  let i = start;
  for (; i < end - 3; i = (i + 4) | 0) {
    const a = entries[hashes[i] & mask];
    const b = entries[hashes[(i + 1) | 0] & mask];
    const c = entries[hashes[(i + 2) | 0] & mask];
    const d = entries[hashes[(i + 3) | 0] & mask];
    ids[i] = a;
    ids[(i + 1) | 0] = b;
    ids[(i + 2) | 0] = c;
    ids[(i + 3) | 0] = d;
  }
  for (; i < end; i++) ids[i] = entries[hashes[i] & mask];
  for (i = start; i < end; i++) {
    const hash = hashes[i];
    let entry = ids[i];
    // One test for "another key's", since "found" and "absent" are often a coin toss.
    for (let at = hash; (+(((entry ^ hash) & ~mask) !== 0) & +(entry !== 0)) !== 0;)
      entry = entries[(at = (at + 1) & mask)];
    ids[i] = (entry & mask) - 1;
  }
}
