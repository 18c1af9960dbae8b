import type { Chunk } from '@tickframe/chunk';
import { type ColumnType, type Comparator, comparatorOf } from '@tickframe/values';

/** What a row is sorted by: the value of the one column, or an array when there are several. */
export function sortKeyAt(chunks: readonly Chunk[], index: number): unknown {
  return chunks.length === 1 ? chunks[0].get(index) : chunks.map((chunk) => chunk.get(index));
}

/** The order of such keys, with null first. */
export function sortKeyOrder(types: readonly ColumnType[]): Comparator<unknown> {
  const orders = types.map(comparatorOf).map((compare): Comparator<unknown> => {
    return (a, b) => (a === null || b === null ? Number(b === null) - Number(a === null) : compare(a, b));
  });
  if (orders.length === 1) return orders[0];
  return (a, b) => orders.reduce((order, compare, i) => order || compare((a as unknown[])[i], (b as unknown[])[i]), 0);
}
