import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { translate } from '@tickframe/chunk/internal';
import { KeyReader } from '@tickframe/grouping/internal';
import { type ReadonlyRowSet, RowSet } from '@tickframe/rowset';
import { keyColumnAt, keysAt, rowSetOf, StaticNode, type TableNode } from '@tickframe/table/internal';
import { flagEnds } from '../group-ends.js';
import { type SortColumn, sortedPositions } from './sort-columns.js';
import { BestStandings, hasStandings, writeStandings } from './standings.js';
import { redirectedColumns, type StaticSortNode } from './static-sort.js';

/** The first or last `n` rows of each key of a static sort. Only the rows that may be among them are sorted. */
export function sortedEnds(
  { source, by }: StaticSortNode,
  name: 'headBy' | 'tailBy',
  n: number,
  keys: readonly string[],
): TableNode {
  const reader = KeyReader.of(source, keys);
  let slots = reader.assignOnce(source.rows);
  const { slotLimit } = reader.index;
  let rows: ReadonlyRowSet = source.rows;
  if (n > 0 && hasStandings(by[0]) && 4 * n * slotLimit < rows.size) {
    const leaders = leadersOf(rows, by[0], name === 'headBy', slots, new BestStandings(slotLimit, () => n));
    rows = rowSetOf(keysAt(rows, leaders.positions));
    slots = leaders.slots;
  }
  const order = sortedPositions(rows, by);
  const flags = new Int32Array(order.length);
  translate(order, slots, flags, order.length);
  flagEnds(flags, slotLimit, n, name === 'headBy');
  const count = keepFlagged(order, flags);
  const sourceKeys = keyColumnAt(rows, 2 * count < order.length ? order.slice(0, count) : order.subarray(0, count));
  return new StaticNode(RowSet.flat(count), redirectedColumns(source, sourceKeys), name);
}

/** Moves the flagged items to the front, and says how many there are. */
function keepFlagged(items: Int32Array, flags: Int32Array): number {
  let count = 0;
  for (let i = 0; i < items.length; i++) {
    items[count] = items[i];
    count = (count + flags[i]) | 0;
  }
  return count;
}

function leadersOf(
  rows: ReadonlyRowSet,
  by: SortColumn,
  isHead: boolean,
  slots: Int32Array,
  best: BestStandings,
): ReturnType<BestStandings['leaders']> {
  const reader = by.column.readerAs('words');
  const buffer = new ChunkBuffer();
  const sign = by.descending === isHead ? -1 : 1;
  rows.forEachSequence(chunkSize(), (keys, position) => {
    const standings = writeStandings(reader.getChunk(keys), sign, buffer.take('float64', keys.size).float64);
    best.take(standings, slots.subarray(position), keys.size);
  });
  reader.close();
  buffer.close();
  return best.leaders();
}
