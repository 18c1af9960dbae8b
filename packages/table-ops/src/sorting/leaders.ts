import { ChunkBuffer } from '@tickframe/chunk';
import type { ColumnReader } from '@tickframe/column-source';
import type { ReadonlyRowSet, RowSequence, RowSet, SequentialBuilder } from '@tickframe/rowset';
import { modifiesAny, NO_ROWS, type TableNode } from '@tickframe/table/internal';
import { FilterNode } from '../filter-node.js';
import { CutOff } from './cut-off.js';
import { KeyLeadersNode } from './key-leaders.js';
import { LiveSortNode } from './live-sort.js';
import { sampleOf } from './select-range.js';
import type { SortColumn } from './sort-columns.js';
import { hasStandings } from './standings.js';

/** One row in this many is kept in reserve, so a scan for more is paid for by the rows that left before it. */
const RESERVE_SHARE = 64;
const MIN_RESERVE = 64;

/** How many rows are wanted from one end of a table, or of each key. */
export interface Limit {
  readonly count: number;
  readonly end: 'front' | 'back';
  readonly keys?: readonly string[];
}

/** A table that has the same rows as `source` within the limit. A live sort that nobody has read yet is spared the others. */
export function limited(source: TableNode, { count, end, keys = [] }: Limit): TableNode {
  const suits = source instanceof LiveSortNode && count < Infinity && (keys.length === 0 || hasStandings(source.by[0]));
  const pending = suits ? source.offerFront() : null;
  let result = source;
  if (pending !== null) {
    const [first] = pending.by;
    const by = { ...first, descending: first.descending !== (end === 'back') };
    const leaders =
      keys.length === 0
        ? new LeadersNode(pending.source, by, count)
        : new KeyLeadersNode(pending.source, by, keys, count);
    result = new LiveSortNode(leaders, pending.by);
  }
  result.demand();
  return result;
}

/**
 * The rows that stand no later than a cut-off value in one sort column. Ties stay together, so whatever else the sort goes by,
 * these are its first rows. The cut-off moves when they become fewer than `needed`, or far more than were wanted.
 */
class LeadersNode extends FilterNode {
  private readonly values: ColumnReader;
  private readonly wordBuffer = this.own(new ChunkBuffer());
  /** Null while every row is a leader. */
  private cutOff: CutOff | null = null;
  /** How many leaders the cut-off gave when it last moved. Ties can make that more than were wanted. */
  private chosen = 0;

  constructor(
    source: TableNode,
    private readonly by: SortColumn,
    private readonly needed: number,
  ) {
    super(source, { name: 'sort leaders', changes: 'any' });
    this.values = this.own(by.column.readerAs('words'));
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
    const count = (keys.size + 31) >> 5;
    const words = this.wordBuffer.ints(count);
    this.cutOff!.markBefore(this.values.getChunk(keys), words);
    if (this.by.descending) for (let i = 0; i < count; i++) words[i] = ~words[i];
    passed.appendMasked(keys, words);
  }

  private get wanted(): number {
    return 2 * this.needed + MIN_RESERVE + this.source.rows.size / RESERVE_SHARE;
  }

  /** Sets the cut-off from a sample of `front`, which is some of the first rows or all rows, and gives those within it. */
  private choose(front: ReadonlyRowSet): RowSet {
    const { column, descending } = this.by;
    const sample = sampleOf(front, this.by);
    for (let rank = Math.ceil((this.wanted * sample.length) / Math.max(1, front.size)); ; rank *= 4) {
      this.cutOff = rank < sample.length ? new CutOff(column.type, sample[rank], !descending, front.size) : null;
      const leaders = this.passing(this.cutOff === null ? this.source.rows : front);
      this.chosen = leaders.size;
      if (this.cutOff === null || 2 * leaders.size >= this.wanted) return leaders;
    }
  }
}
