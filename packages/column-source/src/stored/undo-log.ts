import { type Chunk, type ChunkBuffer, chunkPool, gather, WritableChunk } from '@tickframe/chunk';
import { grown, IdTable } from '@tickframe/chunk/internal';
import type { RowSequence } from '@tickframe/rowset';
import { highWord, lowWord } from './layouts.js';

/** A log this short is searched from its start, which costs less than indexing it. */
const MAX_SCANNED = 32;

const MAX_REMEMBERED = 4096;

/** The entries of the keys that are being read. No other code runs meanwhile, so all logs share it. */
const found = { entries: /* @__PURE__ */ new Int32Array(0), areAll: false };

/**
 * What `found` answers: a log's keys and then the keys that were looked for. The columns of a table mostly log the same keys
 * and are asked for the same ones, so one search serves them all.
 */
const question = { keys: /* @__PURE__ */ new Float64Array(0), logged: -1, asked: 0 };

/**
 * The values that this cycle's writes replaced. Writing only appends; the index by key is built when a previous value
 * is first asked for, so a column that nobody looks back at never pays for it.
 */
export class UndoLog {
  size = 0;
  private keys: WritableChunk | null = null;
  private values: WritableChunk | null = null;
  private readonly ids = new IdTable();
  private firstEntries = new Int32Array(0);
  private indexed = 0;

  append(sequence: RowSequence, replaced: Chunk): void {
    const isAlike = this.values === null || areAlike(this.values, replaced);
    this.values = extend(this.values, isAlike ? replaced.lane : 'object', this.size + sequence.size);
    this.values.copyFrom(replaced, 0, sequence.size, this.size);
    this.appendKeys(sequence);
  }

  /** Like `append`, but takes over a pooled chunk, which spares a cycle's first write the copy. */
  take(sequence: RowSequence, replaced: WritableChunk): void {
    if (this.values === null) {
      this.values = replaced;
      return this.appendKeys(sequence);
    }
    this.append(sequence, replaced);
    chunkPool.give(replaced);
  }

  /** The value that the key had at the start of the cycle, or `undefined` if it has not been written. */
  get(key: number): unknown {
    this.index();
    const entry = this.entryOf(key);
    return entry < 0 ? undefined : this.values!.get(entry);
  }

  /** The previous values, if all the keys have been written. If not, `restore` must be the next call. */
  readIfAll({ keys, size }: RowSequence, buffer: ChunkBuffer): Chunk | null {
    if (this.size <= MAX_SCANNED || !this.repeatsQuestion(keys, size)) this.search(keys, size);
    return found.areAll ? gather(this.values!, found.entries, buffer.take(this.values!.lane, size)) : null;
  }

  /** Turns the current values of the keys that `readIfAll` was given into previous ones. */
  restore(current: WritableChunk): Chunk {
    const { size } = current;
    const saved = this.values!;
    // A change of layout gives a column a new dictionary, in which the saved text may have no code.
    const holdsSaved = current.lane === 'object' || areAlike(current, saved);
    const out = holdsSaved ? current : new WritableChunk('object', size).copyFrom(current);
    const isPlain = out.lane === 'float64' && saved.nulls === null && out.nulls === null;
    for (let i = 0, { entries } = found; i < size; i++) {
      const entry = entries[i];
      if (entry < 0) continue;
      if (isPlain) out.float64[i] = saved.float64[entry];
      else out.set(i, out.lane === 'object' || saved.isNull(entry) ? saved.get(entry) : saved.values[entry]);
    }
    return out;
  }

  clear(): void {
    if (this.size === 0) return;
    chunkPool.give(this.keys!);
    chunkPool.give(this.values!);
    this.keys = this.values = null;
    if (this.indexed > 0) this.ids.clear();
    if (this.firstEntries.length > 65536) this.firstEntries = new Int32Array(0);
    this.size = this.indexed = 0;
  }

  private appendKeys({ keys, size }: RowSequence): void {
    const start = this.size;
    const logged = (this.keys = extend(this.keys, 'float64', (this.size += size))).float64;
    for (let i = 0; i < size; i++) logged[start + i] = keys[i];
  }

  private repeatsQuestion(keys: Float64Array, size: number): boolean {
    if (question.logged !== this.size || question.asked !== size) return false;
    const last = question.keys;
    for (let i = 0, logged = this.keys!.float64; i < this.size; i++) if (logged[i] !== last[i]) return false;
    for (let i = 0; i < size; i++) if (keys[i] !== last[this.size + i]) return false;
    return true;
  }

  private search(keys: Float64Array, size: number): void {
    this.index();
    if (found.entries.length < size || found.entries.length > 65536)
      found.entries = new Int32Array(Math.max(size, 4096));
    let signs = 0;
    for (let i = 0, { entries } = found; i < size; i++) signs |= entries[i] = this.entryOf(keys[i]);
    found.areAll = signs >= 0;
    // Comparing a long log for a few keys would cost more than the search.
    const isWorthKeeping = this.size > MAX_SCANNED && this.size <= 2 * size && size <= MAX_REMEMBERED;
    question.logged = isWorthKeeping ? this.size : -1;
    if (!isWorthKeeping) return;
    question.asked = size;
    question.keys = grown(question.keys, this.size + size);
    question.keys.set(this.keys!.float64.subarray(0, this.size));
    question.keys.set(keys.subarray(0, size), this.size);
  }

  /** The key's first entry, or −1. */
  private entryOf(key: number): number {
    if (this.indexed > 0) {
      const id = this.ids.find(lowWord(key), highWord(key));
      return id < 0 ? -1 : this.firstEntries[id];
    }
    for (let entry = 0, keys = this.keys!.float64; entry < this.size; entry++) if (keys[entry] === key) return entry;
    return -1;
  }

  private index(): void {
    if (this.indexed === this.size || this.size <= MAX_SCANNED) return;
    const { ids } = this;
    const keys = this.keys!.float64;
    const firstEntries = (this.firstEntries = grown(this.firstEntries, this.size));
    for (let entry = this.indexed; entry < this.size; entry++) {
      const known = ids.size;
      const id = ids.assign(lowWord(keys[entry]), highWord(keys[entry]));
      if (ids.size > known) firstEntries[id] = entry;
    }
    this.indexed = this.size;
  }
}

/** Whether the items of one chunk mean the same in the other. */
function areAlike(a: Chunk, b: Chunk): boolean {
  return a.lane === b.lane && a.dictionary === b.dictionary;
}

function extend(chunk: WritableChunk | null, lane: Chunk['lane'], size: number): WritableChunk {
  if (chunk === null) return chunkPool.take(lane, size);
  if (chunk.lane === lane && chunk.capacity >= size) return chunk.resize(size);
  const larger = chunkPool.take(lane, 2 * size).resize(size);
  larger.copyFrom(chunk);
  chunkPool.give(chunk);
  return larger;
}
