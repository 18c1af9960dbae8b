import { type Chunk, chunkPool, type Dictionary, type WritableChunk } from '@tickframe/chunk';
import { CodeCache, grown, translate } from '@tickframe/chunk/internal';
import { BATCH_SIZE, ObjectIds } from './object-ids.js';
import type { ValueIndex } from './value-index.js';

/** What a cache holds for text that was looked for and had no id. */
const ABSENT = -2;

/** A deletion makes a cache stale. So does an insertion, if the cache says that some text is absent. */
interface CachedIds {
  readonly cache: CodeCache;
  deletions: number;
  absentAsOf: number;
}

/** For text, decimals and objects. Coded text is looked up once for each dictionary entry. */
export class ObjectIndex implements ValueIndex {
  /** By id. */
  private readonly values: unknown[] = [];
  private hashed: ObjectIds | null;
  private readonly caches = new WeakMap<Dictionary, CachedIds>();
  private deletions = 0;
  /** The one dictionary that every value so far has come from, and its codes' ids, for as long as none is hashed. */
  private only: { readonly dictionary: Dictionary; readonly generation: number; ids: Int32Array } | null = null;

  /**
   * A dictionary's entries all differ, so while there is just one they need no hashing. With `defersHashing` there is none
   * until something else is looked up, which suits an index that is loaded once and never used again.
   */
  constructor(defersHashing = false) {
    this.hashed = defersHashing ? null : new ObjectIds(this.values);
  }

  get size(): number {
    return this.values.length - (this.hashed?.freeCount ?? 0);
  }

  get idLimit(): number {
    return this.values.length;
  }

  lookUp(chunk: Chunk, size: number, ids: Int32Array, create: boolean): void {
    const { dictionary } = chunk;
    if (dictionary === null) this.lookUpPlain(chunk, size, ids, create);
    else if (this.hashed === null && create && this.isOnly(dictionary)) this.numberCodes(chunk.int32, size, ids);
    else this.lookUpCoded(chunk.int32, dictionary, size, ids, create);
  }

  delete(id: number): void {
    this.hash().delete(id);
    this.deletions++;
  }

  read(ids: Int32Array, out: WritableChunk): void {
    for (let i = 0; i < out.size; i++) out.set(i, this.values[ids[i]]);
  }

  private get insertions(): number {
    return this.size + this.deletions;
  }

  private hash(): ObjectIds {
    this.only = null;
    return (this.hashed ??= new ObjectIds(this.values));
  }

  private isOnly(dictionary: Dictionary): boolean {
    this.only ??= { dictionary, generation: dictionary.generation, ids: new Int32Array(0) };
    return this.only.dictionary === dictionary && this.only.generation === dictionary.generation;
  }

  private numberCodes(codes: Int32Array, size: number, ids: Int32Array): void {
    const { values } = this;
    const only = this.only!;
    const { entries } = only.dictionary;
    const known = (only.ids = grown(only.ids, entries.length, -1));
    if (translate(codes, known, ids, size) >= 0) return;
    for (let i = 0; i < size; i++) {
      if (ids[i] >= 0) continue;
      const code = codes[i];
      if (known[code] < 0) known[code] = values.push(entries[code]) - 1;
      ids[i] = known[code];
    }
  }

  private lookUpPlain(chunk: Chunk, size: number, ids: Int32Array, create: boolean): void {
    const hashed = this.hash();
    const { objects } = chunk;
    let start = 0;
    while (start < size && !hashed.isLarge) {
      for (const end = Math.min(size, start + BATCH_SIZE); start < end; start++)
        ids[start] = hashed.idOf(chunk.isNull(start) ? null : objects[start], create);
    }
    if (start === size) return;
    const batch = new Array<unknown>(Math.min(BATCH_SIZE, size - start));
    const found = chunkPool.take('int32', batch.length);
    for (; start < size; start += BATCH_SIZE) {
      const count = Math.min(BATCH_SIZE, size - start);
      for (let i = 0; i < count; i++) batch[i] = chunk.isNull(start + i) ? null : objects[start + i];
      hashed.lookUpBatch(batch, count, found.int32, create);
      for (let i = 0, { int32 } = found; i < count; i++) ids[start + i] = int32[i];
    }
    chunkPool.give(found);
  }

  private lookUpCoded(codes: Int32Array, dictionary: Dictionary, size: number, ids: Int32Array, create: boolean): void {
    const hashed = this.hash();
    const cached = this.cacheFor(dictionary);
    const known = cached.cache.entriesFor(dictionary);
    // Misses are left to a second loop, which keeps the first free of calls and branches.
    if (translate(codes, known, ids, size) >= 0) return;
    const { entries } = dictionary;
    if (hashed.isLarge) return this.lookUpMisses(codes, dictionary, size, ids, create);
    for (let row = 0; row < size; row++) {
      let id = known[codes[row]];
      if (isWanted(id, create)) id = this.remember(cached, codes[row], hashed.idOf(entries[codes[row]], create));
      ids[row] = Math.max(-1, id);
    }
  }

  /** Fills in, a batch at a time, the rows for which the cache gave no id. */
  private lookUpMisses(
    codes: Int32Array,
    dictionary: Dictionary,
    size: number,
    ids: Int32Array,
    create: boolean,
  ): void {
    const hashed = this.hash();
    const cached = this.cacheFor(dictionary);
    const known = cached.cache.entriesFor(dictionary);
    const { entries } = dictionary;
    const batch = new Array<unknown>(Math.min(BATCH_SIZE, size));
    const borrowed = [chunkPool.take('int32', batch.length), chunkPool.take('int32', batch.length)];
    const [rows, found] = borrowed.map(({ int32 }) => int32);
    for (let row = 0; row < size;) {
      let count = 0;
      for (; row < size && count < BATCH_SIZE; row++) {
        if (ids[row] >= 0) continue;
        const id = known[codes[row]];
        if (isWanted(id, create)) rows[count++] = row;
        else ids[row] = Math.max(-1, id);
      }
      for (let i = 0; i < count; i++) batch[i] = entries[codes[rows[i]]];
      hashed.lookUpBatch(batch, count, found, create);
      for (let i = 0; i < count; i++) ids[rows[i]] = this.remember(cached, codes[rows[i]], found[i]);
    }
    for (const chunk of borrowed) chunkPool.give(chunk);
  }

  private remember(cached: CachedIds, code: number, id: number): number {
    cached.cache.remember(code, id < 0 ? ABSENT : id);
    if (id < 0) cached.absentAsOf = this.insertions;
    return id;
  }

  private cacheFor(dictionary: Dictionary): CachedIds {
    const { deletions, insertions } = this;
    let cached = this.caches.get(dictionary);
    if (cached === undefined)
      this.caches.set(dictionary, (cached = { cache: new CodeCache(), deletions, absentAsOf: Infinity }));
    if (cached.deletions !== deletions || cached.absentAsOf < insertions) {
      cached.cache.clear();
      cached.deletions = deletions;
      cached.absentAsOf = Infinity;
    }
    return cached;
  }
}

/** Whether a code with this in the cache must be looked up. */
function isWanted(cachedId: number, create: boolean): boolean {
  return cachedId === CodeCache.UNKNOWN || (cachedId === ABSENT && create);
}
