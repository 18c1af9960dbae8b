import { chunkPool } from '@tickframe/chunk';
import { isShortText, TextTable } from './text-table.js';

/** Up to this many values a `Map` stays in the processor's cache, and nothing is faster. */
const MAX_SMALL = 32768;
/** The most values to look up together: few enough that what one pass fetches is still in the cache for the next. */
export const BATCH_SIZE = 256;

/** Gives values ids, counting up from 0 and reusing those deleted. Once there are many, short text leaves the `Map`. */
export class ObjectIds {
  private readonly free: number[] = [];
  private map = new Map<unknown, number>();
  private table: TextTable | null = null;

  /** `values` is by id, and becomes this object's own. Those that it starts with must all differ. */
  constructor(readonly values: unknown[]) {
    if (values.length > MAX_SMALL) this.makeTable(values.keys());
    else values.forEach((value, id) => this.map.set(value, id));
  }

  /** How many ids wait to be reused. */
  get freeCount(): number {
    return this.free.length;
  }

  /** Whether it is time for `lookUpBatch`. Once that has been called, `idOf` must not be. */
  get isLarge(): boolean {
    return this.values.length > MAX_SMALL;
  }

  /** A value's id, from the `Map`. One that has none gets a new one if `create` is set, else −1. */
  idOf(value: unknown, create: boolean): number {
    let id = this.map.get(value);
    if (id === undefined) {
      if (!create) return -1;
      this.map.set(value, (id = this.newId(value)));
    }
    return id;
  }

  /** Like `idOf`, for the first `size` of any values. */
  lookUpBatch(batch: readonly unknown[], size: number, ids: Int32Array, create: boolean): void {
    const table = this.table ?? this.makeTable(this.map.values());
    const borrowed = chunkPool.take('int32', size);
    const hashes = borrowed.int32;
    table.hashAll(batch, size, hashes);
    for (let i = 0, misses = table.findAll(batch, hashes, size, ids); misses > 0; i++) {
      if (ids[i] >= 0) continue;
      misses--;
      if (hashes[i] === 0) ids[i] = this.idOf(batch[i], create);
      // An earlier row of this batch may have added the same text.
      else if (create && (ids[i] = table.find(batch[i], hashes[i])) < 0)
        table.add((ids[i] = this.newId(batch[i])), hashes[i]);
    }
    chunkPool.give(borrowed);
  }

  delete(id: number): void {
    const value = this.values[id];
    if (this.table !== null && isShortText(value)) this.table.delete(id);
    else this.map.delete(value);
    this.values[id] = null;
    this.free.push(id);
  }

  private newId(value: unknown): number {
    const id = this.free.pop() ?? this.values.length;
    this.values[id] = value;
    return id;
  }

  private makeTable(ids: Iterable<number>): TextTable {
    const { values } = this;
    const table = new TextTable(values);
    const others = new Map<unknown, number>();
    for (const id of ids) {
      const value = values[id];
      if (isShortText(value)) table.add(id, table.hash(value));
      else others.set(value, id);
    }
    this.map = others;
    return (this.table = table);
  }
}
