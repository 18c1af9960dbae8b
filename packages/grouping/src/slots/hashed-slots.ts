import type { Chunk, WritableChunk } from '@tickframe/chunk';
import {
  bucketCountFor,
  Buckets,
  CACHED_BYTES,
  fetchInts,
  grown,
  guessIds,
  type IdPool,
  listBelow,
  PROBE_BATCH,
} from '@tickframe/chunk/internal';
import { KeyWords, type Shape } from './key-words.js';
import { BATCH_SIZE, type NewRows, type SlotTable } from './slot-table.js';
import { Workspace } from './workspace.js';
import { addRows, addSlots, bucketOf, hashOfRow, hashKeys, nextWrong } from './word-probes.js';

/** The hashes of the batch. No other code runs while they are in use, so all tables share them. */
let batchHashes: Int32Array | undefined;

/**
 * Slots in a hash table, for any keys. A whole key is hashed once, however many columns it has. Hashing, probing and
 * comparing are each a pass over many rows, so that their cache misses overlap.
 */
export class HashedSlots implements SlotTable {
  readonly layout: KeyWords;
  /** Each slot's key. */
  keys: Int32Array;
  private readonly buckets = new Buckets();
  /** Set while the keys and the buckets lie there. `home` has the arrays that they came from, until a key is added. */
  private workspace: Workspace | null = null;
  private home: { keys: Int32Array; entries: Int32Array; slotCount: number } | null = null;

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
    const { pool } = this;
    if (created !== null) this.makeRoom(pool.limitAfter(size));
    const { keys, workspace } = this;
    const { entries } = this.buckets;
    const { width } = this.layout;
    // The workspace hands out slots by counting, so it cannot reuse one.
    if (workspace !== null && (created === null || pool.size === pool.limit)) {
      workspace.lookUp(words, size, slots, created, pool.limit);
      pool.takeUpcoming(created?.count ?? 0);
      return true;
    }
    const hashes = (batchHashes ??= new Int32Array(BATCH_SIZE));
    const fetches = 4 * width * pool.limit > CACHED_BYTES;
    hashKeys(words, width, hashes, size);
    for (let start = 0; start < size; start += PROBE_BATCH) {
      const end = Math.min(size, start + PROBE_BATCH);
      guessIds(entries, hashes, start, end, slots);
      if (fetches) fetchInts(keys, slots, width, start, end);
      for (let i = start; (i = nextWrong(words, keys, width, slots, i, end)) < end; i++) {
        slots[i] = (entries[bucketOf(entries, keys, words, width, i, hashes[i])] & (entries.length - 1)) - 1;
      }
      if (created === null) continue;
      const { rows, count: listed } = created;
      const missing = listBelow(slots, 0, start, end, rows, listed) - listed;
      if (missing === 0) continue;
      created.count = addRows(
        entries,
        keys,
        words,
        width,
        hashes,
        slots,
        pool.upcoming(missing),
        rows,
        listed,
        missing,
      );
      pool.takeUpcoming(created.count - listed);
    }
    return true;
  }

  restore(columns: readonly Chunk[], size: number, slots: Int32Array): void {
    const { keys } = this;
    const { width } = this.layout;
    const words = this.layout.encode(columns, size)!;
    for (let i = 0; i < size; i++)
      for (let word = 0; word < width; word++) keys[slots[i] * width + word] = words[i * width + word];
    addSlots(this.buckets.entries, keys, width, slots);
  }

  read(column: number, slots: Int32Array, out: WritableChunk): void {
    this.layout.decode(this.keys, column, slots, out);
  }

  delete(slot: number): void {
    this.home = null;
    this.buckets.remove(slot, this);
  }

  seal(): void {
    this.home = null;
    this.buckets.reset(0);
  }

  /** Moves the table to WebAssembly memory, where that can be had. */
  enterWorkspace(): void {
    const { keys, buckets, layout, pool } = this;
    const { entries } = buckets;
    const workspace = Workspace.borrow(layout.width, entries.length);
    if (workspace === null) return;
    workspace.keys.set(keys.subarray(0, layout.width * pool.limit));
    workspace.entries.set(entries);
    [this.workspace, this.keys, buckets.entries] = [workspace, workspace.keys, workspace.entries];
    this.home = { keys, entries, slotCount: pool.size };
  }

  leaveWorkspace(): void {
    const { workspace, home, buckets, pool } = this;
    if (workspace === null) return;
    const isUnchanged = home?.slotCount === pool.size;
    this.keys = isUnchanged ? home.keys : this.keys.slice(0, Math.ceil(1.125 * this.layout.width * pool.limit));
    buckets.entries = isUnchanged ? home.entries : buckets.entries.slice();
    this.workspace = this.home = null;
    workspace.giveBack();
  }

  hashAt(slot: number): number {
    return hashOfRow(this.keys, slot, this.layout.width);
  }

  private makeRoom(slotLimit: number): void {
    const { buckets, pool } = this;
    const { width } = this.layout;
    if (width * slotLimit <= this.keys.length && buckets.holds(slotLimit)) return;
    const room = slotLimit + (pool.likelyLimit() - pool.limit);
    const { workspace } = this;
    this.home = null;
    if (workspace?.layOut(width, Math.max(bucketCountFor(room), buckets.entries.length))) {
      [this.keys, buckets.entries] = [workspace.keys, workspace.entries.fill(0)];
      return addSlots(buckets.entries, this.keys, width, pool.inUse());
    }
    this.leaveWorkspace();
    this.keys = grown(this.keys, width * room);
    if (!buckets.holds(room)) {
      buckets.reset(room);
      addSlots(buckets.entries, this.keys, width, pool.inUse());
    }
    if (workspace !== null) this.enterWorkspace();
  }
}
