import type { Chunk, Dictionary, WritableChunk } from '@tickframe/chunk';
import { CodeCache, translate } from '@tickframe/chunk/internal';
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
  private readonly ids = new Map<unknown, number>();
  private readonly values: unknown[] = [];
  private readonly free: number[] = [];
  private readonly caches = new WeakMap<Dictionary, CachedIds>();
  private deletions = 0;
  private insertions = 0;
  /** The one dictionary that every value so far has come from, for as long as `ids` has not been filled. */
  private only: { readonly dictionary: Dictionary; readonly generation: number } | null = null;

  /**
   * A dictionary's entries all differ, so while there is just one they need no `Map`. With `defersMap` it is not filled
   * until something else is looked up, which suits an index that is loaded once and never used again.
   */
  constructor(private defersMap = false) {}

  get size(): number {
    return this.values.length - this.free.length;
  }

  get idLimit(): number {
    return this.values.length;
  }

  lookUp(chunk: Chunk, size: number, ids: Int32Array, create: boolean): void {
    const { dictionary } = chunk;
    if (this.defersMap && !(create && this.isOnly(dictionary))) this.fillMap();
    if (dictionary === null) {
      for (let i = 0, { objects } = chunk; i < size; i++)
        ids[i] = this.idOf(chunk.isNull(i) ? null : objects[i], create);
      return;
    }
    const cached = this.cacheFor(dictionary);
    const known = cached.cache.entriesFor(dictionary);
    const codes = chunk.int32;
    // Misses are left to a second loop, which keeps the first free of calls and branches.
    if (translate(codes, known, ids, size) >= 0) return;
    for (let i = 0; i < size; i++) {
      let id = known[codes[i]];
      if (id === CodeCache.UNKNOWN || (id === ABSENT && create)) {
        id = this.idOf(dictionary.entries[codes[i]], create);
        cached.cache.remember(codes[i], id < 0 ? ABSENT : id);
        if (id < 0) cached.absentAsOf = this.insertions;
      }
      ids[i] = Math.max(-1, id);
    }
  }

  delete(id: number): void {
    if (this.defersMap) this.fillMap();
    this.ids.delete(this.values[id]);
    this.values[id] = null;
    this.free.push(id);
    this.deletions++;
  }

  read(ids: Int32Array, out: WritableChunk): void {
    for (let i = 0; i < out.size; i++) out.set(i, this.values[ids[i]]);
  }

  private isOnly(dictionary: Dictionary | null): boolean {
    if (dictionary === null) return false;
    this.only ??= { dictionary, generation: dictionary.generation };
    return this.only.dictionary === dictionary && this.only.generation === dictionary.generation;
  }

  private fillMap(): void {
    this.defersMap = false;
    this.values.forEach((value, id) => this.ids.set(value, id));
  }

  private idOf(value: unknown, create: boolean): number {
    if (this.defersMap) return this.values.push(value) - 1;
    let id = this.ids.get(value);
    if (id === undefined) {
      if (!create) return -1;
      this.insertions++;
      id = this.free.pop() ?? this.values.length;
      this.ids.set((this.values[id] = value), id);
    }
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
