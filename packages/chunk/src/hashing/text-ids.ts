import type { Chunk } from '../chunk.js';
import { CodeCache } from '../code-cache.js';
import { grown } from '../grow.js';
import { listBelow } from '../kernels/list-below.js';
import { translate } from '../kernels/translate.js';
import type { Dictionary } from '../lanes.js';
import { PROBE_BATCH } from './buckets.js';
import { hashOf } from './text-probes.js';
import { TextTable } from './text-table.js';

/** A cache has an item for each entry of its dictionary, which only a share of as many rows repays. */
const ENTRIES_PER_ROW = 16;

/** The ids of one dictionary's codes. A deletion makes them stale. So does an insertion, if some text was absent. */
interface CachedIds {
  readonly cache: CodeCache;
  rowsSeen: number;
  deletions: number;
  absentAsOf: number;
}

/** The entries that are being looked up. No other code runs meanwhile, so all tables share it. */
let batch: { texts: unknown[]; hashes: Int32Array; rows: Int32Array; ids: Int32Array } | undefined;

/** A `TextTable` that takes chunks. Coded text is looked up once for each dictionary entry. */
export class TextIds extends TextTable {
  deletions = 0;
  /** How many rows are about to be looked up, when they are many. */
  expectedLookups = 0;
  private caches: WeakMap<Dictionary, CachedIds> | null = null;
  /** The one dictionary that every text so far has come from, and the ids of its codes. */
  private only: { readonly dictionary: Dictionary; readonly generation: number; ids: Int32Array } | null = null;

  /**
   * A dictionary's entries all differ, so while there is just one they need no table. With `defersTable` there is none
   * until other text comes, which suits ids that are loaded once and never used again.
   */
  constructor(
    private defersTable = false,
    private readonly startsWithNull = false,
  ) {
    super();
    if (startsWithNull) this.idOf(null, true);
  }

  /** Writes each row's id. A value that has none gets a new one if `create` is set, and −1 otherwise. */
  lookUpChunk(chunk: Chunk, size: number, ids: Int32Array, create: boolean): void {
    const { dictionary } = chunk;
    if (dictionary !== null && this.isOnly(dictionary, create)) return this.numberCodes(chunk.int32, size, ids, create);
    this.stopDeferring();
    if (dictionary === null) this.lookUp(chunk.objects, chunk.nulls, chunk.hashes, size, ids, create);
    else this.lookUpCoded(chunk.int32, dictionary, size, ids, create);
  }

  override delete(id: number): void {
    this.stopDeferring();
    super.delete(id);
    this.deletions++;
  }

  private get insertions(): number {
    return this.ids.size + this.deletions;
  }

  private stopDeferring(): void {
    this.defersTable = false;
    this.only = null;
  }

  private isOnly(dictionary: Dictionary, create: boolean): boolean {
    if (this.defersTable && create) {
      this.only ??= { dictionary, generation: dictionary.generation, ids: Int32Array.of(this.startsWithNull ? 0 : -1) };
    }
    return this.only?.dictionary === dictionary && this.only.generation === dictionary.generation;
  }

  private numberCodes(codes: Int32Array, size: number, ids: Int32Array, create: boolean): void {
    const only = this.only!;
    const { entries, hashes } = only.dictionary;
    const known = (only.ids = grown(only.ids, entries.length, -1));
    if (translate(codes, known, ids, size) >= 0 || !create) return;
    this.reserve(Math.min(entries.length + 1, this.ids.limit + Math.max(size, this.ids.rowsToCome)));
    for (let i = 0; i < size; i++) {
      if (ids[i] >= 0) continue;
      const code = codes[i];
      if (known[code] < 0) known[code] = this.append(entries[code], hashes === undefined ? 0 : hashes[code]);
      ids[i] = known[code];
    }
  }

