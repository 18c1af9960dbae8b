import { type Chunk, chunkPool, WritableChunk } from '@tickframe/chunk';
import { grown, IdTable } from '@tickframe/chunk/internal';
import type { RowSequence } from '@tickframe/rowset';
import { highWord, lowWord } from './layouts.js';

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
    const size = this.size + sequence.size;
    const sameDictionary = this.values === null || this.values.dictionary === replaced.dictionary;
    const keys = (this.keys = extend(this.keys, 'float64', size)).float64;
    for (let i = 0, from = sequence.keys; i < sequence.size; i++) keys[this.size + i] = from[i];
    this.values = extend(this.values, sameDictionary ? replaced.lane : 'object', size);
    this.values.copyFrom(replaced, 0, sequence.size, this.size);
    this.size = size;
  }

  /** The value that the key had at the start of the cycle, or `undefined` if it has not been written. */
  get(key: number): unknown {
    this.index();
    const id = this.ids.find(lowWord(key), highWord(key));
    return id < 0 ? undefined : this.values!.get(this.firstEntries[id]);
  }

  /** Turns current values into previous ones. */
  restore({ keys, size }: RowSequence, current: WritableChunk): Chunk {
    this.index();
    const { ids, firstEntries } = this;
    const saved = this.values!;
    // A change of layout gives a column a new dictionary, in which the saved text may have no code.
    const sharesCodes = current.dictionary === null || current.dictionary === saved.dictionary;
    const out = sharesCodes ? current : new WritableChunk('object', size).copyFrom(current);
    const isPlain = out.lane === 'float64' && saved.nulls === null && out.nulls === null;
    for (let i = 0; i < size; i++) {
      const id = ids.find(lowWord(keys[i]), highWord(keys[i]));
      if (id < 0) continue;
      const entry = firstEntries[id];
      if (isPlain) out.float64[i] = saved.float64[entry];
      else out.set(i, out.dictionary === null || saved.isNull(entry) ? saved.get(entry) : saved.int32[entry]);
    }
    return out;
  }

  clear(): void {
    if (this.keys !== null) chunkPool.give(this.keys);
    if (this.values !== null) chunkPool.give(this.values);
    this.keys = this.values = null;
    if (this.indexed > 0) this.ids.clear();
    if (this.firstEntries.length > 65536) this.firstEntries = new Int32Array(0);
    this.size = this.indexed = 0;
  }

  private index(): void {
    if (this.indexed === this.size) return;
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

function extend(chunk: WritableChunk | null, lane: Chunk['lane'], size: number): WritableChunk {
  if (chunk === null) return chunkPool.take(lane, size);
  if (chunk.lane === lane && chunk.capacity >= size) return chunk.resize(size);
  const larger = chunkPool.take(lane, 2 * size).resize(size);
  larger.copyFrom(chunk);
  chunkPool.give(chunk);
  return larger;
}
