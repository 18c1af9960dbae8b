import { type Chunk, ChunkBuffer, type WritableChunk } from '@tickframe/chunk';
import { grown, IdTable } from '@tickframe/chunk/internal';
import { laneOf } from '@tickframe/column-source';
import { type ColumnType, decodeValue, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { ObjectIndex } from './object-index.js';
import type { ValueIndex } from './value-index.js';
import { WordIndex } from './word-index.js';

/** Joins the id of the columns so far with that of one more column. */
interface Link {
  readonly pairs: IdTable;
  /** How many pairs use each id of either side. An id goes with its last pair. */
  prefixUses: Int32Array;
  valueUses: Int32Array;
}

export interface KeyColumn {
  readonly name: string;
  readonly type: ColumnType;
}

/**
 * Gives each distinct key a slot: a small integer by which state can be kept in arrays. Slots count up from 0 in order
 * of first appearance, and released ones are reused. With no columns every row has slot 0.
 */
export class KeyIndex {
  private readonly values: ValueIndex[];
  private readonly links: Link[];
  private valueIds = new Int32Array(0);

  /** `isStatic` is a hint that one table's keys will be assigned and no more, which spares hashing its coded text. */
  constructor(
    readonly columns: readonly KeyColumn[],
    { isStatic = false }: { readonly isStatic?: boolean } = {},
  ) {
    this.values = columns.map(({ name, type }) => {
      if (type === 'list')
        throw new TickframeError('TYPE_MISMATCH', `Column ${describeValue(name)} is a list, which cannot be a key`);
      return laneOf(type) === 'object' ? new ObjectIndex(isStatic) : new WordIndex();
    });
    this.links = columns.slice(1).map(() => ({
      pairs: new IdTable(),
      prefixUses: new Int32Array(0),
      valueUses: new Int32Array(0),
    }));
  }

  /** One more than the greatest slot ever given: the length that arrays by slot need. */
  get slotLimit(): number {
    return (this.links.at(-1)?.pairs ?? this.values[0])?.idLimit ?? 1;
  }

  /** Writes the slot of each of `size` rows, given a chunk for each key column. New keys get new slots. */
  assign(keys: readonly Chunk[], size: number, slots: Int32Array): void {
    this.lookUp(keys, size, slots, true);
  }

  /** Like `assign`, with −1 for keys that have no slot. */
  find(keys: readonly Chunk[], size: number, slots: Int32Array): void {
    this.lookUp(keys, size, slots, false);
  }

  /** Forgets a slot's key. The slot may be given to the next new key. */
  release(slot: number): void {
    let id = slot;
    for (let column = this.values.length - 1; column > 0; column--) {
      const { pairs, prefixUses, valueUses } = this.links[column - 1];
      const value = pairs.high(id);
      const prefix = pairs.low(id);
      pairs.delete(id);
      if (--valueUses[value] === 0) this.values[column].delete(value);
      if (--prefixUses[prefix] > 0) return;
      id = prefix;
    }
    this.values[0]?.delete(id);
  }

  /** One key column's values for `size` slots. */
  readKeys(column: number, slots: Int32Array, size: number, buffer: ChunkBuffer): WritableChunk {
    const ids = (this.valueIds = grown(this.valueIds, size));
    for (let i = 0; i < size; i++) {
      let id = slots[i];
      for (let link = this.links.length - 1; link >= column; link--) id = this.links[link].pairs.low(id);
      ids[i] = column === 0 ? id : this.links[column - 1].pairs.high(id);
    }
    const out = buffer.take(laneOf(this.columns[column].type), size);
    this.values[column].read(ids, out);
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

  private lookUp(keys: readonly Chunk[], size: number, slots: Int32Array, create: boolean): void {
    if (this.values.length === 0) return void slots.fill(0, 0, size);
    this.values[0].lookUp(keys[0], size, slots, create);
    for (let column = 1; column < this.values.length; column++) {
      const link = this.links[column - 1];
      const ids = (this.valueIds = grown(this.valueIds, size));
      this.values[column].lookUp(keys[column], size, ids, create);
      if (create) {
        link.prefixUses = grown(link.prefixUses, (this.links[column - 2]?.pairs ?? this.values[0]).idLimit);
        link.valueUses = grown(link.valueUses, this.values[column].idLimit);
      }
      combine(link, slots, ids, size, create);
    }
  }
}

function combine(
  { pairs, prefixUses, valueUses }: Link,
  slots: Int32Array,
  ids: Int32Array,
  size: number,
  create: boolean,
): void {
  for (let i = 0; i < size; i++) {
    let slot = pairs.find(slots[i], ids[i]);
    if (slot < 0 && create) {
      prefixUses[slots[i]]++;
      valueUses[ids[i]]++;
      slot = pairs.assign(slots[i], ids[i]);
    }
    slots[i] = slot;
  }
}
