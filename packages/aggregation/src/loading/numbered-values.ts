import { Chunk, ChunkBuffer, sortPositions, WritableChunk } from '@tickframe/chunk';
import { countTo, decimalText, int64ToDoubles, translate } from '@tickframe/chunk/internal';
import type { ColumnSource } from '@tickframe/column-source';
import { KeyIndex } from '@tickframe/grouping';
import { KeyReader } from '@tickframe/grouping/internal';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import { sortOptionsOf } from '@tickframe/table/internal';
import type { NumbersBySlot } from './flat-sets.js';
import type { LoadedRows } from './loaded-rows.js';
import type { Numbers } from './select.js';

/** A number for each row of a column, which is equal for equal values, and the way back to those. */
export interface NumberedValues {
  /** Those of null rows mean nothing. */
  readonly numbers: Numbers;
  readonly nulls: Uint8Array | null;
  decode(number: number): unknown;
}

/** With `keepsOrder`, the numbers are in the order of the values. */
export function numberValues(column: ColumnSource, rows: ReadonlyRowSet, keepsOrder: boolean): NumberedValues {
  const chunk = column.type === 'string' || column.type === 'object' ? null : column.viewAll(rows);
  if (chunk?.lane === 'float64' || chunk?.lane === 'int32')
    return { numbers: chunk.values as Numbers, nulls: chunk.nulls, decode: chunk.scale < 0 ? Number : decimalText };
  if (chunk?.lane === 'int64') {
    const ints = new Int32Array(chunk.size);
    if (narrowLongs(chunk.halves, chunk.nulls, ints)) return { numbers: ints, nulls: chunk.nulls, decode: BigInt };
    const numbers = new Float64Array(chunk.size);
    if (int64ToDoubles(chunk, numbers, chunk.size) < 2 ** 53) return { numbers, nulls: chunk.nulls, decode: BigInt };
  }
  const index = new KeyIndex([{ name: '', type: column.type }], { isStatic: true });
  const numbers = chunk === null ? new KeyReader([column], index).assignOnce(rows) : new Int32Array(chunk.size);
  if (chunk !== null) index.assign([chunk], chunk.size, numbers);
  const distinct = keysIn(index);
  const nullId = distinct.nulls?.indexOf(1) ?? -1;
  const nulls = nullId < 0 ? null : flagsOf(numbers, nullId);
  if (!keepsOrder) return { numbers, nulls, decode: (id) => distinct.get(id) };
  const byRank = countTo(distinct.size);
  sortPositions(distinct, byRank, sortOptionsOf(column.type));
  const ranks = new Int32Array(byRank.length);
  for (let rank = 0; rank < byRank.length; rank++) ranks[byRank[rank]] = rank;
  translate(numbers, ranks, numbers, numbers.length);
  return { numbers, nulls, decode: (rank) => distinct.get(byRank[rank]) };
}

/** False at the first int64 that is not null and is no int32. */
function narrowLongs(halves: Int32Array, nulls: Uint8Array | null, out: Int32Array): boolean {
  for (let i = 0; i < out.length; i++) {
    const low = (out[i] = halves[i << 1]);
    if (low >> 31 !== halves[(i << 1) | 1] && (nulls === null || nulls[i] === 0)) return false;
  }
  return true;
}

/** By slot. */
function keysIn(index: KeyIndex): Chunk {
  const buffer = new ChunkBuffer();
  const pooled = index.readKeys(0, countTo(index.slotLimit), index.slotLimit, buffer);
  const keys = new WritableChunk(pooled.lane, pooled.size).copyFrom(pooled);
  buffer.close();
  return keys;
}

function flagsOf(ids: Int32Array, id: number): Uint8Array {
  const flags = new Uint8Array(ids.length);
  for (let i = 0; i < ids.length; i++) flags[i] = +(ids[i] === id);
  return flags;
}

/** Lays out the numbers that are not null by slot. They are sorted if `sorts` is set, or if one of them is NaN. */
export function layOut(rows: LoadedRows, values: Numbers, nulls: Uint8Array | null, sorts: boolean): NumbersBySlot {
  const { slots, starts } = rows;
  const numbers = values instanceof Int32Array ? new Int32Array(slots.length) : new Float64Array(slots.length);
  const ends = starts.slice();
  if (!sorts && dealNumbers(values, nulls, slots, ends, numbers)) return { numbers, starts, ends, isSorted: false };
  const order = countTo(slots.length);
  sortPositions(new Chunk(values, slots.length, nulls), order);
  ends.set(starts);
  dealInOrder(order, values, nulls, slots, ends, numbers);
  return { numbers, starts, ends, isSorted: true };
}

// Adding zero turns −0 into +0. The two tie, so which one a result shows would otherwise depend on the order of arrival.

/** False at the first NaN. */
function dealNumbers(
  values: Numbers,
  nulls: Uint8Array | null,
  slots: Int32Array,
  ends: Int32Array,
  numbers: Numbers,
): boolean {
  for (let i = 0; i < slots.length; i++) {
    if (nulls !== null && nulls[i] !== 0) continue;
    const value = values[i];
    if (value !== value) return false;
    numbers[ends[slots[i]]++] = value + 0;
  }
  return true;
}

function dealInOrder(
  order: Int32Array,
  values: Numbers,
  nulls: Uint8Array | null,
  slots: Int32Array,
  ends: Int32Array,
  numbers: Numbers,
): void {
  for (let i = 0; i < order.length; i++) {
    const row = order[i];
    if (nulls === null || nulls[row] === 0) numbers[ends[slots[row]]++] = values[row] + 0;
  }
}
