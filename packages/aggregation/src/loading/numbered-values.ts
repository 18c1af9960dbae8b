import { Chunk, ChunkBuffer, sortPositions, WritableChunk } from '@tickframe/chunk';
import { countTo, decimalText, int64ToDoubles } from '@tickframe/chunk/internal';
import { KeyIndex } from '@tickframe/grouping';
import { sortOptionsOf } from '@tickframe/table/internal';
import type { ColumnType } from '@tickframe/values';
import type { NumbersBySlot } from './flat-sets.js';
import type { LoadedRows } from './loaded-rows.js';

/** A number for each row of a column, which is equal for equal values, and the way back to those. */
export interface NumberedValues {
  readonly numbers: Float64Array;
  decode(number: number): unknown;
}

/** With `keepsOrder`, the numbers are in the order of the values. The numbers of null rows mean nothing. */
export function numberValues(chunk: Chunk, type: ColumnType, keepsOrder: boolean): NumberedValues {
  const { size, lane } = chunk;
  if (lane === 'float64') return { numbers: chunk.float64, decode: chunk.scale < 0 ? Number : decimalText };
  const numbers = new Float64Array(size);
  if (lane === 'int64' && int64ToDoubles(chunk, numbers, size) <= Number.MAX_SAFE_INTEGER)
    return { numbers, decode: BigInt };
  const index = new KeyIndex([{ name: '', type }], { isStatic: true });
  const ids = new Int32Array(size);
  index.assign([chunk], size, ids);
  const buffer = new ChunkBuffer();
  const read = index.readKeys(0, countTo(index.slotLimit), index.slotLimit, buffer);
  const distinct = new WritableChunk(read.lane, read.size).copyFrom(read);
  buffer.close();
  if (!keepsOrder) {
    numbers.set(ids);
    return { numbers, decode: (id) => distinct.get(id) };
  }
  const byRank = countTo(distinct.size);
  sortPositions(distinct, byRank, sortOptionsOf(type));
  const ranks = new Int32Array(byRank.length);
  for (let rank = 0; rank < byRank.length; rank++) ranks[byRank[rank]] = rank;
  for (let i = 0; i < size; i++) numbers[i] = ranks[ids[i]];
  return { numbers, decode: (rank) => distinct.get(byRank[rank]) };
}

/** Lays out the numbers that are not null by slot. They are sorted if `sorts` is set, or if one of them is NaN. */
export function layOut(
  rows: LoadedRows,
  values: Float64Array,
  nulls: Uint8Array | null,
  sorts: boolean,
): NumbersBySlot {
  const { slots, starts } = rows;
  const numbers = new Float64Array(slots.length);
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
  values: Float64Array,
  nulls: Uint8Array | null,
  slots: Int32Array,
  ends: Int32Array,
  numbers: Float64Array,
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
  values: Float64Array,
  nulls: Uint8Array | null,
  slots: Int32Array,
  ends: Int32Array,
  numbers: Float64Array,
): void {
  for (let i = 0; i < order.length; i++) {
    const row = order[i];
    if (nulls === null || nulls[row] === 0) numbers[ends[slots[row]]++] = values[row] + 0;
  }
}
