import { type Chunk, gather, WritableChunk } from '@tickframe/chunk';
import { ColumnList } from '@tickframe/column-source';

/** A value that can be kept beyond the cycle, which a view of another column's cells cannot. */
export function lastingValue(chunk: Chunk, index: number): unknown {
  const value = chunk.get(index);
  return value instanceof ColumnList ? Object.freeze(value.toArray()) : value;
}

/** A copy of some rows that can be kept beyond the cycle. A live source's dictionary codes could change their meaning. */
export function lastingRows(chunk: Chunk, positions: Int32Array, isLive: boolean): Chunk {
  const lane = isLive && chunk.dictionary !== null ? 'object' : chunk.lane;
  const copy = gather(chunk, positions, new WritableChunk(lane, positions.length));
  if (chunk.lane === 'object') for (let i = 0; i < copy.size; i++) copy.objects[i] = lastingValue(copy, i);
  return copy;
}
