import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { ReaderSet, type StoredColumn } from '@tickframe/column-source';
import { type ReadonlyRowSet, type RowSequence, RowSet, type ShiftList } from '@tickframe/rowset';
import { searchRows } from '@tickframe/table/internal';
import { NO_LEFT, NO_RIGHT, PairList } from './pair-list.js';

/** The pair that each result row shows. Rows are in the order of their pairs, so a pair is found by search and needs no index. */
export class PairRows {
  private readonly readers: ReaderSet;
  private readonly buffer = new ChunkBuffer();

  constructor(
    private readonly rows: ReadonlyRowSet,
    readonly leftKeys: StoredColumn,
    readonly rightKeys: StoredColumn,
  ) {
    this.readers = new ReaderSet([leftKeys, rightKeys]);
  }

  /** For each pair, the key of its row or else of the row that would follow it. */
  search({ lefts, rights, size }: PairList): Float64Array {
    const found = new Float64Array(size);
    for (let start = 0; start < size; start += chunkSize()) {
      const count = Math.min(chunkSize(), size - start);
      searchRows(this.rows, count, found.subarray(start), (probes, items, order) => {
        const [left, right] = this.readers.getChunks(probes);
        for (let i = 0; i < probes.size; i++) {
          const at = start + items[i];
          const leftKey = left.isNull(i) ? NO_LEFT : left.float64[i];
          const rightKey = right.isNull(i) ? NO_RIGHT : right.float64[i];
          order[i] = (leftKey !== lefts[at] ? leftKey < lefts[at] : rightKey < rights[at]) ? -1 : 1;
        }
      });
    }
    return found;
  }

  /** The rows of pairs that are there. */
  rowsOf(pairs: PairList): RowSet {
    return RowSet.from(this.search(pairs));
  }

  /** Gives the pairs to `rows`, in order. */
  write(rows: ReadonlyRowSet, pairs: PairList): void {
    rows.forEachSequence(chunkSize(), (keys, start) => {
      this.writeKeys(this.leftKeys, keys, pairs.lefts.subarray(start), NO_LEFT);
      this.writeKeys(this.rightKeys, keys, pairs.rights.subarray(start), NO_RIGHT);
    });
  }

  /** Points `rows` at the new keys of their input rows. */
  follow(rows: ReadonlyRowSet, leftShifts: ShiftList, rightShifts: ShiftList): void {
    const pairs = new PairList(rows.size);
    rows.forEachSequence(chunkSize(), (keys) => {
      const [left, right] = this.readers.getChunks(keys);
      for (let i = 0; i < keys.size; i++) {
        pairs.push(
          left.isNull(i) ? NO_LEFT : leftShifts.applyToKey(left.float64[i]),
          right.isNull(i) ? NO_RIGHT : rightShifts.applyToKey(right.float64[i]),
        );
      }
    });
    this.write(rows, pairs);
  }

  close(): void {
    this.readers.close();
    this.buffer.close();
  }

  private writeKeys(column: StoredColumn, keys: RowSequence, values: Float64Array, missing: number): void {
    const out = this.buffer.take('float64', keys.size);
    for (let i = 0; i < keys.size; i++) if ((out.float64[i] = values[i]) === missing) out.setNull(i);
    column.write(keys, out);
  }
}
