/** A `Map` does better with longer text, whose hash the runtime keeps. */
const MAX_LENGTH = 40;
const MIN_BUCKETS = 16;

/** Whether a `TextTable` takes a value. */
export function isShortText(value: unknown): value is string {
  return typeof value === 'string' && value.length <= MAX_LENGTH;
}

/**
 * Finds the ids of short texts, many at a time. A large `Map` waits for several cache misses a key, one after another.
 * Here each step is a pass over all the keys, so that their misses overlap. It is a hash table with linear probing, at
 * most half full.
 */
export class TextTable {
  private size = 0;
  /** For each bucket a hash, or 0 if it is empty, and an id. */
  private buckets = new Int32Array(2 * MIN_BUCKETS);

  /** `texts` has the text of each id, and belongs to the caller. The seed keeps input from choosing to collide. */
  constructor(
    private readonly texts: readonly unknown[],
    private readonly seed = (Math.random() * 2 ** 32) | 0,
  ) {}

  hash(text: string): number {
    return hashOf(text, this.seed);
  }

  /** Writes a hash for each value, which is 0 for all but short text. */
  hashAll(values: readonly unknown[], size: number, hashes: Int32Array): void {
    // This pass only fetches each text, which the next would wait for at every turn.
    for (let i = 0; i < size; i++) hashes[i] = +isShortText(values[i]);
    for (let i = 0, { seed } = this; i < size; i++) if (hashes[i] !== 0) hashes[i] = hashOf(values[i] as string, seed);
  }

  /** Writes the id of each value, or −1. Returns how many have none. */
  findAll(values: readonly unknown[], hashes: Int32Array, size: number, ids: Int32Array): number {
    const { buckets, texts } = this;
    const mask = buckets.length - 2;
    for (let i = 0; i < size; i++) ids[i] = buckets[(hashes[i] << 1) & mask];
    for (let i = 0; i < size; i++) {
      const hash = hashes[i];
      let at = (hash << 1) & mask;
      let found = hash === 0 ? 0 : ids[i];
      while (found !== hash && found !== 0) found = buckets[(at = (at + 2) & mask)];
      ids[i] = found === 0 ? -1 : buckets[at | 1];
    }
    // This pass fetches the texts to compare with, and drops those of another length.
    for (let i = 0; i < size; i++)
      if (ids[i] >= 0 && (texts[ids[i]] as string).length !== (values[i] as string).length)
        ids[i] = this.find(values[i], hashes[i]);
    let misses = 0;
    for (let i = 0; i < size; i++) {
      // An equal hash is nearly always equal text.
      if (ids[i] >= 0 && texts[ids[i]] !== values[i]) ids[i] = this.find(values[i], hashes[i]);
      misses += ids[i] >>> 31;
    }
    return misses;
  }

  /** The id of a text with this hash, or −1. */
  find(text: unknown, hash: number): number {
    const { buckets, texts } = this;
    const mask = buckets.length - 2;
    for (let at = (hash << 1) & mask; buckets[at] !== 0; at = (at + 2) & mask) {
      if (buckets[at] === hash && texts[buckets[at | 1]] === text) return buckets[at | 1];
    }
    return -1;
  }

  /** Adds the id of a text that has none yet. */
  add(id: number, hash: number): void {
    if (4 * ++this.size > this.buckets.length) this.grow();
    place(this.buckets, hash, id);
  }

  /** Removes an id that it has, whose text must still be in `texts`. */
  delete(id: number): void {
    const { buckets } = this;
    const mask = buckets.length - 2;
    let hole = (this.hash(this.texts[id] as string) << 1) & mask;
    while (buckets[hole | 1] !== id) hole = (hole + 2) & mask;
    // Later entries move back into the hole, so that no tombstones build up under churn.
    for (let at = (hole + 2) & mask; buckets[at] !== 0; at = (at + 2) & mask) {
      if (((at - (buckets[at] << 1)) & mask) < ((at - hole) & mask)) continue;
      buckets[hole] = buckets[at];
      buckets[hole | 1] = buckets[at | 1];
      hole = at;
    }
    buckets[hole] = 0;
    this.size--;
  }

  private grow(): void {
    const old = this.buckets;
    // New memory that is read before it is written costs two page faults, and not one.
    const buckets = (this.buckets = new Int32Array(2 * old.length).fill(0));
    for (let at = 0; at < old.length; at += 2) if (old[at] !== 0) place(buckets, old[at], old[at | 1]);
  }
}

function place(buckets: Int32Array, hash: number, id: number): void {
  const mask = buckets.length - 2;
  let at = (hash << 1) & mask;
  while (buckets[at] !== 0) at = (at + 2) & mask;
  buckets[at] = hash;
  buckets[at | 1] = id;
}

/** Never 0. */
function hashOf(text: string, seed: number): number {
  let hash = seed;
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul((hash ^ text.charCodeAt(i)) + 0x10000, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 16) || 1;
}