  private lookUpCoded(codes: Int32Array, dictionary: Dictionary, size: number, ids: Int32Array, create: boolean): void {
    const cached = this.cacheFor(dictionary);
    const isCached = dictionary.entries.length <= ENTRIES_PER_ROW * ((cached.rowsSeen += size) + this.expectedLookups);
    const known = isCached ? cached.cache.entriesFor(dictionary) : null;
    if (!create && known !== null && cached.cache.isEmpty && 2 * dictionary.entries.length <= this.expectedLookups)
      this.findEveryEntry(dictionary, cached);
    // Misses are left to a second loop, which keeps the first free of calls and branches.
    if (known === null) ids.fill(CodeCache.UNKNOWN, 0, size);
    else if (translate(codes, known, ids, size) >= 0) return;
    const { entries, hashes: kept } = dictionary;
    const { texts, hashes, rows, ids: found } = (batch ??= newBatch());
    // Only new codes reach the table, so the rest of a load can bring no more than the dictionary has.
    this.ids.rowsToCome = Math.min(this.ids.rowsToCome, Math.max(0, entries.length - this.ids.size));
    const wantedBelow = create ? 0 : CodeCache.UNKNOWN + 1;
    for (let start = 0; start < size; start += PROBE_BATCH) {
      const count = listBelow(ids, wantedBelow, start, Math.min(size, start + PROBE_BATCH), rows, 0);
      if (count === 0) continue;
      gatherEntries(entries, kept, codes, rows, count, texts, hashes);
      this.lookUp(texts, null, hashes, count, found, create);
      texts.fill(null, 0, count);
      for (let i = 0; i < count; i++) ids[rows[i]] = found[i];
      if (known === null) continue;
      cached.cache.rememberAll(codes, ids, rows, count);
      if (!create) cached.absentAsOf = this.insertions;
    }
  }

  /** Going down the dictionary costs less than meeting its entries one by one among the rows. */
  private findEveryEntry({ entries, hashes }: Dictionary, cached: CachedIds): void {
    const ids = new Int32Array(entries.length);
    if (hashes !== undefined) completeHashes(entries, hashes);
    this.lookUp(entries, null, hashes ?? null, entries.length, ids, false);
    // A code that is free now can be given to any text, with no change of generation.
    for (let code = 0; (code = entries.indexOf(null, code + 1)) > 0;) ids[code] = CodeCache.UNKNOWN;
    cached.cache.rememberEvery(ids);
    cached.absentAsOf = this.insertions;
  }

  private cacheFor(dictionary: Dictionary): CachedIds {
    const { deletions, insertions } = this;
    let cached = (this.caches ??= new WeakMap()).get(dictionary);
    if (cached === undefined) {
      this.caches.set(dictionary, (cached = { cache: new CodeCache(), rowsSeen: 0, deletions, absentAsOf: Infinity }));
    }
    if (cached.deletions !== deletions || cached.absentAsOf < insertions) {
      cached.cache.clear();
      cached.deletions = deletions;
      cached.absentAsOf = Infinity;
    }
    return cached;
  }
}

function completeHashes(entries: Dictionary['entries'], hashes: Int32Array): void {
  for (let code = 0; code < entries.length; code++) if (hashes[code] === 0) hashes[code] = hashOf(entries[code]);
}

function gatherEntries(
  entries: Dictionary['entries'],
  kept: Int32Array | undefined,
  codes: Int32Array,
  rows: Int32Array,
  count: number,
  texts: unknown[],
  hashes: Int32Array,
): void {
  for (let i = 0; i < count; i++) {
    const code = codes[rows[i]];
    const text = (texts[i] = entries[code]);
    hashes[i] = kept === undefined ? hashOf(text) : (kept[code] ||= hashOf(text));
  }
}

function newBatch(): NonNullable<typeof batch> {
  const [hashes, rows, ids] = [0, 1, 2].map(() => new Int32Array(PROBE_BATCH + 1));
  return { texts: new Array<unknown>(PROBE_BATCH).fill(null), hashes, rows, ids };
}
