import { ChunkBuffer } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';
import { type RowSequence, RowSet, type SequentialBuilder } from '@tickframe/rowset';
import type { ColumnName, Table } from '@tickframe/table';
import { checkNoLooseNames, derive, namesOf, type TableNode, wholeNumber } from '@tickframe/table/internal';
import { FilterNode } from './filter-node.js';
import { RowsByKey } from './keyed/rows-by-key.js';
import { SlotReader } from './keyed/slot-reader.js';

/** Costs the rows that enter and leave, however large `n` or the groups are. */
class GroupEndsNode extends FilterNode {
  private readonly flags = this.own(new ChunkBuffer());
  private readonly slots: SlotReader;
  private readonly groups: RowsByKey;
  /** By slot: the key of the innermost row that is kept. */
  private bounds = new Float64Array(0);
  /** For each slot of this cycle, how many rows entered or left. No row has moved by more positions than that. */
  private readonly turnover = new Map<number, number>();
  private readonly isHead: boolean;

  constructor(
    source: TableNode,
    name: 'headBy' | 'tailBy',
    private readonly n: number,
    keys: readonly string[],
  ) {
    const keepsPromise = source.changes === 'blink' || (source.changes === 'append' && name === 'headBy');
    super(source, { name, changes: keepsPromise ? source.changes : 'any', parents: [source] });
    this.isHead = name === 'headBy';
    this.slots = this.own(new SlotReader(source, keys));
    this.groups = new RowsByKey(source, this.slots, (event, slot) => {
      this.turnover.set(slot, (this.turnover.get(slot) ?? 0) + Number(event !== 'move'));
    });
    for (let slot = 0; slot < this.slots.index.slotLimit; slot++) this.setBound(slot);
    this.rows.resetTo(this.passing(source.rows));
  }

  protected run(): void {
    const { groups, n } = this;
    const update = this.source.update!;
    const doubtful = new RowSet().addAll(groups.apply(update));
    for (const [slot, count] of this.turnover) {
      const group = groups.peek(slot);
      const edge = this.isHead ? n : group.size - n;
      if (count > 0) doubtful.addAll(group.slice(Math.max(0, edge - count), Math.max(0, edge + count)));
      if (group.size === 0) this.slots.index.release(slot);
      else this.setBound(slot);
    }
    this.turnover.clear();
    this.refilter(update, doubtful);
  }

  protected appendPassing(keys: RowSequence, passed: SequentialBuilder): void {
    const flags = this.flags.ints(keys.size);
    const { bounds, isHead } = this;
    const slots = this.slots.find(keys);
    for (let i = 0; i < keys.size; i++)
      flags[i] = Number(isHead ? keys.at(i) <= bounds[slots[i]] : keys.at(i) >= bounds[slots[i]]);
    passed.appendSequence(keys, flags);
  }

  private setBound(slot: number): void {
    const group = this.groups.peek(slot);
    const kept = Math.min(this.n, group.size);
    this.bounds = grown(this.bounds, slot + 1);
    this.bounds[slot] = kept === 0 ? NaN : group.at(this.isHead ? kept - 1 : -kept)!;
  }
}

function groupEnds<Row extends object>(
  table: Table<Row>,
  name: 'headBy' | 'tailBy',
  n: number,
  keys: readonly string[],
): Table<Row> {
  return derive(
    table,
    (source) => new GroupEndsNode(source, name, wholeNumber(n, 'The row count'), namesOf(keys, 'the keys')),
  );
}

/** The first `n` rows of each key, in source order. */
export function headBy<Row extends object>(
  table: Table<Row>,
  n: number,
  keys: readonly ColumnName<NoInfer<Row>>[],
): Table<Row> {
  checkNoLooseNames('headBy', arguments.length - 3);
  return groupEnds(table, 'headBy', n, keys);
}

/** The last `n` rows of each key, in source order. */
export function tailBy<Row extends object>(
  table: Table<Row>,
  n: number,
  keys: readonly ColumnName<NoInfer<Row>>[],
): Table<Row> {
  checkNoLooseNames('tailBy', arguments.length - 3);
  return groupEnds(table, 'tailBy', n, keys);
}
