import type { Chunk } from '@tickframe/chunk';
import { ColumnList } from '@tickframe/column-source';

/** A value that can be kept beyond the cycle, which a view of another column's cells cannot. */
export function lastingValue(chunk: Chunk, index: number): unknown {
  const value = chunk.get(index);
  return value instanceof ColumnList ? Object.freeze(value.toArray()) : value;
}
