import { WritableChunk } from '@tickframe/chunk';
import { type ColumnType, encodeValue } from '@tickframe/values';
import { laneOf } from '../column-source.js';
import { ColumnList } from './column-list.js';

/** A list's elements as a new chunk, in the stored form of `type`. A lazy list goes straight from its column. */
export function listChunk(type: ColumnType, list: Iterable<unknown>): WritableChunk {
  if (list instanceof ColumnList && list.column.type === type) return list.column.readAll(list.rows, list.previous);
  return WritableChunk.from(
    laneOf(type),
    Array.from(list, (element, i) => encodeValue(type, element, `Element ${i}`)),
  );
}
