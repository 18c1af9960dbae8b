import { type Chunk, ChunkBuffer } from '@tickframe/chunk';
import { RowSequence } from '@tickframe/rowset';
import { type ColumnType, encodeValue } from '@tickframe/values';
import { type ColumnReader, ColumnSource, laneOf } from '../column-source.js';
import { ColumnList } from './column-list.js';

/**
 * One list element for each row: element `indexes[key]` of the list at `listKeys[key]`. It is null where that list is
 * null or too short. An element that is not of `type` is an error when it is read.
 */
export class UngroupedColumn<T = unknown> extends ColumnSource<T> {
  constructor(
    readonly type: ColumnType,
    private readonly lists: ColumnSource,
    private readonly listKeys: ColumnSource,
    private readonly indexes: ColumnSource,
  ) {
    super();
  }

  reader(): ColumnReader {
    return new UngroupedReader(this.type, this.lists.reader(), this.listKeys.reader(), this.indexes.reader());
  }
}

class UngroupedReader implements ColumnReader {
  private readonly sequence = new RowSequence();
  private readonly out = new ChunkBuffer();

  constructor(
    private readonly type: ColumnType,
    private readonly lists: ColumnReader,
    private readonly listKeys: ColumnReader,
    private readonly indexes: ColumnReader,
  ) {}

  getChunk(keys: RowSequence, previous = false): Chunk {
    const { size } = keys;
    const listKeys = this.listKeys.getChunk(keys, previous).float64;
    const indexes = this.indexes.getChunk(keys, previous).float64;
    // Neighbours mostly share a list, which is then fetched once.
    const wanted = this.sequence.prepare(size);
    let count = 0;
    for (let i = 0; i < size; i++) if (i === 0 || listKeys[i] !== listKeys[i - 1]) wanted[count++] = listKeys[i];
    const lists = this.lists.getChunk(this.sequence.setKeys(wanted, count), previous);
    const out = this.out.take(laneOf(this.type), size);
    for (let run = 0, start = 0, end = 0; run < count; run++, start = end) {
      while (end < size && listKeys[end] === wanted[run]) end++;
      const list = indexable(lists.get(run) as Iterable<unknown> | null, end - start);
      for (let i = start; i < end; i++) out.set(i, encodeValue(this.type, list.at(indexes[i]), 'A list element'));
    }
    return out;
  }

  close(): void {
    for (const part of [this.lists, this.listKeys, this.indexes, this.out]) part.close();
  }
}

const SHORT_LIST = 16;

/**
 * The elements of lists that can only be walked from their start, for as long as those lists live. Without it, reading
 * rows in sorted order would walk a whole list for each row. Such a list never changes.
 */
const opened = /* @__PURE__ */ new WeakMap<Iterable<unknown>, unknown[]>();

/** A lazy list stays lazy when few of its elements are wanted, and is read in bulk otherwise. */
function indexable(list: Iterable<unknown> | null, wanted: number): { at(index: number): unknown } {
  if (Array.isArray(list)) return list as unknown[];
  if (list instanceof ColumnList) return list.length > 8 * wanted ? list : list.toArray();
  if (list === null) return [];
  let elements = opened.get(list);
  if (elements === undefined && (elements = [...list]).length > SHORT_LIST) opened.set(list, elements);
  return elements;
}
