import { type Chunk, ChunkBuffer, WritableChunk } from '@tickframe/chunk';
import { laneOf } from '@tickframe/column-source';
import { type ColumnType, decodeValue, encodeValue, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { type KeySlots, keySlotsOf } from './slots/key-slots.js';
import { BATCH_SIZE } from './slots/slot-table.js';

export interface KeyColumn {
  readonly name: string;
  readonly type: ColumnType;
}

/**
 * Gives each distinct key a slot: a small integer by which state can be kept in arrays. Slots count up from 0 in order
 * of first appearance, and released ones are reused. With no columns every row has slot 0.
 */
export class KeyIndex {
  private readonly slots: KeySlots | null;
  private isInBulk = false;

  /** `isStatic` is a hint that one table's keys will be assigned and no more, which spares hashing its coded text. */
  constructor(
    readonly columns: readonly KeyColumn[],
    { isStatic = false }: { readonly isStatic?: boolean } = {},
  ) {
    const types = columns.map(({ name, type }) => {
      if (type !== 'list') return type;
      throw new TickframeError('TYPE_MISMATCH', `Column ${describeValue(name)} is a list, which cannot be a key`);
    });
    this.slots = types.length === 0 ? null : keySlotsOf(types, isStatic);
  }

  /** One more than the greatest slot ever given: the length that arrays by slot need. */
  get slotLimit(): number {
    return this.slots === null ? 1 : this.slots.pool.limit;
  }

  /** Writes the slot of each of `size` rows, given a chunk for each key column. New keys get new slots. */
  assign(keys: readonly Chunk[], size: number, slots: Int32Array): void {
    if (size > BATCH_SIZE) this.inBulk(size, true, () => this.lookUp(keys, size, slots, true));
    else this.lookUp(keys, size, slots, true);
  }

  /** Like `assign`, with −1 for keys that have no slot. */
  find(keys: readonly Chunk[], size: number, slots: Int32Array): void {
    if (size > BATCH_SIZE) this.inBulk(size, false, () => this.lookUp(keys, size, slots, false));
    else this.lookUp(keys, size, slots, false);
  }

  /** Forgets a slot's key. The slot may be given to the next new key. */
  release(slot: number): void {
    this.slots?.delete(slot);
  }

  /** One key column's values for `size` slots. */
  readKeys(column: number, slots: Int32Array, size: number, buffer: ChunkBuffer): WritableChunk {
    const [words, spare] = [new ChunkBuffer(), new ChunkBuffer()];
    const keys = this.readKeyWords(column, slots, size, words, spare);
    const out = buffer.take(laneOf(this.columns[column].type), size).copyFrom(keys);
    words.close();
    spare.close();
    return out;
  }

  /** A slot's key, as its values read. For messages and other paths that are not hot. */
  keyOf(slot: number): unknown[] {
    const buffer = new ChunkBuffer();
    const slots = Int32Array.of(slot);
    const key = this.columns.map(({ type }, column) =>
      decodeValue(type, this.readKeys(column, slots, 1, buffer).get(0)),
    );
    buffer.close();
    return key;
  }

  /** A slot's key for a message, such as `Sym = "ACME", Day = 3`. */
  describe(slot: number): string {
    return this.keyOf(slot)
      .map((value, column) => `${this.columns[column].name} = ${describeValue(value)}`)
      .join(', ');
  }

  /** @internal Like `readKeys` in the `keys` form, which may take a second buffer. */
  readKeyWords(
    column: number,
    slots: Int32Array,
    size: number,
    buffer: ChunkBuffer,
    spare: ChunkBuffer,
  ): WritableChunk {
    return this.slots!.read(column, slots, size, buffer, spare);
  }

  /** @internal The slot of one key as a user writes it, or −1. A value that is refused is called `what` and its name. */
  slotOf(values: readonly unknown[], what: string): number {
    const key = this.columns.map(({ name, type }, i) =>
      WritableChunk.from(laneOf(type), [encodeValue(type, values[i], `${what} ${describeValue(name)}`)]),
    );
    const slot = new Int32Array(1);
    this.find(key, 1, slot);
    return slot[0];
  }

  /** @internal Runs `work`, which looks up this many rows and with `assigns` gives them slots. Tables are then sized once. */
  inBulk<T>(rows: number, assigns: boolean, work: () => T): T {
    const { slots } = this;
    if (slots === null || rows <= BATCH_SIZE || this.isInBulk) return work();
    this.isInBulk = true;
    if (assigns) slots.pool.expect(rows);
    slots.expectLookups(rows);
    try {
      return work();
    } finally {
      this.isInBulk = false;
      slots.pool.expect(0);
      slots.expectLookups(0);
    }
  }

  /** @internal Frees what lookups need. From then on keys can only be read. */
  seal(): void {
    this.slots?.seal();
  }

  private lookUp(keys: readonly Chunk[], size: number, slots: Int32Array, create: boolean): void {
    if (this.slots === null || size === 0) return void slots.fill(0, 0, size);
    if (size <= BATCH_SIZE) return this.slots.lookUp(keys, size, slots, create);
    for (let start = 0; start < size; start += BATCH_SIZE) {
      const end = Math.min(size, start + BATCH_SIZE);
      const batch = keys.map((chunk) => chunk.slice(start, end));
      this.slots.lookUp(batch, end - start, slots.subarray(start, end), create);
    }
  }
}
