import type { ColumnSource } from '@tickframe/column-source';
import type { RowSequence } from '@tickframe/rowset';
import { EngineOperator } from '../engine-operator.js';
import { FlatSets } from '../loading/flat-sets.js';
import type { LoadedRows } from '../loading/loaded-rows.js';
import type { GroupedRows, RemovingOperator } from '../operator.js';
import type { End, EndRows } from './end-rows.js';
import { GroupedSets } from './grouped-sets.js';
import { lastingRows } from './lasting-value.js';
import { type RowOrder, sortKeyAt } from './row-order.js';

interface RankedRow {
  readonly sortKey: unknown;
  readonly rowKey: number;
}

/** Each group's rows in the order of the inputs, with ties in row order. */
export class RankedRows extends EngineOperator implements EndRows, RemovingOperator {
  private readonly sets: GroupedSets<RankedRow>;

  constructor(private readonly order: RowOrder) {
    super();
    this.sets = new GroupedSets((a, b) => order.compare(a.sortKey, b.sortKey) || a.rowKey - b.rowKey);
  }

  grow(): void {}

  /** Each row stands in the flat sets as its rank among all the rows. */
  override load({ rows, slots, starts, keys }: LoadedRows, columns: readonly ColumnSource[]): void {
    const inputs = columns.map((column) => column.viewAll(rows));
    const positions = this.order.sort(inputs);
    const sorted = inputs.map((chunk) => lastingRows(chunk, positions, true));
    const numbers = new Int32Array(slots.length);
    const ends = starts.slice();
    for (let rank = 0; rank < positions.length; rank++) numbers[ends[slots[positions[rank]]]++] = rank;
    const decode = (rank: number): RankedRow => ({
      sortKey: sortKeyAt(sorted, rank),
      rowKey: keys.at(positions[rank]),
    });
    this.sets.load(new FlatSets({ numbers, starts, ends, isSorted: true }, decode), true);
  }

  add({ size, slots, inputs, rowKeys }: GroupedRows): void {
    for (let i = 0; i < size; i++) this.sets.add(slots[i], { sortKey: sortKeyAt(inputs, i), rowKey: rowKeys.at(i) });
  }

  remove({ size, slots, inputs, rowKeys }: GroupedRows): void {
    for (let i = 0; i < size; i++) this.sets.delete(slots[i], { sortKey: sortKeyAt(inputs, i), rowKey: rowKeys.at(i) });
  }

  shift(rows: GroupedRows, newKeys: RowSequence): void {
    this.remove(rows);
    this.add({ ...rows, rowKeys: newKeys });
  }

  release(slot: number): void {
    this.sets.release(slot);
  }

  keyAt(end: End, slot: number): number | undefined {
    return (end === 'first' ? this.sets.min(slot) : this.sets.max(slot))?.rowKey;
  }
}
