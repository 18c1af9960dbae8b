import { ChunkBuffer, refineOrder } from '@tickframe/chunk';
import { type ColumnReader, ConstantColumn } from '@tickframe/column-source';
import type { ReadonlyRowSet, RowSequence, RowSet, SequentialBuilder } from '@tickframe/rowset';
import { modifiesAny, NO_ROWS, type TableNode } from '@tickframe/table/internal';
import { FilterNode } from '../filter-node.js';
import { LiveSortNode } from './live-sort.js';
import { type SortColumn, sortedKeys } from './sort-columns.js';

/** One row in this many is kept in reserve, so a scan for more is paid for by the rows that left before it. */
const RESERVE_SHARE = 64;
const MIN_RESERVE = 64;
const SAMPLE_SIZE = 2048;

/** A table that starts with the first `count` rows of `source`. A sort that nobody has read yet is spared the others. */
export function frontOf(source: TableNode, count: number): TableNode {
  const pending = source instanceof LiveSortNode && count < Infinity ? source.offerFront() : null;
  const front = pending ? new LiveSortNode(new LeadersNode(pending.source, pending.by[0], count), pending.by) : source;
  front.demand();
  return front;
}

/**
 * The rows that stand no later than a cut-off value in one sort column. Ties stay together, so whatever else the sort goes by,
 * these are its first rows. The cut-off moves when they become fewer than `needed`, or far more than were wanted.
 */
class LeadersNode extends FilterNode {
  private readonly values: ColumnReader;
  private readonly orderBuffer = this.own(new ChunkBuffer());
  /** Null while every row is a leader. */
  private cutOff: ColumnReader | null = null;
  /** How many leaders the cut-off gave when it last moved. Ties can make that more than were wanted. */
  private chosen = 0;

  constructor(
    source: TableNode,
    private readonly by: SortColumn,
    private readonly needed: number,
  ) {
    super(source, { name: 'sort leaders', changes: 'any' });
    this.values = this.own(by.column.reader());
    this.own({ close: () => this.cutOff?.close() });
    this.rows.resetTo(this.choose(source.rows));
  }

  protected run(): void {
    const { rows, source } = this;
    const update = source.update!;
    const doubtful = modifiesAny(update, [this.by.name]) ? update.modified : NO_ROWS;
    this.follow(update, () => {
      const inside = this.passing(update.added.union(doubtful));
      const outside = doubtful.intersection(rows).deleteAll(inside);
      const size = rows.size - outside.size + inside.difference(rows).size;
      const isShort = size < Math.min(this.needed, source.rows.size);
      if (!isShort && size <= 2 * Math.max(this.wanted, this.chosen)) return { inside, outside };
      const leaders = this.choose(isShort ? source.rows : rows.difference(outside).addAll(inside));
      return { inside: leaders, outside: rows.difference(leaders) };
    });
  }

  protected override passing(candidates: ReadonlyRowSet): RowSet {
    return this.cutOff === null ? candidates.copy() : super.passing(candidates);
  }

  protected appendPassing(keys: RowSequence, passed: SequentialBuilder): void {
    const { size } = keys;
    const order = this.orderBuffer.ints(size).fill(0, 0, size);
    refineOrder(this.values.getChunk(keys), this.cutOff!.getChunk(keys), order, this.by);
    for (let i = 0; i < size; i++) order[i] = +(order[i] <= 0);
    passed.appendSequence(keys, order);
  }

  private get wanted(): number {
    return 2 * this.needed + MIN_RESERVE + this.source.rows.size / RESERVE_SHARE;
  }

  /** Sets the cut-off from a sample of `front`, which is some of the first rows or all rows, and gives those within it. */
  private choose(front: ReadonlyRowSet): RowSet {
    const { by } = this;
    const stride = Math.ceil(front.size / SAMPLE_SIZE);
    const positions = Array.from({ length: stride && front.size / stride }, (_, i) => i * stride);
    const sample = sortedKeys(front.atPositions(positions), [by]);
    for (let rank = Math.ceil(this.wanted / stride); ; rank *= 4) {
      if (rank < sample.length) this.cutAt(new ConstantColumn(by.column.type, by.column.get(sample[rank])).reader());
      else this.cutAt(null);
      const leaders = this.passing(this.cutOff === null ? this.source.rows : front);
      this.chosen = leaders.size;
      if (this.cutOff === null || 2 * leaders.size >= this.wanted) return leaders;
    }
  }

  private cutAt(cutOff: ColumnReader | null): void {
    this.cutOff?.close();
    this.cutOff = cutOff;
  }
}
